// LV2 has no way to state a tail, and many plug-ins of the other formats state none. So one is listened for.
#include "probe.h"

#include <math.h>

#include "audio.h"
#include "messages.h"
#include "platform.h"
#include "rack.h"

static const double FLOOR_SECONDS = 0.1, BURST_SECONDS = 0.25, MOST_TAIL_SECONDS = 30;
static const float BURST_PEAK = 0.25f;
// 90 dB under full scale.
static const float SILENT_PEAK = 3.2e-5f;

static float *input, *output;
static Transport transport;
static uint32_t latencyFrames;

// Runs one block of noise, and gives the output's peak.
static float run(float level, const Midi *note) {
  static uint32_t seed = 1;
  size_t frames = rack.setup.blockFrames, samples = frames * rack.channelCount;
  for (size_t index = 0; index < samples; index++) {
    seed = seed * 1664525 + 1013904223;
    input[index] = level * ((float)(seed >> 8) / (1 << 23) - 1);
  }
  latencyFrames = rackProcess(&(Signals){input, input, output, 0, frames}, &transport, note, note != NULL);
  transport.frame += (double)frames;
  transport.beat = transport.frame / rack.setup.sampleRate * transport.bpm / 60;
  transport.bar = floor(transport.beat / 4);
  transport.barStartBeat = 4 * transport.bar;
  float peak = 0;
  for (size_t index = 0; index < samples; index++)
    if (fabsf(output[index]) > peak) peak = fabsf(output[index]);
  if ((uint32_t)transport.frame % 16384 == 0) writePulse();
  return peak;
}

static double measureTail(double quietSeconds) {
  double rate = rack.setup.sampleRate;
  // What a plug-in gives from silence, such as hum, is no tail.
  float threshold = SILENT_PEAK;
  while (transport.frame < FLOOR_SECONDS * rate) threshold = fmaxf(threshold, 2 * run(0, NULL));
  run(BURST_PEAK, &(Midi){0, {0x90, 60, 100}});
  while (transport.frame < (FLOOR_SECONDS + BURST_SECONDS) * rate) run(BURST_PEAK, NULL);
  double end = transport.frame + latencyFrames, lastSound = end;
  for (const Midi *release = &(Midi){0, {0x80, 60, 64}}; transport.frame < lastSound + quietSeconds * rate;) {
    if (run(0, release) > threshold) lastSound = fmax(lastSound, transport.frame);
    release = NULL;
    if (lastSound - end >= MOST_TAIL_SECONDS * rate) return MOST_TAIL_SECONDS * rate;
  }
  // The block in which the input ends is no sign of ringing.
  return lastSound - end < rack.setup.blockFrames && latencyFrames % rack.setup.blockFrames ? 0
                                                                                            : lastSound - end;
}

void probe(double bpm, double quietSeconds) {
  input = allocate(rack.setup.blockFrames * rack.channelCount, sizeof(float));
  output = allocate(rack.setup.blockFrames * rack.channelCount, sizeof(float));
  transport = (Transport){.bpm = bpm, .beatsPerBar = 4, .beatUnit = 4, .isPlaying = 1};
  flushDenormals();
  run(0, NULL);
  bool needsPriming = rack.copies[0]->hasRestarted;
  double stated = rack.copies[0]->tailFrames;
  bool isStated = stated > 0 && stated < INT32_MAX;
  double tailFrames = isStated ? stated : measureTail(quietSeconds);
  run(0, NULL);
  sayBegin("reply");
  sayNumber("latencyFrames", latencyFrames);
  sayFlag("needsPriming", needsPriming);
  sayNumber("tailFrames", tailFrames);
  sayEnd();
}
