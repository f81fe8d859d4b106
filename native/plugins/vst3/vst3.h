#pragma once
#include "../platform.h"
#include "../plugin.h"
#include "abi.h"

// The start of each object that the host gives to a plug-in.
typedef struct {
  const Function *methods;
} Object;

enum { MOST_POINTS = 16, MOST_QUEUES = 256 };
static const uint32_t NO_PARAM = UINT32_MAX;

// One parameter's changes within a block.
typedef struct {
  Object object;
  uint32_t id;
  int32_t count, frames[MOST_POINTS];
  double values[MOST_POINTS];
} Queue;

typedef struct {
  Object object;
  Queue *queues;
  int32_t count, capacity;
} Changes;

typedef struct {
  Object object;
  VstEvent *events;
  int32_t count;
} Events;

typedef struct Vst3 Vst3;

typedef struct {
  Object object;
  Vst3 *owner;
} Handler;

struct Vst3 {
  Plugin base;
  Component *component;
  Processor *processor;
  Controller *controller;
  View *view;
  Handler handler;
  ProcessData data;
  Changes inputChanges, outputChanges;
  Events inputEvents, outputEvents;
  // The parameter that stands for each MIDI controller, or NO_PARAM.
  uint32_t controllers[16][VST_CONTROLLERS];
  int64_t steadyFrame;
  bool isProcessing;
  // Guards `reports`: the processor's own values, such as meters, on their way to the editor.
  Lock *lock;
  Changes reports;
};

// objects.c: for objects that outlive the plug-in's use of them, and so count no references.
uint32_t keepObject(void *self);
Result offerIf(bool isOffered, void *object, void **found);
bool isId(const uint8_t *id, const uint8_t *other);
Result offerNothing(void *self, const uint8_t *id, void **found);
#define LASTING(query) (Function) query, (Function)keepObject, (Function)keepObject
void toUtf8(const uint16_t *text, char target[TEXT_BYTES]);
void toUtf16(const char *text, Text128 target);

// application.c
extern Object vstApplication;

// state.c
bool vstSave(Plugin *plugin, Bytes *state);
bool vstLoad(Plugin *plugin, const Bytes *state);
void vstTellController(Vst3 *vst);

// lists.c
Changes createChanges(int32_t capacity);
Events createEvents(int32_t capacity);
void addChange(Changes *changes, uint32_t id, int32_t frame, double value);

// process.c
void vstConnect(Vst3 *vst);
bool vstActivate(Plugin *plugin);
bool vstProcess(Plugin *plugin, const Block *block);
void vstReset(Plugin *plugin);
void vstServe(Plugin *plugin);

// editor.c
extern Object vstRunLoop;
Handler vstHandlerFor(Vst3 *vst);
bool vstOpenEditor(Plugin *plugin, void *parent, Size *size, bool *isResizable);
void vstShow(Plugin *plugin, uint32_t param, double value);
void vstTickEditor(Plugin *plugin);
void vstResizeEditor(Plugin *plugin, Size *size);
void vstCloseEditor(Plugin *plugin);
