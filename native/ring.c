#include "ring.h"

#include <stdlib.h>
#include <string.h>

bool ringAllocate(Ring *ring, size_t capacity) {
  ring->bytes = malloc(capacity);
  if (!ring->bytes) return false;
  // Not zeros, which a compiler turns into a calloc that touches nothing.
  memset(ring->bytes, 1, capacity);
  ring->capacity = capacity;
  return true;
}

static size_t bytesBeforeWrap(const Ring *ring, size_t at, size_t bytes) {
  return bytes < ring->capacity - at ? bytes : ring->capacity - at;
}

static void put(Ring *ring, uint64_t position, const uint8_t *source, size_t bytes) {
  if (bytes == 0) return;
  size_t at = (size_t)(position % ring->capacity);
  size_t first = bytesBeforeWrap(ring, at, bytes);
  memcpy(ring->bytes + at, source, first);
  memcpy(ring->bytes, source + first, bytes - first);
}

bool ringWrite(Ring *ring, const void *head, size_t headBytes, const void *body, size_t bodyBytes) {
  uint64_t written = atomic_load_explicit(&ring->written, memory_order_relaxed);
  uint64_t end = written + headBytes + bodyBytes;
  if (end - atomic_load_explicit(&ring->read, memory_order_acquire) > ring->capacity) return false;
  put(ring, written, head, headBytes);
  put(ring, written + headBytes, body, bodyBytes);
  atomic_store_explicit(&ring->written, end, memory_order_release);
  return true;
}

bool ringPeek(Ring *ring, size_t offset, void *target, size_t bytes) {
  if (bytes == 0) return true;
  uint64_t position = atomic_load_explicit(&ring->read, memory_order_relaxed) + offset;
  if (position + bytes > atomic_load_explicit(&ring->written, memory_order_acquire)) return false;
  size_t at = (size_t)(position % ring->capacity);
  size_t first = bytesBeforeWrap(ring, at, bytes);
  memcpy(target, ring->bytes + at, first);
  memcpy((uint8_t *)target + first, ring->bytes, bytes - first);
  return true;
}

void ringSkip(Ring *ring, size_t bytes) {
  atomic_fetch_add_explicit(&ring->read, bytes, memory_order_release);
}
