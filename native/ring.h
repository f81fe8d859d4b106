// A queue of bytes from one thread to one other. Neither waits, locks or allocates.
#pragma once
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// All zeros is an empty ring with no room, which its reader may already look at.
typedef struct {
  uint8_t *bytes;
  size_t capacity;
  _Atomic uint64_t written;
  _Atomic uint64_t read;
} Ring;

// Once, before the first write. It touches every page, so that no write faults.
bool ringAllocate(Ring *ring, size_t capacity);

// Writer: adds a head and a body together, or returns false if there is no room for both.
bool ringWrite(Ring *ring, const void *head, size_t headBytes, const void *body, size_t bodyBytes);

// Reader: copies bytes from `offset` into the queue, or returns false if they are not all there.
bool ringPeek(Ring *ring, size_t offset, void *target, size_t bytes);

// Reader: frees bytes that are there.
void ringSkip(Ring *ring, size_t bytes);
