// Counts a stream's frames, lost ones too. PortAudio's flags cannot: WASAPI never sets them, Core Audio sets
// them as a stream starts, and none says how much was lost.
#pragma once
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  double sampleRate;
  double blockSeconds;
  bool hasServer;        // JACK counts for itself. There, lateness alone is no loss.
  bool isSteady;         // Until then the device is filling its buffers, and nothing should be passed on.
  int64_t frame;         // The first frame of the present callback. The caller adds each block.
  double originSeconds;  // When the callback of frame 0 was due.
  // Each callback suggests an origin. One that is held up suggests a later one, so a window's earliest
  // counts.
  double windowStartSeconds, earliestSeconds, earliestBeforeSeconds;
  int windows;
  uint32_t serverOrigin, serverFrame;
} Counter;

Counter counterCreate(double sampleRate, double blockFrames, bool hasServer);

// Call these at the start of each callback, the first only with a server. They move `frame` past anything
// that was lost.
void countByServer(Counter *counter, uint32_t serverFrame);
void countByClock(Counter *counter, double nowSeconds);
