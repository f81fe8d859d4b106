// The sound driver: wavedesk-driver ADDRESS LIBRARY...
// It lists PortAudio's devices to the engine that connects, and then runs the streams that it is told to.
// It ends when the engine or its standard input closes. Choosing devices, converting rates and wording errors
// are left to the engine.
#include <stdio.h>
#include <stdlib.h>

#include "library.h"
#include "monitor.h"
#include "outbox.h"
#include "ring.h"
#include "stream.h"
#include "system.h"

enum { RECEIVER_PRIORITY = 4, WAITING_COMMANDS = 64 };
static const double LEAVING_SECONDS = 1;

// Opening a device can take seconds, so the main thread does it while the receiver goes on passing output.
typedef struct {
  uint32_t type;
  OpenCommand open;
} Command;

static Ring commands;
static Bell *commandBell;
static _Atomic bool isLeaving;

// JACK holds up all its clients for one that vanishes, so the main thread may say goodbye. It gets only a
// moment, since a dead sound server can block it for good.
static void leave(void) {
  isLeaving = true;
  bellRing(commandBell);
  for (double end = clockSeconds() + LEAVING_SECONDS; clockSeconds() < end;) sleepBriefly();
  _Exit(0);
}

static void watchParent(void) {
  while (getchar() != EOF) continue;
  leave();
}

static void runReceiver(void) {
  static union {
    OpenCommand open;
    Route routes[MAX_COMMAND_BYTES / sizeof(Route) + 1];
  } body;
  askForRealTime(RECEIVER_PRIORITY);
  for (Header header; receiveBytes(&header, sizeof header);) {
    if (header.bytes > MAX_COMMAND_BYTES || !receiveBytes(&body, header.bytes)) break;
    if (header.type == PACKET_OUTPUT) {
      streamQueueOutput(&body, header.bytes);
    } else if (header.type == PACKET_MONITOR) {
      monitorSetRoutes(body.routes, header.bytes / sizeof(Route));
    } else {
      Command command = {header.type, body.open};
      while (!ringWrite(&commands, &command, sizeof command, NULL, 0)) sleepBriefly();
      bellRing(commandBell);
    }
  }
  leave();
}

static void sayDevices(void) {
  say("{\"type\":\"devices\",\"devices\":[");
  for (PaDeviceIndex index = 0; index < pa.GetDeviceCount(); index++) {
    const PaDeviceInfo *device = pa.GetDeviceInfo(index);
    const PaHostApiInfo *api = pa.GetHostApiInfo(device->hostApi);
    say("%s{\"index\":%d,\"name\":", index > 0 ? "," : "", index);
    sayQuoted(device->name);
    say(",\"hostApi\":");
    sayQuoted(api->name);
    say(",\"inputChannels\":%d,\"outputChannels\":%d,\"defaultSampleRate\":%.0f,", device->maxInputChannels,
        device->maxOutputChannels, device->defaultSampleRate);
    say("\"isDefaultInput\":%s,", api->defaultInputDevice == index ? "true" : "false");
    say("\"isDefaultOutput\":%s}", api->defaultOutputDevice == index ? "true" : "false");
  }
  say("]}");
}

int main(int argc, char **argv) {
  if (argc < 3) return 2;
  commandBell = bellCreate();
  if (!commandBell || !ringAllocate(&commands, WAITING_COMMANDS * sizeof(Command))) return 1;
  if (!startThread(watchParent) || !acceptEngine(argv[1]) || !outboxStart() || !startThread(runReceiver))
    return 1;

  const char *problem = loadPortAudio(argv + 2, argc - 2);
  if (problem) {
    say("{\"type\":\"failed\",\"problem\":");
    sayQuoted(problem);
    say("}");
  } else {
    sayDevices();
  }
  postMessage();

  for (; !isLeaving; bellWait(commandBell)) {
    for (Command command; !problem && ringPeek(&commands, 0, &command, sizeof command);) {
      ringSkip(&commands, sizeof command);
      if (command.type == PACKET_OPEN) streamOpen(&command.open);
      if (command.type == PACKET_CLOSE) streamClose(SECOND_STREAM);
    }
  }
  if (!problem) unloadPortAudio();
  _Exit(0);
}
