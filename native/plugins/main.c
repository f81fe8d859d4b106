// Runs one plug-in, or lists those of one file, for as long as the engine keeps its standard input open.
#include "audio.h"
#include "commands.h"
#include "loop.h"
#include "messages.h"
#include "platform.h"
#include "rack.h"

static Bytes command;
static _Atomic bool hasCommand;
static Bell *obeyed;

// On a thread of its own, so that the process ends with the engine even if a plug-in has hung the main
// thread.
static void readCommands(void) {
  for (Bytes next = {0};;) {
    uint32_t size;
    if (!readCommandBytes(&size, sizeof size)) endProcess(0);
    bytesReserve(&next, size);
    if (!readCommandBytes(next.data, next.size = size)) endProcess(0);
    bellWait(obeyed);
    Bytes spent = command;
    command = next;
    next = spent;
    hasCommand = true;
    wakeMainThread();
  }
}

static void sayIfNew(const char *type, uint32_t count, uint32_t *said) {
  if (count == *said) return;
  sayBegin(type);
  sayNumber("count", *said = count);
  sayEnd();
}

int main(void) {
  enum { LATENCY_CHECK_MS = 100 };
  platformStart();
  claimMainThread();
  obeyed = bellCreate();
  if (!obeyed || !startThread(readCommands)) return 1;
  bellRing(obeyed);
  for (uint32_t latencyFrames = 0, lateCount = 0;;) {
    bool isLive = rack.isOpen && rack.setup.isLive;
    loopTurn(isLive ? LATENCY_CHECK_MS : -1);
    if (hasCommand) {
      obey(&command);
      hasCommand = false;
      bellRing(obeyed);
    }
    if (!isLive) continue;
    rackServe();
    sayIfNew("latency", rack.copies[0]->latencyFrames, &latencyFrames);
    sayIfNew("late", audioLateCount(), &lateCount);
  }
}
