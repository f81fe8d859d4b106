#include "editor.h"

#include <math.h>
#include <stdatomic.h>

#include "audio.h"
#include "loop.h"
#include "messages.h"
#include "platform.h"
#include "rack.h"
#include "settings.h"
#include "state.h"
#include "window.h"

enum { TICK_MS = 16 };
// A gesture is over once nothing is held and nothing has moved for this long. Turns of a wheel then make one.
static const double QUIET_SECONDS = 0.25;
// A large state is asked for more rarely, so that it takes no more than this share of the time.
static const double POLL_SECONDS = 1, POLLING_SHARE = 0.02;

static _Atomic bool isOpen, isChanged, areValuesNew, isCloseWanted;
static _Atomic uint64_t wantedSize;
static bool isResizable, hasMoves, isVisited, isInDoubt;
static Size size;
static Change *changes;
// When the work under way is to be reported, or 0 if there is none.
static double settleSeconds;
static double takenSeconds, pollSeconds;

static void reportMoves(void) {
  uint32_t count = settingsTakeEdits(changes);
  for (uint32_t index = 0; index < count; index++) {
    sayBegin("moved");
    sayNumber("param", changes[index].param);
    sayNumber("value", changes[index].value);
    sayEnd();
    hasMoves = true;
    settleSeconds = clockSeconds() + QUIET_SECONDS;
  }
}

static bool takeState(void) {
  double start = takenSeconds = clockSeconds();
  bool differs = stateTake();
  pollSeconds = start + fmax(POLL_SECONDS, (clockSeconds() - start) / POLLING_SHARE);
  return differs;
}

static void reportState(bool hasNewValues) {
  if (hasNewValues || !hasMoves) stateShare();
  sayBegin("settled");
  sayFlag("hasNewValues", hasNewValues);
  sayState();
  sayEnd();
  hasMoves = isVisited = isInDoubt = false;
}

static void settle(void) {
  bool hasNewValues = atomic_exchange(&areValuesNew, false);
  if (hasNewValues) settingsRead(rack.format, rack.copies[0], true);
  if (takeState() || hasMoves) reportState(hasNewValues);
  settleSeconds = 0;
}

// Many plug-ins never say that their state has changed, so it is compared now and then. A difference proves
// nothing while the engine moves values that the state holds, or if the state is never twice the same.
static void pollState(void) {
  bool isStirred = rack.format->hasValuesInState && settingsChangeSeconds() > takenSeconds - QUIET_SECONDS;
  if (!takeState()) return;
  if (isStirred || takeState())
    isInDoubt = true;
  else
    reportState(false);
}

static void followSize(WindowNews news) {
  uint64_t wanted = atomic_exchange(&wantedSize, 0);
  if (wanted) {
    windowSetSize(size = (Size){(uint32_t)(wanted >> 32), (uint32_t)wanted}, isResizable);
  } else if (news.isResized && isResizable &&
             (news.size.width != size.width || news.size.height != size.height)) {
    size = news.size;
    rack.format->resizeEditor(rack.copies[0], &size);
    if (news.size.width != size.width || news.size.height != size.height) windowSetSize(size, true);
  }
}

static void tick(void *owner, int handle) {
  (void)owner, (void)handle;
  const Format *format = rack.format;
  uint32_t count = format->show ? settingsTakeForEditor(changes) : 0;
  for (uint32_t index = 0; index < count; index++)
    format->show(rack.copies[0], changes[index].param, changes[index].value);
  WindowNews news = windowTakeNews();
  isVisited |= news.isVisited;
  if (format->tickEditor) format->tickEditor(rack.copies[0]);
  followSize(news);
  reportMoves();
  if (atomic_exchange(&isChanged, false)) settleSeconds = clockSeconds() + QUIET_SECONDS;
  if (settleSeconds > 0 && clockSeconds() >= settleSeconds && !settingsAreTouched()) settle();
  if (settleSeconds == 0 && clockSeconds() >= pollSeconds) pollState();
  if (news.isClosed || isCloseWanted) editorClose();
}

bool editorOpen(const char *title) {
  Plugin *plugin = rack.copies[0];
  if (isOpen) {
    windowShow();
    return true;
  }
  if (!plugin->hasEditor) return fail("it has no editor for this system");
  void *parent = windowCreate(title);
  if (!parent) return false;
  if (!changes) changes = allocate(plugin->paramCount, sizeof *changes);
  isResizable = isVisited = isInDoubt = isCloseWanted = false;
  size = (Size){0, 0};
  fail("its editor refuses to open");
  if (!rack.format->openEditor(plugin, parent, &size, &isResizable)) {
    windowDestroy();
    return false;
  }
  isResizable &= rack.format->resizeEditor != NULL;
  if (size.width > 0 && size.height > 0)
    windowSetSize(size, isResizable);
  else if (wantedSize)
    followSize((WindowNews){0});
  else
    windowSetSize(size, isResizable);
  for (uint32_t param = 0; rack.format->show && param < plugin->paramCount; param++)
    rack.format->show(plugin, param, settingsValue(param));
  windowShow();
  takeState();
  editorForgetChanges();
  audioKeepRunning(isOpen = true);
  loopAddTimer(TICK_MS, tick, NULL);
  return true;
}

void editorClose(void) {
  if (!isOpen) return;
  loopRemove(tick, NULL, -1);
  reportMoves();
  if (isChanged || settleSeconds > 0)
    settle();
  else
    pollState();
  if (isInDoubt && isVisited) reportState(false);
  for (uint32_t param = 0; param < rack.copies[0]->paramCount; param++) settingsTouch(param, false);
  audioKeepRunning(isOpen = false);
  rack.format->closeEditor(rack.copies[0]);
  windowDestroy();
  sayBegin("closed");
  sayEnd();
}

bool editorIsOpen(void) {
  return isOpen;
}

void editorForgetChanges(void) {
  isChanged = areValuesNew = false;
  takenSeconds = clockSeconds();
}

void editorRequestSize(Size wanted) {
  if (wanted.width > 0 && wanted.height > 0) wantedSize = (uint64_t)wanted.width << 32 | wanted.height;
}

void editorRequestClose(void) {
  isCloseWanted = true;
}

void editorNoteChange(bool hasNewValues) {
  if (hasNewValues) areValuesNew = true;
  isChanged = true;
}
