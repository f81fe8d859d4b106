#include "counter.h"

#include <math.h>

static const double MIN_WINDOW_SECONDS = 0.05;
static const double MIN_WINDOW_BLOCKS = 2.5;
static const double MIN_LOSS_SECONDS = 0.002;
static const double MIN_LOSS_BLOCKS = 0.75;
static const double MAX_DRIFT = 0.002;
// A device that is this unsteady is used as it is.
static const int MAX_STARTING_WINDOWS = 10;

Counter counterCreate(double sampleRate, double blockFrames, bool hasServer) {
  return (Counter){.sampleRate = sampleRate,
                   .blockSeconds = blockFrames / sampleRate,
                   .hasServer = hasServer,
                   .windowStartSeconds = -INFINITY,
                   .earliestSeconds = INFINITY,
                   .earliestBeforeSeconds = INFINITY};
}

// Most devices lose whole blocks, so a loss that is nearly whole is taken to be.
static void skip(Counter *counter, double seconds) {
  double whole = counter->blockSeconds * round(seconds / counter->blockSeconds);
  bool isWhole =
      fabs(whole - seconds) < fmin(fmax(0.001, counter->blockSeconds / 8), counter->blockSeconds / 4);
  double lostSeconds = isWhole ? whole : seconds;
  counter->frame += llround(lostSeconds * counter->sampleRate);
  counter->originSeconds += seconds - lostSeconds;
  counter->earliestSeconds = counter->originSeconds;
}

// A late callback is no loss if those after it catch up. It is one if two windows go by and none does.
static void endWindow(Counter *counter, double windowSeconds) {
  double tolerance = fmax(MIN_LOSS_SECONDS, MIN_LOSS_BLOCKS * counter->blockSeconds);
  double earliest = fmin(counter->earliestSeconds, counter->earliestBeforeSeconds);
  double lateSeconds = earliest - counter->originSeconds;
  if (!counter->isSteady) {
    counter->isSteady = (counter->hasServer && earliest < INFINITY) ||
                        fabs(counter->earliestSeconds - counter->earliestBeforeSeconds) < tolerance ||
                        ++counter->windows > MAX_STARTING_WINDOWS;
    counter->originSeconds = counter->earliestSeconds;
  } else if (counter->hasServer) {
    counter->originSeconds = earliest;
  } else if (lateSeconds > tolerance) {
    skip(counter, lateSeconds);
  } else {
    counter->originSeconds += fmin(lateSeconds, MAX_DRIFT * windowSeconds);
  }
  counter->earliestBeforeSeconds = counter->earliestSeconds;
  counter->earliestSeconds = INFINITY;
}

void countByClock(Counter *counter, double nowSeconds) {
  double windowSeconds = fmax(MIN_WINDOW_SECONDS, MIN_WINDOW_BLOCKS * counter->blockSeconds);
  if (nowSeconds - counter->windowStartSeconds >= windowSeconds) {
    endWindow(counter, windowSeconds);
    counter->windowStartSeconds = nowSeconds;
  }
  double suggested = nowSeconds - (double)counter->frame / counter->sampleRate;
  counter->earliestSeconds = fmin(counter->earliestSeconds, suggested);
}

void countByServer(Counter *counter, uint32_t serverFrame) {
  if (counter->frame == 0) counter->serverOrigin = serverFrame;
  // PortAudio cuts a long period into several callbacks, and PipeWire may not count for a client with no
  // ports.
  if (serverFrame == counter->serverFrame) return;
  counter->serverFrame = serverFrame;
  int32_t lostFrames = (int32_t)(serverFrame - counter->serverOrigin - (uint32_t)counter->frame);
  if (lostFrames > 0) counter->frame += lostFrames;
  if (lostFrames < 0) counter->serverOrigin += (uint32_t)lostFrames;
}
