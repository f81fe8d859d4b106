// CLAP plug-ins whose output is known, and some that misbehave. All are mono, and have one parameter and a
// gain. With AT_LOAD defined as a statement, the whole file misbehaves as it is loaded.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "plugins/clap/abi.h"

#ifndef AT_LOAD
#define AT_LOAD
#endif

enum {
  CRASH,
  HANG,
  NOT_A_NUMBER,
  SLOW,
  LATENCY,
  ECHO,
  KEY,
  TRANSPORT,
  NOTES,
  BLOCKS,
  CRASH_WHEN_MADE,
  KINDS
};
enum { AMOUNT, GAIN, LINE_FRAMES = 1 << 17 };

static const char *const NAMES[] = {"crash", "hang",      "nan",   "slow",   "latency",        "echo",
                                    "key",   "transport", "notes", "blocks", "crash-when-made"};

typedef struct {
  struct ClapPlugin plugin;
  ClapHost *host;
  int kind;
  // Only the state can set `offset`, which is added to the output.
  struct {
    double values[2], offset;
  } state;
  uint32_t latency, written;
  float line[LINE_FRAMES], level;
} Test;

static void stall(long ms) {
  for (long waited = 0; ms < 0 || waited < ms; waited += 100) usleep(100000);
}

static void crash(void) {
  volatile int *volatile nowhere = NULL;
  *nowhere = 0;
}

static float sampleOf(Test *test, const ClapProcess *process, uint32_t frame) {
  const ClapTransport *at = process->transport;
  double amount = test->state.values[AMOUNT], one = 1u << 31;
  float input = test->kind == NOTES ? 0 : process->inputs[0].channels[0][frame];
  test->line[test->written++ % LINE_FRAMES] = input;
  uint32_t delay = test->kind == ECHO ? (uint32_t)amount : test->latency;
  float delayed = test->line[(test->written - 1 - delay) % LINE_FRAMES];
  const double facts[] = {(double)at->beats / one, at->bpm, at->bar, at->beatsPerBar, at->flags >> 4 & 1};
  switch (test->kind) {
    case NOT_A_NUMBER:
      return amount > 0 ? NAN : input;
    case ECHO:
      return input + delayed / 2;
    case KEY:
      return process->inputs[1].channels[0][frame];
    case TRANSPORT:
      return frame < 5 ? (float)(facts[frame] / 256) : 0;
    case NOTES:
      return test->level;
    case BLOCKS:
      return (float)frame / 4096;
    default:
      return delayed;
  }
}

static int32_t run(ClapPlugin *plugin, const ClapProcess *process) {
  Test *test = plugin->data;
  uint32_t next = 0, count = process->inputEvents->count(process->inputEvents);
  for (uint32_t frame = 0; frame < process->frames; frame++) {
    for (const ClapEvent *event;
         next < count && (event = process->inputEvents->get(process->inputEvents, next))->time <= frame;
         next++) {
      const ClapValue *value = (const void *)event;
      const ClapNote *note = (const void *)event;
      if (event->type == CLAP_VALUE) test->state.values[value->param] = value->value;
      if (event->type <= CLAP_NOTE_OFF) test->level = event->type == CLAP_NOTE_ON ? note->key / 128.0f : 0;
    }
    double sample = sampleOf(test, process, frame) * test->state.values[GAIN] + test->state.offset;
    process->outputs[0].channels[0][frame] = (float)sample;
  }
  double amount = test->state.values[AMOUNT];
  if (test->kind == CRASH && amount > 0) crash();
  if (test->kind == HANG && amount > 0) stall(-1);
  if (test->kind == SLOW && amount > 0) stall((long)amount), test->state.values[AMOUNT] = 0;
  if (test->kind == LATENCY && amount != test->latency) test->host->requestRestart(test->host);
  return 1;
}

// A key stays down, as in some real instruments. The line keeps its audio when only the latency changes, so
// that a host which compensates gives back the input.
static bool activate(ClapPlugin *plugin, double sampleRate, uint32_t least, uint32_t most) {
  Test *test = plugin->data;
  uint32_t latency = test->kind == LATENCY ? (uint32_t)test->state.values[AMOUNT] : 0;
  if (latency == test->latency) memset(test->line, 0, sizeof test->line);
  test->latency = latency;
  return sampleRate > 0 && least == most;
}

static uint32_t getLatency(ClapPlugin *plugin) {
  return ((Test *)plugin->data)->latency;
}

static uint32_t countAudioPorts(ClapPlugin *plugin, bool isInput) {
  int kind = ((Test *)plugin->data)->kind;
  return !isInput ? 1 : kind == KEY ? 2 : kind != NOTES;
}

static bool getAudioPort(ClapPlugin *plugin, uint32_t index, bool isInput, void *port) {
  *(ClapAudioPort *)port = (ClapAudioPort){.id = index, .flags = index == 0, .channelCount = 1};
  return index < countAudioPorts(plugin, isInput);
}

static uint32_t countNotePorts(ClapPlugin *plugin, bool isInput) {
  return isInput && ((Test *)plugin->data)->kind == NOTES;
}

static bool getNotePort(ClapPlugin *plugin, uint32_t index, bool isInput, void *port) {
  *(ClapNotePort *)port = (ClapNotePort){.dialects = CLAP_OWN_DIALECT};
  return index < countNotePorts(plugin, isInput);
}

static uint32_t countParams(ClapPlugin *plugin) {
  return plugin ? 2 : 0;
}

static bool describeParam(ClapPlugin *plugin, uint32_t index, ClapParam *param) {
  *param = index == AMOUNT ? (ClapParam){.id = AMOUNT, .flags = CLAP_STEPPED, .name = "Amount", .max = 100000}
                           : (ClapParam){.id = GAIN, .name = "Gain <b>\"é\"</b>", .max = 2, .initial = 1};
  return index < countParams(plugin);
}

static bool getValue(ClapPlugin *plugin, uint32_t id, double *value) {
  *value = ((Test *)plugin->data)->state.values[id];
  return true;
}

static bool toText(ClapPlugin *plugin, uint32_t id, double value, char *text, uint32_t size) {
  return plugin &&
         snprintf(text, size, id == GAIN ? "%.0f pct" : "%.0f", id == GAIN ? 100 * value : value) > 0;
}

static bool fromText(ClapPlugin *plugin, uint32_t id, const char *text, double *value) {
  *value = atof(text) / 100;
  return plugin && id == GAIN && strstr(text, "pct");
}

static bool transferState(ClapPlugin *plugin, const ClapStream *stream) {
  Test *test = plugin->data;
  return stream->transfer(stream, &test->state, sizeof test->state) == sizeof test->state;
}

static bool agree(ClapPlugin *plugin) {
  return plugin;
}

static void rest(ClapPlugin *plugin) {
  (void)plugin;
}

// An editor that draws nothing. Once it has run for a while it changes the state, and does not say so.
static void onTimer(ClapPlugin *plugin, uint32_t id) {
  (void)id;
  ((Test *)plugin->data)->state.offset = 0.25;
}

static bool makeEditor(ClapPlugin *plugin, const char *api, bool isFloating) {
  return plugin && api && !isFloating;
}

static bool getSize(ClapPlugin *plugin, uint32_t *width, uint32_t *height) {
  *width = 321, *height = 123;
  return plugin;
}

static bool setSize(ClapPlugin *plugin, uint32_t width, uint32_t height) {
  return plugin && width == 321 && height == 123;
}

static bool setParent(ClapPlugin *plugin, const ClapWindow *window) {
  ClapHost *host = ((Test *)plugin->data)->host;
  bool (*const *timers)(ClapHost *, uint32_t, uint32_t *) = host->extension(host, "clap.timer-support");
  uint32_t id;
  return window->handle && timers[0](host, 100, &id);
}

static const void *extension(ClapPlugin *plugin, const char *id) {
  static const ClapPorts AUDIO = {countAudioPorts, getAudioPort}, NOTE = {countNotePorts, getNotePort};
  static const ClapParams PARAMS = {countParams, describeParam, getValue, toText, fromText, NULL};
  static const ClapState STATE = {transferState, transferState};
  static const ClapDuration DELAY = {getLatency};
  static const ClapTimers TIMERS = {onTimer};
  static const ClapGui GUI = {.supports = makeEditor,
                              .create = makeEditor,
                              .destroy = rest,
                              .size = getSize,
                              .canResize = agree,
                              .setParent = setParent,
                              .show = agree,
                              .hide = agree,
                              .adjustSize = getSize,
                              .setSize = setSize};
  const char *const ids[] = {"clap.audio-ports", "clap.note-ports",    "clap.params", "clap.state",
                             "clap.latency",     "clap.timer-support", "clap.gui"};
  const void *const extensions[] = {&AUDIO, &NOTE, &PARAMS, &STATE, &DELAY, &TIMERS, &GUI};
  for (size_t index = 0; plugin && index < sizeof ids / sizeof *ids; index++)
    if (strcmp(id, ids[index]) == 0) return extensions[index];
  return NULL;
}

static uint32_t countKinds(ClapFactory *factory) {
  return factory ? KINDS : 0;
}

static const ClapDescriptor *describe(ClapFactory *factory, uint32_t index) {
  static ClapDescriptor descriptors[KINDS];
  descriptors[index] = (ClapDescriptor){
      .version = {1, 1, 0}, .id = NAMES[index], .name = NAMES[index], .vendor = "Tests \033[31m"};
  return factory ? &descriptors[index] : NULL;
}

static ClapPlugin *create(ClapFactory *factory, ClapHost *host, const char *id) {
  Test *test = calloc(1, sizeof *test);
  while (strcmp(NAMES[test->kind], id) != 0) test->kind++;
  if (test->kind == CRASH_WHEN_MADE) crash();
  puts("What a plug-in prints must not reach the engine.");
  fflush(stdout);
  test->plugin = (struct ClapPlugin){describe(factory, (uint32_t)test->kind),
                                     test,
                                     agree,
                                     rest,
                                     activate,
                                     rest,
                                     agree,
                                     rest,
                                     rest,
                                     run,
                                     extension,
                                     rest};
  test->host = host;
  test->state.values[GAIN] = 1;
  return &test->plugin;
}

static bool load(const char *path) {
  AT_LOAD;
  return path;
}

static const void *getFactory(const char *id) {
  static ClapFactory FACTORY = {countKinds, describe, create};
  return strcmp(id, "clap.plugin-factory") == 0 ? &FACTORY : NULL;
}

#ifdef _WIN32
__declspec(dllexport)
#endif
    const ClapEntry clap_entry = {{1, 1, 0}, load, NULL, getFactory};
