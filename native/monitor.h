// Dry monitoring: inputs added to outputs inside the callback.
#pragma once
#include <stddef.h>

#include "protocol.h"

// Any one thread. The gains glide to these, and all others to nothing.
void monitorSetRoutes(const Route *routes, size_t count);

// Output callback. Both are interleaved.
void monitorMix(const float *input, int inputChannels, float *output, int outputChannels, int frames,
                double sampleRate);
