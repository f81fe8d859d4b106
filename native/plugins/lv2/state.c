// An LV2 plug-in's own state, apart from its ports, and its presets. A state is a row of pieces: the URIs
// that it uses, and then one for each property, as an atom:Property body in which every URID is a place among
// those URIs.
#include <lv2/atom/util.h>
#include <lv2/presets/presets.h>
#include <stdlib.h>
#include <string.h>

#include "../messages.h"
#include "../state.h"
#include "lv2.h"

enum { MOST_DEPTH = 32, FLAGS = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE };

typedef struct {
  const LV2_Atom_Forge *types;
  // This process's number for each place.
  Bytes ids;
  // The pieces while saving, and a Bytes for each property while loading.
  Bytes properties;
  bool isSaving;
} Translation;

// Swaps a URID for its place or the other way about, and gives the URID.
static LV2_URID translate(Translation *translation, uint32_t *field) {
  const uint32_t *ids = (const void *)translation->ids.data;
  uint32_t count = (uint32_t)(translation->ids.size / sizeof *ids), id = *field, place = 0;
  if (id == 0) return 0;
  if (!translation->isSaving) return *field = id <= count ? ids[id - 1] : 0;
  while (place < count && ids[place] != id) place++;
  if (place == count) bytesAppend(&translation->ids, &id, sizeof id);
  *field = place + 1;
  return id;
}

static void translateAtom(Translation *translation, uint32_t *atom, size_t room, int depth);

// Each item has two words before its atom, unless it is in a tuple.
static void translateItems(Translation *translation, uint32_t *body, uint32_t size, LV2_URID type,
                           int depth) {
  size_t lead = type == translation->types->Tuple ? 0 : 2;
  for (size_t word = lead; 4 * (word + lead + 2) <= size;
       word += lead + 2 + ((size_t)body[word + lead] + 7) / 8 * 2) {
    if (type == translation->types->Object)
      translate(translation, &body[word]), translate(translation, &body[word + 1]);
    translateAtom(translation, &body[word + lead], size - 4 * (word + lead + 2), depth + 1);
  }
}

// An atom is two words, its size and type, and then its body, for which there are `room` bytes.
static void translateAtom(Translation *translation, uint32_t *atom, size_t room, int depth) {
  const LV2_Atom_Forge *types = translation->types;
  if (atom[0] > room) atom[0] = (uint32_t)room;
  uint32_t size = atom[0], *body = atom + 2;
  LV2_URID type = translate(translation, &atom[1]);
  if (type == types->URID && size >= 4) translate(translation, body);
  if (size < 8 || depth > MOST_DEPTH) return;
  if (type == types->Object || type == types->Literal || type == types->Sequence)
    translate(translation, &body[0]);
  if (type == types->Object || type == types->Literal) translate(translation, &body[1]);
  if (type == types->Object || type == types->Tuple || type == types->Sequence)
    translateItems(translation, body, size, type, depth);
  if (type == types->Vector && translate(translation, &body[1]) == types->URID)
    for (uint32_t word = 2; word < size / 4; word++) translate(translation, &body[word]);
}

static void translateProperty(Translation *translation, const Bytes *property) {
  uint32_t *words = (void *)property->data;
  translate(translation, &words[0]);
  translateAtom(translation, &words[2], property->size - sizeof(LV2_Atom_Property_Body), 0);
}

static LV2_State_Status store(void *handle, uint32_t key, const void *value, size_t size, uint32_t type,
                              uint32_t flags) {
  Translation *translation = handle;
  Bytes property = {0};
  (void)flags;
  bytesAppend(&property, &(LV2_Atom_Property_Body){key, 0, {(uint32_t)size, type}},
              sizeof(LV2_Atom_Property_Body));
  bytesAppend(&property, value, size);
  translateProperty(translation, &property);
  bytesAppendPiece(&translation->properties, property.data, property.size);
  bytesFree(&property);
  return LV2_STATE_SUCCESS;
}

static const void *retrieve(void *handle, uint32_t key, size_t *size, uint32_t *type, uint32_t *flags) {
  const Translation *translation = handle;
  const Bytes *properties = (const void *)translation->properties.data;
  for (size_t index = 0; index < translation->properties.size / sizeof(Bytes); index++) {
    const LV2_Atom_Property_Body *property = (const void *)properties[index].data;
    if (property->key != key) continue;
    if (size) *size = property->value.size;
    if (type) *type = property->value.type;
    if (flags) *flags = FLAGS;
    return property + 1;
  }
  return NULL;
}

static bool hasNamedFile;

static char *abstractPath(void *handle, const char *path) {
  (void)handle;
  return copyText(stateNameOf(path));
}

static char *absolutePath(void *handle, const char *name) {
  (void)handle;
  hasNamedFile |= *name != '\0';
  return copyText(statePathOf(name));
}

static void freePath(void *handle, char *path) {
  (void)handle;
  free(path);
}

const LV2_Feature MAP_PATH_FEATURE = {LV2_STATE__mapPath,
                                      &(LV2_State_Map_Path){NULL, abstractPath, absolutePath}};
const LV2_Feature FREE_PATH_FEATURE = {LV2_STATE__freePath, &(LV2_State_Free_Path){NULL, freePath}};

bool lv2Save(Plugin *plugin, Bytes *state) {
  const Lv2 *lv2 = (Lv2 *)plugin;
  const LV2_State_Interface *keeper = lilv_instance_get_extension_data(lv2->instance, LV2_STATE__interface);
  if (!keeper) return false;
  Translation translation = {.types = &lv2->forge, .isSaving = true};
  Bytes uris = {0};
  keeper->save(lv2->instance->lv2_handle, store, &translation, FLAGS, lv2->features);
  for (size_t place = 0; place < translation.ids.size / sizeof(LV2_URID); place++) {
    const char *uri = unmapUri(((const LV2_URID *)(const void *)translation.ids.data)[place]);
    bytesAppend(&uris, uri ? uri : "", uri ? strlen(uri) + 1 : 1);
  }
  bytesAppendPiece(state, uris.data, uris.size);
  bytesAppend(state, translation.properties.data, translation.properties.size);
  bytesFree(&uris);
  bytesFree(&translation.ids);
  bytesFree(&translation.properties);
  return true;
}

bool lv2Load(Plugin *plugin, const Bytes *state) {
  Lv2 *lv2 = (Lv2 *)plugin;
  const LV2_State_Interface *keeper = lilv_instance_get_extension_data(lv2->instance, LV2_STATE__interface);
  Translation translation = {.types = &lv2->forge};
  Bytes uris = {0};
  size_t offset = 0;
  if (!keeper || !bytesTakePiece(state, &offset, &uris)) return false;
  for (const char *uri = (char *)uris.data; uri < (char *)uris.data + uris.size; uri += strlen(uri) + 1)
    bytesAppend(&translation.ids, &(LV2_URID){mapUri(uri)}, sizeof(LV2_URID));
  for (Bytes property = {0};
       bytesTakePiece(state, &offset, &property) && property.size >= sizeof(LV2_Atom_Property_Body);
       property = (Bytes){0}) {
    translateProperty(&translation, &property);
    bytesAppend(&translation.properties, &property, sizeof property);
  }
  bool isWhole = offset == state->size;
  hasNamedFile = lv2->hasWorked = false;
  // Plug-ins report a property that was never set as an error, so the result says nothing.
  if (isWhole) keeper->restore(lv2->instance->lv2_handle, retrieve, &translation, FLAGS, lv2->features);
  // Running moves an oscillator on, so it is done only if there is something to wait for.
  if (hasNamedFile || lv2->hasWorked) lv2Settle(lv2);
  for (size_t index = 0; index < translation.properties.size / sizeof(Bytes); index++)
    bytesFree((Bytes *)(void *)translation.properties.data + index);
  bytesFree(&uris);
  bytesFree(&translation.ids);
  bytesFree(&translation.properties);
  return isWhole;
}

static void setPort(const char *symbol, void *handle, const void *value, uint32_t size, uint32_t type) {
  const Lv2 *lv2 = handle;
  const LV2_Atom_Forge *types = &lv2->forge;
  (void)size;
  for (uint32_t index = 0; index < lv2->base.paramCount; index++) {
    Port *port = &lv2->ports[lv2->base.params[index].key];
    if (strcmp(port->symbol, symbol) != 0) continue;
    if (type == types->Float) port->value = *(const float *)value;
    if (type == types->Double) port->value = (float)*(const double *)value;
    if (type == types->Int || type == types->Bool) port->value = (float)*(const int32_t *)value;
  }
}

bool lv2LoadPreset(Plugin *plugin, const char *id) {
  Lv2 *lv2 = (Lv2 *)plugin;
  // A plug-in's default state is the preset that has its own id, and its description is loaded already.
  bool isDefault = strcmp(id, plugin->setup->id) == 0;
  if (!isDefault) lilv.world_load_resource(world, node(id));
  LilvState *state = lilv.state_new_from_world(world, &uriMap, node(id));
  if (!state) return false;
  // lilv adds a path map of its own, which must be the only one. Ours is first among the features.
  lilv.state_restore(state, lv2->instance, isDefault ? NULL : setPort, lv2, 0, lv2->features + 1);
  lilv.state_free(state);
  lv2Settle(lv2);
  return true;
}

void lv2SayPresets(Plugin *plugin) {
  const LilvNodes *presets = lilv.plugin_get_related(((Lv2 *)plugin)->description, node(LV2_PRESETS__Preset));
  if (!presets || !plugin->setup->isLive) return;
  EACH(nodes, item, presets) {
    const LilvNode *preset = lilv.nodes_get(presets, item), *label = node(LILV_NS_RDFS "label");
    if (!lilv.world_ask(world, preset, label, NULL)) lilv.world_load_resource(world, preset);
    sayOpen(NULL, '{');
    sayText("id", textOf(preset));
    sayText("name", textOf(lilv.world_get(world, preset, label, NULL)));
    sayClose('}');
  }
}
