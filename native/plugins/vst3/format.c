// Finds, makes and describes VST3 plug-ins.
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "../messages.h"
#include "vst3.h"

// Each system has its own way in, and its own argument for it.
static bool enter(void *module, const char *path) {
#if defined(_WIN32)
  (void)path;
  bool (*entry)(void) = (bool (*)(void))libraryFind(module, "InitDll");
  return !entry || entry();
#elif defined(__APPLE__)
  void *core = libraryOpen("/System/Library/Frameworks/CoreFoundation.framework/CoreFoundation");
  bool (*entry)(void *) = (bool (*)(void *))libraryFind(module, "bundleEntry");
  const char *inside = strstr(path, "/Contents/MacOS/");
  if (!core || !entry || !inside) return false;
  void *url = ((void *(*)(void *, const char *, long, bool))libraryFind(
      core, "CFURLCreateFromFileSystemRepresentation"))(NULL, path, inside - path, true);
  return entry(((void *(*)(void *, void *))libraryFind(core, "CFBundleCreate"))(NULL, url));
#else
  (void)path;
  bool (*entry)(void *) = (bool (*)(void *))libraryFind(module, "ModuleEntry");
  return !entry || entry(module);
#endif
}

static Factory *factoryAt(const char *path) {
  static Factory *factory;
  void *module = factory ? NULL : moduleOpen(path);
  if (!module) return factory;
  Factory *(*get)(void) = (Factory * (*)(void)) libraryFind(module, "GetPluginFactory"), *third = NULL;
  if (!get)
    fail("it is no VST3 plug-in: it has no GetPluginFactory");
  else if (!enter(module, path))
    fail("it refuses to be loaded");
  else if (!(factory = get()))
    fail("it holds no plug-ins");
  else if (CALL(factory, query, FACTORY_3_ID, &third) == VST_OK && third)
    CALL(third, setHost, &vstApplication);
  return factory;
}

// The 32 digits are the same on every system, though the bytes are not.
static void spellId(const Uid id, char text[33]) {
  const uint8_t *places = UID(0x00010203, 0x04050607, 0x08090a0b, 0x0c0d0e0f);
  for (size_t index = 0; index < sizeof(Uid); index++) {
    text[2 * places[index]] = "0123456789ABCDEF"[id[index] >> 4];
    text[2 * places[index] + 1] = "0123456789ABCDEF"[id[index] & 15];
  }
  text[32] = '\0';
}

// False for a class that is no plug-in, such as a controller.
static bool describeClass(Factory *factory, int32_t index, ClassInfo *info, char id[33]) {
  Factory *second = NULL;
  *info = (ClassInfo){0};
  bool hasMore = CALL(factory, query, FACTORY_2_ID, &second) == VST_OK && second;
  if ((hasMore ? CALL(second, describeClass2, index, info) : CALL(factory, describeClass, index, info)) !=
      VST_OK)
    return false;
  info->name[63] = info->vendor[63] = info->subcategories[127] = '\0';
  spellId(info->id, id);
  return strncmp(info->category, "Audio Module Class", sizeof info->category) == 0;
}

static bool list(const char *path) {
  Factory *factory = factoryAt(path);
  if (!factory) return false;
  FactoryInfo maker = {0};
  CALL(factory, describe, &maker);
  maker.vendor[63] = '\0';
  for (int32_t index = 0; index < CALL(factory, count); index++) {
    ClassInfo info;
    char id[33];
    if (describeClass(factory, index, &info, id))
      sayFound(id, info.name, *info.vendor ? info.vendor : maker.vendor, info.subcategories,
               strstr(info.subcategories, "Instrument"));
  }
  return true;
}

// The controller is the component itself, or another object that has to be introduced to it.
static void makeController(Vst3 *vst, Factory *factory) {
  Uid id;
  if (CALL(vst->component, query, CONTROLLER_ID, &vst->controller) == VST_OK && vst->controller) {
    CALL(vst->controller, setHandler, &vst->handler);
    return;
  }
  if (CALL(vst->component, controllerClass, id) != VST_OK ||
      CALL(factory, create, id, CONTROLLER_ID, &vst->controller) != VST_OK ||
      CALL(vst->controller, initialise, &vstApplication) != VST_OK) {
    vst->controller = NULL;
    return;
  }
  CALL(vst->controller, setHandler, &vst->handler);
  Connection *first = NULL, *second = NULL;
  CALL(vst->component, query, CONNECTION_ID, &first);
  CALL(vst->controller, query, CONNECTION_ID, &second);
  if (first && second) CALL(first, connect, second), CALL(second, connect, first);
  vstTellController(vst);
}

static bool standsForMidi(const Vst3 *vst, uint32_t id) {
  // One that a single controller moves is a real parameter. Stand-ins come in sets, one for each channel.
  for (size_t number = 0; number < VST_CONTROLLERS; number++)
    for (size_t channel = 0; channel < 16; channel++)
      if (vst->controllers[channel][number] == id)
        return vst->controllers[channel ^ 1][number] != id &&
               vst->controllers[channel ^ 1][number] != NO_PARAM;
  return false;
}

static char *copyWide(const uint16_t *wide) {
  char text[TEXT_BYTES];
  toUtf8(wide, text);
  return copyText(text);
}

static void readParams(Vst3 *vst) {
  Plugin *base = &vst->base;
  int32_t count = vst->controller ? CALL(vst->controller, paramCount) : 0;
  base->params = allocate((size_t)count, sizeof(Param));
  for (int32_t index = 0; index < count; index++) {
    ParamInfo own = {0};
    // A program would set all the other parameters, which the session holds.
    if (CALL(vst->controller, describeParam, index, &own) != VST_OK ||
        own.flags & (VST_READ_ONLY | VST_HIDDEN | VST_PROGRAM) || standsForMidi(vst, own.id))
      continue;
    char id[16];
    snprintf(id, sizeof id, "%u", own.id);
    double first = CALL(vst->controller, toPlain, own.id, 0),
           last = CALL(vst->controller, toPlain, own.id, 1);
    Param *param = &base->params[base->paramCount++];
    *param = (Param){.id = copyText(id),
                     .name = copyWide(own.name),
                     .unit = copyWide(own.unit),
                     .min = fmin(first, last),
                     .max = fmax(first, last),
                     .initial = CALL(vst->controller, toPlain, own.id, own.initial),
                     .isInteger = own.steps > 0 && fabs(last - first) == own.steps && first == rint(first),
                     .isToggle = own.steps == 1 && first == 0 && last == 1,
                     .key = own.id};
    if (own.steps > 0) nameSteps(&VST3_FORMAT, base, base->paramCount - 1, (uint32_t)own.steps);
    param->isList = param->choiceCount > 0 && (own.flags & VST_LIST || !param->isInteger);
  }
}

static Plugin *open(const Setup *setup, bool isFirst) {
  Factory *factory = factoryAt(setup->path);
  if (!factory) return NULL;
  Vst3 *vst = allocate(1, sizeof *vst);
  vst->base.setup = setup;
  vst->base.isFirst = isFirst;
  vst->handler = vstHandlerFor(vst);
  for (int32_t index = 0; !vst->component && index < CALL(factory, count); index++) {
    ClassInfo info;
    char id[33];
    if (describeClass(factory, index, &info, id) && strcmp(id, setup->id) == 0)
      CALL(factory, create, info.id, COMPONENT_ID, &vst->component);
  }
  if (!vst->component || CALL(vst->component, initialise, &vstApplication) != VST_OK ||
      CALL(vst->component, query, PROCESSOR_ID, &vst->processor) != VST_OK) {
    fail("it refuses to be made");
    return NULL;
  }
  makeController(vst, factory);
  // Only making the editor would tell for sure, and that needs a display.
  vst->base.hasEditor = vst->controller;
  vstConnect(vst);
  readParams(vst);
  return &vst->base;
}

static double valueOf(Plugin *base, uint32_t param) {
  Controller *controller = ((Vst3 *)base)->controller;
  uint32_t id = base->params[param].key;
  double position = CALL(controller, value, id);
  return CALL(controller, toPlain, id, position);
}

static bool toText(Plugin *base, uint32_t param, double value, char text[TEXT_BYTES]) {
  Controller *controller = ((Vst3 *)base)->controller;
  uint32_t id = base->params[param].key;
  Text128 wide = {0};
  double position = CALL(controller, fromPlain, id, value);
  if (CALL(controller, toText, id, position, wide) != VST_OK) return false;
  toUtf8(wide, text);
  return true;
}

static bool fromText(Plugin *base, uint32_t param, const char *text, double *value) {
  Controller *controller = ((Vst3 *)base)->controller;
  uint32_t id = base->params[param].key;
  Text128 wide;
  toUtf16(text, wide);
  if (CALL(controller, fromText, id, wide, value) != VST_OK) return false;
  *value = CALL(controller, toPlain, id, *value);
  return true;
}

const Format VST3_FORMAT = {
    .hasValuesInState = true,
    .open = open,
    .list = list,
    .activate = vstActivate,
    .process = vstProcess,
    .reset = vstReset,
    .load = vstLoad,
    .serve = vstServe,
    .save = vstSave,
    .valueOf = valueOf,
    .openEditor = vstOpenEditor,
    .closeEditor = vstCloseEditor,
    .toText = toText,
    .fromText = fromText,
    .show = vstShow,
    .tickEditor = vstTickEditor,
    .resizeEditor = vstResizeEditor,
};
