// Carries the second stream's input to the output's callback for dry monitoring, across rates and drift.
// It interpolates cheaply, to add little delay. Takes are converted by the engine's own resampler.
#pragma once
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  int64_t frame;
  int frames, channels;
  double sampleRate, originSeconds, slackSeconds;
} Crossing;

// Before either callback runs.
bool bridgeAllocate(int blockFrames);

// Input callback.
void bridgePut(const Crossing *crossing, const float *input);

// Output callback: the latest input that is sure to be there at `dueSeconds`, interleaved, until the next
// call.
const float *bridgeTake(double dueSeconds, double sampleRate, int frames, int *channels);
