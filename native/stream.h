// PortAudio's streams and their callback.
#pragma once
#include <stddef.h>

#include "protocol.h"

// Main thread. Opens and starts a stream, and answers with a message: "opened" or "refused".
void streamOpen(const OpenCommand *command);
void streamClose(int number);

// The thread that receives: queues a Stamp and its samples, and waits if the ring is full.
void streamQueueOutput(const void *packet, size_t bytes);
