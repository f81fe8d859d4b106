// What a CLAP plug-in can ask of its host.
#include <string.h>

#include "../editor.h"
#include "../loop.h"
#include "../platform.h"
#include "clap.h"

_Thread_local bool isClapAudioThread;

static void askForService(ClapHost *host, _Atomic bool *flag) {
  *flag = ((Clap *)host->data)->base.wantsService = true;
  if (!isClapAudioThread) wakeMainThread();
}

static void requestRestart(ClapHost *host) {
  askForService(host, &((Clap *)host->data)->wantsRestart);
}

static void requestCallback(ClapHost *host) {
  askForService(host, &((Clap *)host->data)->wantsCallback);
}

// For requests that are met anyway: the plug-in is always processed, and its tail is always read.
static void ignore(ClapHost *host) {
  (void)host;
}

static bool refuse(ClapHost *host) {
  (void)host;
  return false;
}

void clapReadLatency(Clap *clap) {
  const ClapDuration *latency = clap->plugin->extension(clap->plugin, "clap.latency");
  clap->base.latencyFrames = latency ? latency->frames(clap->plugin) : 0;
}

static void onLatencyChange(ClapHost *host) {
  Clap *clap = host->data;
  if (clap->isActive) clapReadLatency(clap);
}

static void onRescan(ClapHost *host, uint32_t flags) {
  Clap *clap = host->data;
  // The old cookies are void now, and a plug-in must cope with none.
  for (uint32_t index = 0; flags & CLAP_RESCAN_ALL && index < clap->base.paramCount; index++)
    clap->base.params[index].cookie = NULL;
  if (clap->base.isFirst && flags & (CLAP_RESCAN_VALUES | CLAP_RESCAN_ALL)) editorNoteChange(true);
}

static void onClear(ClapHost *host, uint32_t param, uint32_t flags) {
  (void)host, (void)param, (void)flags;
}

static void onDirty(ClapHost *host) {
  if (((Clap *)host->data)->base.isFirst) editorNoteChange(false);
}

static bool isOnMainThread(ClapHost *host) {
  (void)host;
  return isMainThread() && !isClapAudioThread;
}

static bool isOnAudioThread(ClapHost *host) {
  (void)host;
  return isClapAudioThread;
}

static void onTimer(void *owner, int handle) {
  ClapPlugin *plugin = ((Clap *)owner)->plugin;
  const ClapTimers *timers = plugin->extension(plugin, "clap.timer-support");
  if (timers) timers->onTimer(plugin, (uint32_t)handle);
}

static bool addTimer(ClapHost *host, uint32_t periodMs, uint32_t *id) {
  int handle = loopAddTimer(periodMs, onTimer, host->data);
  *id = (uint32_t)handle;
  return handle >= 0;
}

static bool removeTimer(ClapHost *host, uint32_t id) {
  if (id < MOST_WATCHES) loopRemove(onTimer, host->data, (int)id);
  return id < MOST_WATCHES;
}

enum { READABLE = 1 };

static void onReadable(void *owner, int descriptor) {
  ClapPlugin *plugin = ((Clap *)owner)->plugin;
  const ClapDescriptors *descriptors = plugin->extension(plugin, "clap.posix-fd-support");
  if (descriptors) descriptors->onReady(plugin, descriptor, READABLE);
}

static bool removeDescriptor(ClapHost *host, int descriptor) {
  loopRemove(onReadable, host->data, descriptor);
  return true;
}

static bool watchDescriptor(ClapHost *host, int descriptor, uint32_t flags) {
  removeDescriptor(host, descriptor);
  return flags & READABLE && loopAddDescriptor(descriptor, onReadable, host->data) >= 0;
}

static bool requestSize(ClapHost *host, uint32_t width, uint32_t height) {
  (void)host;
  editorRequestSize((Size){width, height});
  return true;
}

static void onClosed(ClapHost *host, bool wasDestroyed) {
  (void)host, (void)wasDestroyed;
  editorRequestClose();
}

static const void *extension(ClapHost *host, const char *id) {
  (void)host;
  // Each extension is a row of functions.
  static const struct {
    const char *id;
    Function functions[5];
  } EXTENSIONS[] = {
      {"clap.latency", {(Function)onLatencyChange}},
      {"clap.tail", {(Function)ignore}},
      {"clap.params", {(Function)onRescan, (Function)onClear, (Function)ignore}},
      {"clap.state", {(Function)onDirty}},
      {"clap.thread-check", {(Function)isOnMainThread, (Function)isOnAudioThread}},
      {"clap.timer-support", {(Function)addTimer, (Function)removeTimer}},
      {"clap.posix-fd-support",
       {(Function)watchDescriptor, (Function)watchDescriptor, (Function)removeDescriptor}},
      {"clap.gui",
       {(Function)ignore, (Function)requestSize, (Function)refuse, (Function)refuse, (Function)onClosed}},
  };
  for (size_t index = 0; index < sizeof EXTENSIONS / sizeof *EXTENSIONS; index++)
    if (strcmp(EXTENSIONS[index].id, id) == 0) return EXTENSIONS[index].functions;
  return NULL;
}

struct ClapHost clapHostFor(Clap *clap) {
  return (struct ClapHost){{1, 1, 0}, clap,      "Wavedesk",     "Wavedesk", "",
                           "1",       extension, requestRestart, ignore,     requestCallback};
}
