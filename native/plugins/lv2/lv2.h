#pragma once
#include <lilv/lilv.h>
#include <lv2/atom/forge.h>
#include <lv2/options/options.h>
#include <lv2/state/state.h>
#include <lv2/ui/ui.h>
#include <lv2/worker/worker.h>

#include "../platform.h"
#include "../plugin.h"

// world.c: lilv is loaded at run time, so that a machine without it still runs the other formats.
// clang-format off
#define LILV_FUNCTIONS(F) \
  F(world_new) F(world_load_all) F(world_load_bundle) F(world_load_resource) F(world_get_all_plugins) F(world_get) \
  F(world_ask) F(new_uri) F(new_file_uri) F(file_uri_parse) F(node_as_string) F(node_as_float) F(node_is_float) \
  F(node_is_int) F(nodes_begin) F(nodes_next) F(nodes_is_end) F(nodes_get) F(plugins_begin) F(plugins_next) \
  F(plugins_is_end) F(plugins_get) F(plugins_get_by_uri) F(plugin_get_uri) F(plugin_get_name) \
  F(plugin_get_author_name) F(plugin_get_value) F(plugin_get_required_features) F(plugin_get_library_uri) \
  F(plugin_get_num_ports) F(plugin_get_port_by_index) F(plugin_get_related) F(plugin_get_uis) F(plugin_instantiate) \
  F(port_is_a) F(port_has_property) F(port_supports_event) F(port_get) F(port_get_symbol) F(port_get_name) \
  F(port_get_scale_points) F(scale_points_begin) F(scale_points_next) F(scale_points_is_end) F(scale_points_get) \
  F(scale_point_get_label) F(scale_point_get_value) F(uis_begin) F(uis_next) F(uis_is_end) F(uis_get) F(ui_is_a) \
  F(ui_get_uri) F(ui_get_binary_uri) F(ui_get_bundle_uri) F(state_new_from_world) F(state_restore) F(state_free)
// clang-format on
#define DECLARE_LILV(name) __typeof__(lilv_##name) *name;
extern struct Lilv { LILV_FUNCTIONS(DECLARE_LILV) } lilv;

#define EACH(kind, item, all)                                                   \
  for (LilvIter *item = lilv.kind##_begin(all); !lilv.kind##_is_end(all, item); \
       item = lilv.kind##_next(all, item))

extern LilvWorld *world;
bool loadWorld(const char *bundle, bool withAllOthers);
// Nodes last as long as the process.
const LilvNode *node(const char *uri);
// Empty for null.
const char *textOf(const LilvNode *value);

// uris.c: any thread.
extern LV2_URID_Map uriMap;
extern LV2_URID_Unmap uriUnmap;
LV2_URID mapUri(const char *uri);
const char *unmapUri(LV2_URID id);

// mailbox.c: letters from one thread to another. One that does not fit is refused.
typedef struct {
  Lock *lock;
  Bytes incoming, taken;
} Mailbox;

typedef struct {
  uint32_t port, size;
} Letter;

Mailbox createMailbox(size_t capacity);
bool post(Mailbox *mailbox, uint32_t port, const void *data, uint32_t size);
// From null, it takes all that has come and gives the first. A letter's data follows it.
const Letter *nextLetter(Mailbox *mailbox, const Letter *letter);

typedef enum { OTHER_PORT, CONTROL_PORT, ATOM_PORT } PortKind;

typedef struct {
  PortKind kind;
  bool isInput, takesMidi, takesPosition;
  const char *symbol;
  float value, shownValue;
  LV2_Atom_Sequence *sequence;
  uint32_t capacity;
} Port;

typedef struct {
  Plugin base;
  const LilvPlugin *description;
  LilvInstance *instance;
  Port *ports, *latencyPort, *tempoPort;
  uint32_t portCount;
  const LV2_Feature *features[12];
  LV2_Feature scheduleFeature;
  LV2_Worker_Schedule schedule;
  const LV2_Worker_Interface *worker;
  Mailbox work, responses, fromEditor, toEditor;
  LV2_Atom_Forge forge;
  // Where the next block is, unless the transport jumps.
  Transport expected;
  bool isActive, hasWorked, hasLoaded;
  const LilvUI *editorDescription;
  const LV2UI_Descriptor *editorType;
  LV2UI_Handle editor;
} Lv2;

// ports.c
bool lv2ReadPorts(Lv2 *lv2);
void lv2ConnectPorts(Lv2 *lv2);

// process.c
LV2_Worker_Status lv2ScheduleWork(void *lv2, uint32_t size, const void *data);
bool lv2Activate(Plugin *plugin);
bool lv2Process(Plugin *plugin, const Block *block);
void lv2Reset(Plugin *plugin);
void lv2Serve(Plugin *plugin);
// Runs the plug-in until it has loaded what its state names.
void lv2Settle(Lv2 *lv2);

// state.c
extern const LV2_Feature MAP_PATH_FEATURE, FREE_PATH_FEATURE;
bool lv2Save(Plugin *plugin, Bytes *state);
bool lv2Load(Plugin *plugin, const Bytes *state);
bool lv2LoadPreset(Plugin *plugin, const char *id);
void lv2SayPresets(Plugin *plugin);

// editor.c
void lv2FindEditor(Lv2 *lv2);
bool lv2OpenEditor(Plugin *plugin, void *parent, Size *size, bool *isResizable);
void lv2Show(Plugin *plugin, uint32_t param, double value);
void lv2TickEditor(Plugin *plugin);
void lv2CloseEditor(Plugin *plugin);
