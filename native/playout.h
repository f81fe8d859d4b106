// Plays, from a ring of stamped output, whatever is meant for the present frames.
#pragma once
#include "ring.h"

typedef struct {
  Ring ring;  // Each entry is a Stamp and its samples. Stamps never go back.
  int channels;
  int64_t doneFrames;  // Of the first entry.
} Playout;

// Callback: fills `output`, with silence where nothing is stamped. Returns how many frames came too late.
uint32_t playoutRead(Playout *playout, int64_t frame, float *output, int64_t frames);
