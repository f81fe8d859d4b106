// What is on its way to the engine. It waits in deep rings, so an engine that stops for a while misses
// nothing.
#pragma once
#include <stdbool.h>
#include <stddef.h>

#include "protocol.h"

// Starts the thread that sends.
bool outboxStart(void);

// Main thread, before the stream's first block. A stream keeps the room that it was given first.
bool outboxReserve(int stream, size_t bytes);

// The stream's callback. With no room left the block is dropped, which the engine sees as lost frames.
void postBlock(int stream, const Block *block, const float *input, size_t inputBytes);

// Main thread: a message is JSON, written in parts and then posted.
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));
void sayQuoted(const char *text);
void postMessage(void);
