#include "bytes.h"

#include <stdlib.h>
#include <string.h>

void *allocate(size_t count, size_t bytesEach) {
  void *memory = calloc(count ? count : 1, bytesEach);
  if (!memory) abort();
  return memory;
}

char *copyText(const char *text) {
  if (!text) text = "";
  return strcpy(allocate(strlen(text) + 1, 1), text);
}

void bytesReserve(Bytes *bytes, size_t capacity) {
  if (capacity < bytes->capacity) return;
  bytes->capacity = capacity + capacity / 2 + 64;
  uint8_t *grown = allocate(bytes->capacity, 1);
  if (bytes->size > 0) memcpy(grown, bytes->data, bytes->size);
  free(bytes->data);
  bytes->data = grown;
}

void bytesAppend(Bytes *bytes, const void *data, size_t size) {
  bytesReserve(bytes, bytes->size + size);
  if (size > 0) memcpy(bytes->data + bytes->size, data, size);
  bytes->size += size;
  bytes->data[bytes->size] = 0;
}

void bytesFree(Bytes *bytes) {
  free(bytes->data);
  *bytes = (Bytes){0};
}

void bytesAppendPiece(Bytes *bytes, const void *data, size_t size) {
  uint32_t stated = (uint32_t)size;
  bytesAppend(bytes, &stated, sizeof stated);
  bytesAppend(bytes, data, size);
}

bool bytesTakePiece(const Bytes *bytes, size_t *offset, Bytes *piece) {
  uint32_t size;
  if (bytes->size - *offset < sizeof size) return false;
  memcpy(&size, bytes->data + *offset, sizeof size);
  if (bytes->size - *offset - sizeof size < size) return false;
  piece->size = 0;
  bytesAppend(piece, bytes->data + *offset + sizeof size, size);
  *offset += sizeof size + size;
  return true;
}
