// Takes the place of lv2/ in a build that has no headers for it.
#include "messages.h"
#include "plugin.h"

static bool list(const char *path) {
  (void)path;
  return fail("this Wavedesk was built without LV2, which needs lilv's headers (liblilv-dev)");
}

static Plugin *open(const Setup *setup, bool isFirst) {
  (void)isFirst;
  list(setup->path);
  return NULL;
}

const Format LV2_FORMAT = {.open = open, .list = list};
