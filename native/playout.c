#include "playout.h"

#include <string.h>

#include "protocol.h"

static int64_t least(int64_t first, int64_t second) {
  return first < second ? first : second;
}

uint32_t playoutRead(Playout *playout, int64_t frame, float *output, int64_t frames) {
  size_t frameBytes = sizeof(float) * (size_t)playout->channels;
  int64_t lateFrames = 0;
  memset(output, 0, frameBytes * (size_t)frames);
  for (Stamp stamp; ringPeek(&playout->ring, 0, &stamp, sizeof stamp);) {
    int64_t start = (int64_t)stamp.frame + playout->doneFrames;
    int64_t left = (int64_t)stamp.frames - playout->doneFrames;
    if (start >= frame + frames) break;
    int64_t count = least(left, (start < frame ? frame : frame + frames) - start);
    if (start < frame) {
      lateFrames += count;
    } else {
      ringPeek(&playout->ring, sizeof stamp + frameBytes * (size_t)playout->doneFrames,
               output + (start - frame) * playout->channels, frameBytes * (size_t)count);
    }
    playout->doneFrames = count == left ? 0 : playout->doneFrames + count;
    if (count == left) ringSkip(&playout->ring, sizeof stamp + frameBytes * (size_t)stamp.frames);
  }
  return (uint32_t)lateFrames;
}
