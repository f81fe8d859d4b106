// The numbers that stand for URIs in this process.
#include <string.h>

#include "lv2.h"

enum { BUCKETS = 1024 };

typedef struct Entry {
  const char *uri;
  LV2_URID id;
  struct Entry *next;
} Entry;

static Entry *buckets[BUCKETS];
// A pointer to each URI, in the order of their numbers.
static Bytes uris;
// The first call comes from the main thread, before any plug-in is made.
static Lock *lock;

LV2_URID mapUri(const char *uri) {
  if (!uri) return 0;
  uint32_t hash = 0;
  for (const char *letter = uri; *letter; letter++) hash = hash * 31 + (uint8_t)*letter;
  if (!lock) lock = lockCreate();
  lockTake(lock);
  Entry **bucket = &buckets[hash % BUCKETS], *entry = *bucket;
  while (entry && strcmp(entry->uri, uri) != 0) entry = entry->next;
  if (!entry) {
    entry = allocate(1, sizeof *entry);
    *entry = (Entry){copyText(uri), (LV2_URID)(uris.size / sizeof uri + 1), *bucket};
    *bucket = entry;
    bytesAppend(&uris, &entry->uri, sizeof uri);
  }
  lockRelease(lock);
  return entry->id;
}

const char *unmapUri(LV2_URID id) {
  const char *uri = NULL;
  lockTake(lock);
  if (id > 0 && id <= uris.size / sizeof uri) memcpy(&uri, uris.data + (id - 1) * sizeof uri, sizeof uri);
  lockRelease(lock);
  return uri;
}

static LV2_URID map(void *handle, const char *uri) {
  (void)handle;
  return mapUri(uri);
}

static const char *unmap(void *handle, LV2_URID id) {
  (void)handle;
  return unmapUri(id);
}

LV2_URID_Map uriMap = {NULL, map};
LV2_URID_Unmap uriUnmap = {NULL, unmap};
