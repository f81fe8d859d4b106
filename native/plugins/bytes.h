// Memory. Running out of it ends the process, which the engine reports as it does a crash.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Zeroed.
void *allocate(size_t count, size_t bytesEach);

// Null gives an empty text.
char *copyText(const char *text);

// It grows as needed, and a zero always follows its last byte.
typedef struct {
  uint8_t *data;
  size_t size, capacity;
} Bytes;

void bytesReserve(Bytes *bytes, size_t capacity);
void bytesAppend(Bytes *bytes, const void *data, size_t size);
void bytesFree(Bytes *bytes);

// A piece is its size in four bytes, and then its data.
void bytesAppendPiece(Bytes *bytes, const void *data, size_t size);

// Copies out the piece at `offset`, and moves past it. False if no whole piece is there.
bool bytesTakePiece(const Bytes *bytes, size_t *offset, Bytes *piece);
