// A state is a .vstpreset file, which is also what other workstations exchange.
#include <string.h>

#include "vst3.h"

// The file: "VST3", a version, the class id in 32 digits and where the list is; the chunks; the list of them.
enum { LIST_OFFSET_AT = 40, HEADER_BYTES = 48, ENTRY_BYTES = 20 };

typedef struct {
  Object object;
  Bytes bytes;
  size_t position;
} Stream;

static Result query(void *self, const uint8_t *id, void **found) {
  return offerIf(isId(id, STREAM_ID) || isId(id, UNKNOWN_ID), self, found);
}

static Result readStream(Stream *stream, void *target, int32_t wanted, int32_t *done) {
  size_t left = stream->bytes.size - stream->position, count = wanted < 0 ? 0 : (size_t)wanted;
  if (count > left) count = left;
  if (count > 0) memcpy(target, stream->bytes.data + stream->position, count);
  stream->position += count;
  if (done) *done = (int32_t)count;
  return VST_OK;
}

static Result writeStream(Stream *stream, const uint8_t *source, int32_t count, int32_t *done) {
  if (count < 0) return VST_FALSE;
  size_t left = stream->bytes.size - stream->position, over = (size_t)count < left ? (size_t)count : left;
  if (over > 0) memcpy(stream->bytes.data + stream->position, source, over);
  bytesAppend(&stream->bytes, source + over, (size_t)count - over);
  stream->position += (size_t)count;
  if (done) *done = count;
  return VST_OK;
}

static Result tell(const Stream *stream, int64_t *position) {
  if (position) *position = (int64_t)stream->position;
  return VST_OK;
}

static Result seek(Stream *stream, int64_t offset, int32_t origin, int64_t *position) {
  int64_t size = (int64_t)stream->bytes.size;
  offset += origin == 0 ? 0 : origin == 1 ? (int64_t)stream->position : size;
  stream->position = (size_t)(offset < 0 ? 0 : offset > size ? size : offset);
  return tell(stream, position);
}

static Stream createStream(void) {
  static const Function METHODS[] = {LASTING(query), (Function)readStream, (Function)writeStream,
                                     (Function)seek, (Function)tell};
  return (Stream){{METHODS}, {0}, 0};
}

static void addChunk(Bytes *file, Bytes *list, const char *name, Stream *stream) {
  uint64_t place[] = {file->size, stream->bytes.size};
  bytesAppend(list, name, 4);
  bytesAppend(list, place, sizeof place);
  bytesAppend(file, stream->bytes.data, stream->bytes.size);
}

bool vstSave(Plugin *plugin, Bytes *file) {
  const Vst3 *vst = (Vst3 *)plugin;
  Stream component = createStream(), controller = createStream();
  Bytes list = {0};
  bool isSaved = CALL(vst->component, getState, &component) == VST_OK;
  bytesAppend(file, "VST3\1\0\0\0", 8);
  bytesAppend(file, plugin->setup->id, 32);
  bytesAppend(file, &(uint64_t){0}, 8);
  addChunk(file, &list, "Comp", &component);
  if (vst->controller && CALL(vst->controller, getState, &controller) == VST_OK && controller.bytes.size > 0)
    addChunk(file, &list, "Cont", &controller);
  uint64_t listOffset = file->size;
  uint32_t chunkCount = (uint32_t)(list.size / ENTRY_BYTES);
  memcpy(file->data + LIST_OFFSET_AT, &listOffset, sizeof listOffset);
  bytesAppend(file, "List", 4);
  bytesAppend(file, &chunkCount, sizeof chunkCount);
  bytesAppend(file, list.data, list.size);
  bytesFree(&list);
  bytesFree(&component.bytes);
  bytesFree(&controller.bytes);
  return isSaved;
}

static bool findChunk(const Bytes *file, const char *name, Stream *stream) {
  uint64_t list, place[2];
  if (file->size < HEADER_BYTES || memcmp(file->data, "VST3", 4) != 0) return false;
  memcpy(&list, file->data + LIST_OFFSET_AT, sizeof list);
  for (uint64_t entry = list + 8; list < file->size && entry + ENTRY_BYTES <= file->size;
       entry += ENTRY_BYTES) {
    memcpy(place, file->data + entry + 4, sizeof place);
    if (memcmp(file->data + entry, name, 4) != 0) continue;
    if (place[0] > file->size || place[1] > file->size - place[0]) return false;
    bytesAppend(&stream->bytes, file->data + place[0], (size_t)place[1]);
    return true;
  }
  return false;
}

static void showComponentState(const Vst3 *vst, Stream *component) {
  component->position = 0;
  if (vst->controller) CALL(vst->controller, setComponentState, component);
}

bool vstLoad(Plugin *plugin, const Bytes *file) {
  const Vst3 *vst = (Vst3 *)plugin;
  Stream component = createStream(), controller = createStream();
  bool isLoaded = findChunk(file, "Comp", &component) && CALL(vst->component, setState, &component) == VST_OK;
  if (isLoaded) showComponentState(vst, &component);
  if (isLoaded && vst->controller && findChunk(file, "Cont", &controller))
    CALL(vst->controller, setState, &controller);
  bytesFree(&component.bytes);
  bytesFree(&controller.bytes);
  return isLoaded;
}

void vstTellController(Vst3 *vst) {
  Stream component = createStream();
  if (CALL(vst->component, getState, &component) == VST_OK) showComponentState(vst, &component);
  bytesFree(&component.bytes);
}
