// Finds and makes LV2 plug-ins, and offers them the host's features.
#include <lv2/buf-size/buf-size.h>
#include <lv2/parameters/parameters.h>
#include <stdio.h>
#include <string.h>

#include "../messages.h"
#include "lv2.h"

enum { MAILBOX_BYTES = 1 << 16, EDITOR_MAILBOX_BYTES = 1 << 22 };

// Only the ids: the names are in other files, which take long to read.
static bool list(const char *path) {
  if (!loadWorld(path, false)) return false;
  const LilvPlugins *all = lilv.world_get_all_plugins(world);
  EACH(plugins, item, all) {
    sayFound(textOf(lilv.plugin_get_uri(lilv.plugins_get(all, item))), "", "", "", false);
  }
  return true;
}

static void sayDescription(const LilvPlugin *description, const char *id) {
  const LilvNodes *types = lilv.plugin_get_value(description, node(LILV_NS_RDF "type"));
  char category[TEXT_BYTES] = "";
  bool isInstrument = false;
  EACH(nodes, item, types) {
    const char *type = textOf(lilv.nodes_get(types, item)), *end = strstr(type, "Plugin");
    size_t prefix = strlen(LV2_CORE_PREFIX);
    isInstrument |= strcmp(type, LV2_CORE__InstrumentPlugin) == 0;
    if (strncmp(type, LV2_CORE_PREFIX, prefix) == 0 && end && end > type + prefix)
      snprintf(category, sizeof category, "%.*s", (int)(end - type) - (int)prefix, type + prefix);
  }
  sayFound(id, textOf(lilv.plugin_get_name(description)), textOf(lilv.plugin_get_author_name(description)),
           category, isInstrument);
}

static void offerFeatures(Lv2 *lv2) {
  static float sampleRate;
  static int32_t blockFrames, sequenceBytes = MAILBOX_BYTES;
  static LV2_Options_Option options[6];
  static const LV2_Feature SHARED[] = {
      {LV2_URID__map, &uriMap},
      {LV2_URID__unmap, &uriUnmap},
      {LV2_OPTIONS__options, options},
      {LV2_BUF_SIZE__boundedBlockLength, NULL},
      {LV2_BUF_SIZE__fixedBlockLength, NULL},
      {LV2_BUF_SIZE__powerOf2BlockLength, NULL},
      {LV2_STATE__loadDefaultState, NULL},
  };
  const char *const lengths[] = {LV2_BUF_SIZE__minBlockLength, LV2_BUF_SIZE__maxBlockLength,
                                 LV2_BUF_SIZE__nominalBlockLength};
  sampleRate = (float)lv2->base.setup->sampleRate;
  blockFrames = (int32_t)lv2->base.setup->blockFrames;
  for (size_t index = 0; index < 3; index++)
    options[index] = (LV2_Options_Option){LV2_OPTIONS_INSTANCE, 0,           mapUri(lengths[index]), 4,
                                          lv2->forge.Int,       &blockFrames};
  options[3] = (LV2_Options_Option){
      LV2_OPTIONS_INSTANCE, 0, mapUri(LV2_BUF_SIZE__sequenceSize), 4, lv2->forge.Int, &sequenceBytes};
  options[4] = (LV2_Options_Option){LV2_OPTIONS_INSTANCE, 0,          mapUri(LV2_PARAMETERS__sampleRate), 4,
                                    lv2->forge.Float,     &sampleRate};

  lv2->schedule = (LV2_Worker_Schedule){lv2, lv2ScheduleWork};
  lv2->scheduleFeature = (LV2_Feature){LV2_WORKER__schedule, &lv2->schedule};
  const LV2_Feature **feature = lv2->features;
  *feature++ = &MAP_PATH_FEATURE;
  *feature++ = &FREE_PATH_FEATURE;
  *feature++ = &lv2->scheduleFeature;
  for (size_t index = 0; index < sizeof SHARED / sizeof *SHARED; index++) *feature++ = &SHARED[index];
}

static bool hasWhatItNeeds(const Lv2 *lv2) {
  const LilvNodes *needs = lilv.plugin_get_required_features(lv2->description);
  if (!needs) return true;
  EACH(nodes, item, needs) {
    const char *need = textOf(lilv.nodes_get(needs, item));
    // The core's own features, such as separate buffers for input and output, ask for nothing to be passed.
    bool isMet = strncmp(need, LV2_CORE_PREFIX, strlen(LV2_CORE_PREFIX)) == 0;
    for (const LV2_Feature *const *feature = lv2->features; *feature; feature++)
      isMet |= strcmp((*feature)->URI, need) == 0;
    if (!isMet) return fail("it needs %s, which Wavedesk lacks", need);
  }
  return true;
}

static bool make(Lv2 *lv2) {
  const Setup *setup = lv2->base.setup;
  // Users' presets are bundles of their own, and only a window offers them.
  if (!loadWorld(setup->path, setup->isLive)) return false;
  lv2->description = lilv.plugins_get_by_uri(lilv.world_get_all_plugins(world), node(setup->id));
  if (!lv2->description) return fail("its bundle does not describe it");
  if (lv2->base.isFirst) sayDescription(lv2->description, setup->id);
  lv2_atom_forge_init(&lv2->forge, &uriMap);
  offerFeatures(lv2);
  if (!hasWhatItNeeds(lv2) || !lv2ReadPorts(lv2)) return false;
  // lilv would not say why the code cannot be loaded.
  const char *code = lilv.file_uri_parse(textOf(lilv.plugin_get_library_uri(lv2->description)), NULL);
  if (!(code ? moduleOpen(code) != NULL : fail("its bundle names no code"))) return false;
  lv2->work = createMailbox(MAILBOX_BYTES);
  lv2->responses = createMailbox(MAILBOX_BYTES);
  lv2->fromEditor = createMailbox(MAILBOX_BYTES);
  lv2->toEditor = createMailbox(setup->isLive ? EDITOR_MAILBOX_BYTES : 0);
  lv2->instance = lilv.plugin_instantiate(lv2->description, setup->sampleRate, lv2->features);
  if (!lv2->instance) return fail("it refuses to be made");
  lv2->worker = lilv_instance_get_extension_data(lv2->instance, LV2_WORKER__interface);
  lv2ConnectPorts(lv2);
  if (lilv.world_ask(world, node(setup->id), node(LV2_STATE__state), NULL))
    lv2LoadPreset(&lv2->base, setup->id);
  lv2FindEditor(lv2);
  return true;
}

static Plugin *open(const Setup *setup, bool isFirst) {
  Lv2 *lv2 = allocate(1, sizeof *lv2);
  lv2->base.setup = setup;
  lv2->base.isFirst = isFirst;
  return make(lv2) ? &lv2->base : NULL;
}

static double valueOf(Plugin *plugin, uint32_t param) {
  return ((Lv2 *)plugin)->ports[plugin->params[param].key].value;
}

const Format LV2_FORMAT = {
    .open = open,
    .list = list,
    .activate = lv2Activate,
    .process = lv2Process,
    .reset = lv2Reset,
    .load = lv2Load,
    .loadPreset = lv2LoadPreset,
    .serve = lv2Serve,
    .save = lv2Save,
    .valueOf = valueOf,
    .openEditor = lv2OpenEditor,
    .closeEditor = lv2CloseEditor,
    .sayPresets = lv2SayPresets,
    .show = lv2Show,
    .tickEditor = lv2TickEditor,
};
