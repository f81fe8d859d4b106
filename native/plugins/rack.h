// The process's one plug-in, in as many copies as a strip's channels need.
#pragma once
#include "plugin.h"

// How the process ends when a plug-in misbehaves. engine/plugins/host-process.ts words them.
enum { STATUS_HUNG = 70, STATUS_NOT_FINITE, STATUS_PROCESS_ERROR };

typedef struct {
  const Format *format;
  Setup setup;
  Plugin *copies[MOST_CHANNELS];
  uint32_t copyCount, channelCount;
  bool isOpen;
} Rack;

extern Rack rack;

// Each of a block's channels is `stride` samples after the one before.
typedef struct {
  const float *input, *key;
  float *output;
  uint32_t keyChannelCount;
  size_t stride;
} Signals;

// `state` may be empty.
bool rackOpen(const Bytes *state);

// An empty state is the one that the plug-in had when it was new. Copies before `firstCopy` are left alone.
bool rackLoad(const Bytes *state, uint32_t firstCopy);
bool rackLoadPreset(const char *id);

// Does what the plug-in has asked the main thread for.
void rackServe(void);

// Keeps `process` from running meanwhile. For the formats, which need that to restart a plug-in.
void rackPause(void);
void rackResume(void);

// These are for the audio thread. A block gives the latency that its output has.
uint32_t rackProcess(const Signals *signals, const Transport *transport, const Midi *midi,
                     uint32_t midiCount);
void rackProcessSilence(void);
void rackReset(void);
