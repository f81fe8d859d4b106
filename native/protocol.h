// The packets on the socket, in the machine's byte order. engine/devices/link.ts is the other end.
#pragma once
#include <stdint.h>

enum { MAX_CHANNELS = 64, MAX_COMMAND_BYTES = 1 << 17 };

// The main stream is the output, or on JACK both directions. The second is an input that comes and goes.
enum { MAIN_STREAM, SECOND_STREAM, STREAM_COUNT };

// From the driver. A block's type is the number of its stream, and a message is JSON.
enum { PACKET_MESSAGE = STREAM_COUNT };

// To the driver.
enum { PACKET_OPEN, PACKET_CLOSE, PACKET_OUTPUT, PACKET_MONITOR };

typedef struct {
  uint32_t type;
  uint32_t bytes;  // Of what follows.
} Header;

// One callback. Its interleaved input follows.
typedef struct {
  double frame;          // It jumps over frames that were lost.
  double originSeconds;  // When the callback of frame 0 was due, at the device's present pace.
  double inputLatencySeconds;
  double outputLatencySeconds;
  uint32_t frames;
  uint32_t lateFrames;  // Of output that came after its time, since the block before.
} Block;

typedef struct {
  double stream;
  double inputDevice;
  double outputDevice;
  double inputChannels;
  double outputChannels;
  double sampleRate;
  double blockFrames;
  double backlogBytes;  // How much may wait for an engine that is not reading.
  double slackSeconds;  // How much later than due a block of input may come, and still be monitored.
} OpenCommand;

// Interleaved output follows.
typedef struct {
  double frame;
  double frames;
} Stamp;

// A monitor packet is a list of these.
typedef struct {
  float input;
  float output;
  float gain;
} Route;
