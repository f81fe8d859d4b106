#include "bridge.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "protocol.h"
#include "ring.h"

static const double FOLLOWING_SECONDS = 0.5;
static const double MAX_ERROR_SECONDS = 0.005;

static Ring ring;
// The output callback's own. Frame n of the input is at n modulo `historyFrames`, from `firstFrame` on.
static float *history, *taken;
static int64_t historyFrames, firstFrame;
static int mostFrames;
static Crossing latest;
static double position;
static bool isPlaced;

bool bridgeAllocate(int blockFrames) {
  if (history) return true;
  mostFrames = blockFrames;
  historyFrames = 8192 + 8 * (int64_t)blockFrames;
  history = calloc((size_t)historyFrames * MAX_CHANNELS, sizeof(float));
  taken = calloc((size_t)blockFrames * MAX_CHANNELS, sizeof(float));
  return history && taken && ringAllocate(&ring, (size_t)historyFrames * MAX_CHANNELS * sizeof(float) / 2);
}

void bridgePut(const Crossing *crossing, const float *input) {
  size_t bytes = sizeof(float) * (size_t)(crossing->frames * crossing->channels);
  ringWrite(&ring, crossing, sizeof *crossing, input, bytes);
}

static void drain(void) {
  for (Crossing next; ringPeek(&ring, 0, &next, sizeof next); latest = next) {
    if (next.frame != latest.frame + latest.frames || next.channels != latest.channels) {
      firstFrame = next.frame;
      isPlaced = false;
    }
    size_t frameBytes = sizeof(float) * (size_t)next.channels;
    for (int frame = 0; frame < next.frames; frame++) {
      float *place = history + (next.frame + frame) % historyFrames * next.channels;
      ringPeek(&ring, sizeof next + frameBytes * (size_t)frame, place, frameBytes);
    }
    ringSkip(&ring, sizeof next + frameBytes * (size_t)next.frames);
  }
}

// Catmull-Rom, from `fraction` of the way between the second frame and the third.
static void interpolate(int64_t first, float fraction, float *target) {
  const float *at[4];
  for (int index = 0; index < 4; index++)
    at[index] = history + (first + index) % historyFrames * latest.channels;
  for (int channel = 0; channel < latest.channels; channel++) {
    float a = at[0][channel], b = at[1][channel], c = at[2][channel], d = at[3][channel];
    float curve = 2 * a - 5 * b + 4 * c - d + fraction * (3 * (b - c) + d - a);
    target[channel] = b + 0.5f * fraction * (c - a + fraction * curve);
  }
}

const float *bridgeTake(double dueSeconds, double sampleRate, int frames, int *channels) {
  drain();
  *channels = frames <= mostFrames ? latest.channels : 0;
  if (*channels == 0) return taken;
  double delaySeconds = frames / sampleRate + latest.slackSeconds;
  double errorSeconds = dueSeconds - delaySeconds - latest.originSeconds - position / latest.sampleRate;
  if (!isPlaced || fabs(errorSeconds) > MAX_ERROR_SECONDS) {
    isPlaced = true;
    position += errorSeconds * latest.sampleRate;
    errorSeconds = 0;
  }
  double step = latest.sampleRate / sampleRate * (1 + errorSeconds / FOLLOWING_SECONDS);
  int64_t end = latest.frame + latest.frames;
  memset(taken, 0, sizeof(float) * (size_t)(frames * latest.channels));
  for (int frame = 0; frame < frames; frame++, position += step) {
    int64_t first = (int64_t)floor(position) - 1;
    if (first >= firstFrame && first >= end - historyFrames && first + 4 <= end)
      interpolate(first, (float)(position - floor(position)), taken + frame * latest.channels);
  }
  return taken;
}
