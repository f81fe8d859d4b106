// An LV2 plug-in whose gain is the number in a file that its state names. Its worker reads the file.
#include <lv2/atom/atom.h>
#include <lv2/core/lv2_util.h>
#include <lv2/state/state.h>
#include <lv2/urid/urid.h>
#include <lv2/worker/worker.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
  float *ports[2], gain;
  char path[4096];
  bool isPathNew;
  LV2_URID fileKey, pathType;
  const LV2_Worker_Schedule *schedule;
} Test;

static LV2_Handle make(const LV2_Descriptor *type, double rate, const char *bundle,
                       const LV2_Feature *const *features) {
  (void)type, (void)rate, (void)bundle;
  const LV2_URID_Map *map = lv2_features_data(features, LV2_URID__map);
  Test *test = calloc(1, sizeof *test);
  test->gain = 1;
  test->fileKey = map->map(map->handle, "urn:test:file");
  test->pathType = map->map(map->handle, LV2_ATOM__Path);
  test->schedule = lv2_features_data(features, LV2_WORKER__schedule);
  return test;
}

static void connectPort(LV2_Handle test, uint32_t port, void *data) {
  ((Test *)test)->ports[port] = data;
}

static void run(LV2_Handle handle, uint32_t frames) {
  Test *test = handle;
  if (test->isPathNew) test->schedule->schedule_work(test->schedule->handle, sizeof test->path, test->path);
  test->isPathNew = false;
  for (uint32_t frame = 0; frame < frames; frame++)
    test->ports[1][frame] = test->gain * test->ports[0][frame];
}

static LV2_Worker_Status work(LV2_Handle test, LV2_Worker_Respond_Function respond, void *handle,
                              uint32_t size, const void *path) {
  (void)test, (void)size;
  float gain = 1;
  FILE *file = fopen(path, "r");
  if (file && fscanf(file, "%f", &gain) != 1) gain = 0;
  if (file) fclose(file);
  return respond(handle, sizeof gain, &gain);
}

static LV2_Worker_Status takeGain(LV2_Handle test, uint32_t size, const void *gain) {
  memcpy(&((Test *)test)->gain, gain, size);
  return LV2_WORKER_SUCCESS;
}

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store, void *state, uint32_t flags,
                             const LV2_Feature *const *features) {
  const Test *test = handle;
  const LV2_State_Map_Path *paths = lv2_features_data(features, LV2_STATE__mapPath);
  const char *name = *test->path ? paths->abstract_path(paths->handle, test->path) : NULL;
  return name ? store(state, test->fileKey, name, strlen(name) + 1, test->pathType, flags)
              : LV2_STATE_SUCCESS;
}

static LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve, void *state,
                                uint32_t flags, const LV2_Feature *const *features) {
  Test *test = handle;
  const LV2_State_Map_Path *paths = lv2_features_data(features, LV2_STATE__mapPath);
  size_t size;
  uint32_t type;
  const char *name = retrieve(state, test->fileKey, &size, &type, &flags);
  snprintf(test->path, sizeof test->path, "%s",
           name && type == test->pathType ? paths->absolute_path(paths->handle, name) : "");
  test->isPathNew = true;
  return LV2_STATE_SUCCESS;
}

static const void *extension(const char *uri) {
  static const LV2_State_Interface STATE = {save, restore};
  static const LV2_Worker_Interface WORKER = {work, takeGain, NULL};
  return !strcmp(uri, LV2_STATE__interface)    ? (const void *)&STATE
         : !strcmp(uri, LV2_WORKER__interface) ? &WORKER
                                               : NULL;
}

const LV2_Descriptor *lv2_descriptor(uint32_t index) {
  static const LV2_Descriptor TYPE = {
      "urn:test:file-gain", make, connectPort, NULL, run, NULL, free, extension};
  return index == 0 ? &TYPE : NULL;
}
