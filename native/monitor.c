#include "monitor.h"

#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>

static const double FADE_SECONDS = 0.01;

typedef struct {
  _Atomic float wanted;
  float heard, goal, step;
} Gain;

static Gain gains[MAX_CHANNELS][MAX_CHANNELS];

static bool isChannel(float number) {
  return number >= 0 && number < (float)MAX_CHANNELS;
}

void monitorSetRoutes(const Route *routes, size_t count) {
  float sums[MAX_CHANNELS][MAX_CHANNELS] = {{0}};
  for (const Route *route = routes; route < routes + count; route++) {
    if (isChannel(route->input) && isChannel(route->output) && isfinite(route->gain))
      sums[(int)route->input][(int)route->output] += route->gain;
  }
  for (int from = 0; from < MAX_CHANNELS; from++) {
    for (int to = 0; to < MAX_CHANNELS; to++)
      atomic_store_explicit(&gains[from][to].wanted, sums[from][to], memory_order_relaxed);
  }
}

void monitorMix(const float *input, int inputChannels, float *output, int outputChannels, int frames,
                double sampleRate) {
  for (int from = 0; from < inputChannels; from++) {
    for (int to = 0; to < outputChannels; to++) {
      Gain *gain = &gains[from][to];
      float goal = atomic_load_explicit(&gain->wanted, memory_order_relaxed);
      if (goal != gain->goal) gain->step = (float)(fabsf(goal - gain->heard) / (FADE_SECONDS * sampleRate));
      gain->goal = goal;
      if (goal == 0 && gain->heard == 0) continue;
      for (int frame = 0; frame < frames; frame++) {
        if (gain->heard < goal) gain->heard = fminf(goal, gain->heard + gain->step);
        if (gain->heard > goal) gain->heard = fmaxf(goal, gain->heard - gain->step);
        float sample = input[frame * inputChannels + from];
        if (isfinite(sample)) output[frame * outputChannels + to] += gain->heard * sample;
      }
    }
  }
}
