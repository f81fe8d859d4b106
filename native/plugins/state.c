#include "state.h"

#include <stdio.h>
#include <string.h>

#include "messages.h"
#include "rack.h"
#include "settings.h"

typedef struct File {
  char *name, *path;
  bool isNamed;
  struct File *next;
} File;

// The newest first, so that a name leads to the session's copy once there is one.
static File *files;
static Bytes taken;

void stateKnowFile(const char *name, const char *path) {
  File *file = allocate(1, sizeof *file);
  *file = (File){copyText(name), copyText(path), false, files};
  files = file;
}

const char *statePathOf(const char *name) {
  for (const File *file = files; file; file = file->next)
    if (strcmp(file->name, name) == 0) return file->path;
  return name;
}

const char *stateNameOf(const char *path) {
  if (!*path) return path;
  File *file = files;
  // A name that has since been given to another file no longer counts.
  while (file && (strcmp(file->path, path) != 0 || strcmp(statePathOf(file->name), path) != 0))
    file = file->next;
  if (!file) {
    const char *slash = strrchr(path, '/');
    char name[TEXT_BYTES];
    unsigned count = 0;
    do snprintf(name, sizeof name, "%u-%s", ++count, slash ? slash + 1 : path);
    while (statePathOf(name) != name);
    stateKnowFile(name, path);
    file = files;
  }
  file->isNamed = true;
  return file->name;
}

bool stateTake(void) {
  Bytes state = {0};
  for (File *file = files; file; file = file->next) file->isNamed = false;
  if (!rack.format->save(rack.copies[0], &state)) state.size = 0;
  bool differs = state.size != taken.size || (state.size > 0 && memcmp(state.data, taken.data, state.size));
  bytesFree(&taken);
  taken = state;
  return differs;
}

void sayState(void) {
  sayBase64("state", &taken);
  sayOpen("files", '{');
  for (const File *file = files; file; file = file->next)
    if (file->isNamed) sayText(file->name, statePathOf(file->name));
  sayClose('}');
  saySettings();
}

void stateShare(void) {
  if (taken.size > 0) rackLoad(&taken, 1);
}
