#include "loop.h"

#include <math.h>
#include <stdatomic.h>

#include "platform.h"

// Some editors ask for a timer of 1 ms.
enum { LEAST_PERIOD_MS = 10 };

typedef struct {
  Callback callback;
  void *owner;
  int handle;
  // 0 for a descriptor.
  double periodSeconds, dueSeconds;
} Watch;

static Watch watches[MOST_WATCHES];
static _Thread_local bool isMain;
static _Atomic(Function) errand;
static Bell *errandDone;

static int add(Watch watch) {
  for (int index = 0; index < MOST_WATCHES; index++) {
    if (watches[index].callback) continue;
    if (watch.periodSeconds > 0) watch.handle = index;
    watches[index] = watch;
    return watch.handle;
  }
  return -1;
}

int loopAddTimer(uint32_t periodMs, Callback callback, void *owner) {
  double seconds = fmax(periodMs, LEAST_PERIOD_MS) / 1000;
  return add((Watch){callback, owner, 0, seconds, clockSeconds() + seconds});
}

int loopAddDescriptor(int descriptor, Callback callback, void *owner) {
  return add((Watch){callback, owner, descriptor, 0, 0});
}

void loopRemove(Callback callback, const void *owner, int handle) {
  for (Watch *watch = watches; watch < watches + MOST_WATCHES; watch++)
    if (watch->callback == callback && watch->owner == owner && (handle < 0 || watch->handle == handle))
      watch->callback = NULL;
}

void loopTurn(int mostMs) {
  int descriptors[MOST_WATCHES];
  bool areReady[MOST_WATCHES] = {0};
  size_t count = 0;
  for (size_t index = 0; index < MOST_WATCHES; index++) {
    const Watch *watch = &watches[index];
    descriptors[index] = watch->callback && watch->periodSeconds == 0 ? watch->handle : -1;
    if (descriptors[index] >= 0) count = index + 1;
    if (!watch->callback || watch->periodSeconds == 0) continue;
    int ms = (int)fmax(0, ceil(1000 * (watch->dueSeconds - clockSeconds())));
    if (mostMs < 0 || ms < mostMs) mostMs = ms;
  }
  waitOnMainThread(mostMs, descriptors, areReady, count);

  Function work = atomic_exchange(&errand, NULL);
  if (work) {
    work();
    bellRing(errandDone);
  }
  double now = clockSeconds();
  for (size_t index = 0; index < MOST_WATCHES; index++) {
    Watch *watch = &watches[index];
    if (!watch->callback || !(watch->periodSeconds > 0 ? now >= watch->dueSeconds : areReady[index]))
      continue;
    watch->dueSeconds = now + watch->periodSeconds;
    watch->callback(watch->owner, watch->handle);
  }
}

bool isMainThread(void) {
  return isMain;
}

void claimMainThread(void) {
  isMain = true;
  errandDone = bellCreate();
}

void runOnMainThread(void (*work)(void)) {
  if (isMain) {
    work();
    return;
  }
  errand = work;
  wakeMainThread();
  bellWait(errandDone);
}
