// The audio thread, and the guard that watches it. engine/effects/plugin/packet.ts has the other end's
// layout.
#pragma once
#include "plugin.h"

// Then come a Transport for each block, each channel of the input, each of the key, and the events.
typedef struct {
  uint32_t blockCount, keyChannelCount, eventCount, isReset;
} Request;

// Values are in order of frame among themselves, and so is MIDI. Frames count from the request's start.
typedef struct {
  uint32_t frame;
  // A parameter's index, or MIDI_EVENT.
  int32_t param;
  // For MIDI, the three bytes as one number with the status lowest.
  double value;
} Event;

// A reply has one latency for each block, and then each channel of the output.
enum { MIDI_EVENT = -1, LATE_BLOCK = -1 };

bool audioStart(const char *address);

// While this is on, the plug-in is run on silence if the engine sleeps: an editor is dead without that.
void audioKeepRunning(bool isOn);

// How many requests were answered without the plug-in, because it took too long.
uint32_t audioLateCount(void);

// Numbers too small for a float's full precision count as zero on this thread, and so cost no time.
void flushDenormals(void);
