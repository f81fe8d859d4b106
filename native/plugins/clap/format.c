// Finds, makes and describes CLAP plug-ins, and carries their state.
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "../messages.h"
#include "../platform.h"
#include "clap.h"

// `path` is the file of code, which on macOS lies inside the bundle that the plug-in is told of.
static ClapFactory *factoryAt(const char *path) {
  static ClapFactory *factory;
  void *module = factory ? NULL : moduleOpen(path);
  if (!module) return factory;
  const ClapEntry *entry = (const void *)libraryFind(module, "clap_entry");
  char *bundle = copyText(path), *inside = strstr(bundle, "/Contents/MacOS/");
  if (inside) *inside = '\0';
  if (!entry)
    fail("it is no CLAP plug-in: it has no clap_entry");
  else if (entry->version.major < 1)
    fail("it was built for a draft of CLAP");
  else if (!entry->init(bundle))
    fail("it refuses to be loaded");
  else if (!(factory = entry->factory("clap.plugin-factory")))
    fail("it holds no plug-ins");
  return factory;
}

static void sayDescriptor(const ClapDescriptor *descriptor) {
  const char *category = "";
  bool isInstrument = false;
  for (const char *const *feature = descriptor->features; feature && *feature; feature++) {
    isInstrument |= strcmp(*feature, "instrument") == 0;
    if (!*category && !strstr("audio-effect instrument mono stereo surround", *feature)) category = *feature;
  }
  sayFound(descriptor->id, descriptor->name, descriptor->vendor, category, isInstrument);
}

static bool list(const char *path) {
  ClapFactory *factory = factoryAt(path);
  for (uint32_t index = 0; factory && index < factory->count(factory); index++) {
    const ClapDescriptor *descriptor = factory->describe(factory, index);
    if (descriptor) sayDescriptor(descriptor);
  }
  return factory;
}

static void readParams(Clap *clap) {
  Plugin *base = &clap->base;
  uint32_t count = clap->params ? clap->params->count(clap->plugin) : 0;
  base->params = allocate(count, sizeof(Param));
  for (uint32_t index = 0; index < count; index++) {
    ClapParam own = {0};
    if (!clap->params->describe(clap->plugin, index, &own) || own.flags & (CLAP_HIDDEN | CLAP_READ_ONLY))
      continue;
    char id[16];
    snprintf(id, sizeof id, "%u", own.id);
    own.name[sizeof own.name - 1] = own.module[sizeof own.module - 1] = '\0';
    bool isStepped = own.flags & CLAP_STEPPED;
    base->params[base->paramCount++] = (Param){.id = copyText(id),
                                               .name = copyText(own.name),
                                               .group = copyText(own.module),
                                               .min = own.min,
                                               .max = own.max,
                                               .initial = own.initial,
                                               .isInteger = isStepped,
                                               .isToggle = isStepped && own.min == 0 && own.max == 1,
                                               .key = own.id,
                                               .cookie = own.cookie};
    if (isStepped && own.max > own.min)
      nameSteps(&CLAP_FORMAT, base, base->paramCount - 1, (uint32_t)fmin(own.max - own.min, MOST_CHOICES));
  }
}

static Plugin *open(const Setup *setup, bool isFirst) {
  ClapFactory *factory = factoryAt(setup->path);
  if (!factory) return NULL;
  Clap *clap = allocate(1, sizeof *clap);
  clap->base.setup = setup;
  clap->base.isFirst = isFirst;
  clap->host = clapHostFor(clap);
  ClapPlugin *plugin = clap->plugin = factory->create(factory, &clap->host, setup->id);
  if (!plugin || !plugin->init(plugin)) {
    fail("it refuses to be made");
    return NULL;
  }
  clap->params = plugin->extension(plugin, "clap.params");
  clap->gui = plugin->extension(plugin, "clap.gui");
  clap->tail = plugin->extension(plugin, "clap.tail");
  const ClapRender *render = plugin->extension(plugin, "clap.render");
  if (render && !setup->isLive) render->setOffline(plugin, 1);
  clap->base.hasEditor = clapHasEditor(clap);
  readParams(clap);
  clapConnect(clap);
  return &clap->base;
}

static int64_t writeState(const ClapStream *stream, void *bytes, uint64_t size) {
  bytesAppend(stream->context, bytes, (size_t)size);
  return (int64_t)size;
}

static int64_t readState(const ClapStream *stream, void *bytes, uint64_t size) {
  Bytes *rest = stream->context;
  size_t count = size < rest->size ? (size_t)size : rest->size;
  memcpy(bytes, rest->data, count);
  rest->data += count;
  rest->size -= count;
  return (int64_t)count;
}

static bool save(Plugin *base, Bytes *bytes) {
  ClapPlugin *plugin = ((Clap *)base)->plugin;
  const ClapState *state = plugin->extension(plugin, "clap.state");
  return state && state->save(plugin, &(ClapStream){bytes, writeState});
}

static bool load(Plugin *base, const Bytes *bytes) {
  ClapPlugin *plugin = ((Clap *)base)->plugin;
  const ClapState *state = plugin->extension(plugin, "clap.state");
  Bytes rest = *bytes;
  return state && state->load(plugin, &(ClapStream){&rest, readState});
}

static double valueOf(Plugin *base, uint32_t param) {
  const Clap *clap = (Clap *)base;
  double value = base->params[param].initial;
  clap->params->value(clap->plugin, base->params[param].key, &value);
  return value;
}

static bool toText(Plugin *base, uint32_t param, double value, char text[TEXT_BYTES]) {
  const Clap *clap = (Clap *)base;
  return clap->params->toText &&
         clap->params->toText(clap->plugin, base->params[param].key, value, text, TEXT_BYTES - 1);
}

static bool fromText(Plugin *base, uint32_t param, const char *text, double *value) {
  const Clap *clap = (Clap *)base;
  return clap->params->fromText && clap->params->fromText(clap->plugin, base->params[param].key, text, value);
}

const Format CLAP_FORMAT = {
    .hasValuesInState = true,
    .open = open,
    .list = list,
    .activate = clapActivate,
    .process = clapProcess,
    .reset = clapReset,
    .load = load,
    .serve = clapServe,
    .save = save,
    .valueOf = valueOf,
    .openEditor = clapOpenEditor,
    .closeEditor = clapCloseEditor,
    .toText = toText,
    .fromText = fromText,
    .resizeEditor = clapResizeEditor,
};
