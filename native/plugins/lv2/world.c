#include <stdio.h>

#include "../messages.h"
#include "lv2.h"

#ifdef __APPLE__
static const char *const LIBRARIES[] = {"liblilv-0.0.dylib", "/opt/homebrew/lib/liblilv-0.0.dylib"};
#else
static const char *const LIBRARIES[] = {"liblilv-0.so.0", "liblilv-0.so"};
#endif

#define FIND(name) &&(lilv.name = (__typeof__(lilv.name))libraryFind(library, "lilv_" #name))

struct Lilv lilv;
LilvWorld *world;

bool loadWorld(const char *bundle, bool withAllOthers) {
  if (world) return true;
  void *library = libraryOpen(LIBRARIES[0]);
  if (!library) library = libraryOpen(LIBRARIES[1]);
  if (!(library LILV_FUNCTIONS(FIND))) return fail("LV2 needs lilv, which is not installed (liblilv-0-0)");
  char folder[4096];
  snprintf(folder, sizeof folder, "%s/", bundle);
  world = lilv.world_new();
  lilv.world_load_bundle(world, lilv.new_file_uri(world, NULL, folder));
  if (withAllOthers) lilv.world_load_all(world);
  return true;
}

const LilvNode *node(const char *uri) {
  // A plug-in may have thousands of ports, and each is asked the same questions.
  static const LilvNode *known[256];
  LV2_URID id = mapUri(uri);
  if (id >= sizeof known / sizeof *known) return lilv.new_uri(world, uri);
  return known[id] ? known[id] : (known[id] = lilv.new_uri(world, uri));
}

const char *textOf(const LilvNode *value) {
  return value ? lilv.node_as_string(value) : "";
}
