#include <math.h>
#include <stdatomic.h>

#include "../editor.h"
#include "../rack.h"
#include "../settings.h"
#include "clap.h"

// Every port gets buffers. The first is the signal, and a second input is the key.
static ClapBuffer *connectPorts(Clap *clap, bool isInput, uint32_t *count) {
  const ClapPorts *ports = clap->plugin->extension(clap->plugin, "clap.audio-ports");
  Plugin *base = &clap->base;
  *count = ports ? ports->count(clap->plugin, isInput) : 0;
  ClapBuffer *buffers = allocate(*count, sizeof *buffers);
  for (uint32_t index = 0; ports && index < *count; index++) {
    ClapAudioPort port = {0};
    ports->get(clap->plugin, index, isInput, &port);
    Bus *bus = index == 0              ? (isInput ? &base->input : &base->output)
               : isInput && index == 1 ? &base->key
                                       : NULL;
    buffers[index].channels = allocate(port.channelCount, sizeof(float *));
    buffers[index].channelCount = port.channelCount;
    for (uint32_t channel = 0; channel < port.channelCount; channel++)
      buffers[index].channels[channel] = addChannel(base, bus);
  }
  return buffers;
}

void clapConnect(Clap *clap) {
  const ClapPorts *notePorts = clap->plugin->extension(clap->plugin, "clap.note-ports");
  ClapNotePort port = {0};
  if (notePorts && notePorts->count(clap->plugin, true) > 0) notePorts->get(clap->plugin, 0, true, &port);
  clap->dialects = port.dialects;
  clap->base.takesNotes = port.dialects & (CLAP_OWN_DIALECT | CLAP_MIDI_DIALECT);
  clap->events = allocate(clap->base.paramCount + MOST_NOTES, sizeof *clap->events);
  clap->process.frames = clap->base.setup->blockFrames;
  clap->process.inputs = connectPorts(clap, true, &clap->process.inputCount);
  clap->process.outputs = connectPorts(clap, false, &clap->process.outputCount);
}

bool clapActivate(Plugin *plugin) {
  Clap *clap = (Clap *)plugin;
  const Setup *setup = plugin->setup;
  clap->wantsRestart = false;
  clap->isActive =
      clap->plugin->activate(clap->plugin, setup->sampleRate, setup->blockFrames, setup->blockFrames);
  if (clap->isActive) clapReadLatency(clap);
  return clap->isActive;
}

static void restart(Clap *clap) {
  isClapAudioThread = true;
  if (clap->isProcessing) clap->plugin->stopProcessing(clap->plugin);
  isClapAudioThread = clap->isProcessing = false;
  if (clap->isActive) clap->plugin->deactivate(clap->plugin);
  clap->isActive = false;
  clapActivate(&clap->base);
}

// Some plug-ins do nothing for CLAP's own `reset`, and all start afresh when they are activated.
void clapReset(Plugin *plugin) {
  restart((Clap *)plugin);
}

void clapServe(Plugin *plugin) {
  Clap *clap = (Clap *)plugin;
  if (atomic_exchange(&clap->wantsCallback, false)) clap->plugin->onMainThread(clap->plugin);
  if (!clap->wantsRestart) return;
  rackPause();
  restart(clap);
  plugin->hasRestarted = true;
  rackResume();
}

static uint32_t countEvents(const ClapInputEvents *events) {
  return ((const Clap *)events->context)->eventCount;
}

static const ClapEvent *getEvent(const ClapInputEvents *events, uint32_t index) {
  const Clap *clap = events->context;
  return index < clap->eventCount ? &clap->events[index].head : NULL;
}

// The editor's moves arrive here, by way of the plug-in's audio thread.
static bool takeEvent(const ClapOutputEvents *events, const ClapEvent *event) {
  const Plugin *plugin = events->context;
  if (event->space != 0 || !plugin->isFirst || !editorIsOpen()) return true;
  const ClapValue *move = (const void *)event;
  if (event->type == CLAP_VALUE) settingsEdit(findParam(plugin, move->param), move->value, true);
  if (event->type == CLAP_GESTURE_BEGIN || event->type == CLAP_GESTURE_END)
    settingsTouch(findParam(plugin, move->param), event->type == CLAP_GESTURE_BEGIN);
  return true;
}

static void addMidi(Clap *clap, const Midi *midi) {
  const uint8_t *bytes = midi->bytes;
  int kind = bytes[0] >> 4;
  if (clap->dialects & CLAP_MIDI_DIALECT) {
    clap->events[clap->eventCount++].midi =
        (ClapMidi){{sizeof(ClapMidi), midi->frame, 0, CLAP_MIDI, 0}, 0, {bytes[0], bytes[1], bytes[2]}};
  } else if (clap->dialects & CLAP_OWN_DIALECT && (kind == 8 || kind == 9)) {
    uint16_t type = kind == 9 && bytes[2] > 0 ? CLAP_NOTE_ON : CLAP_NOTE_OFF;
    clap->events[clap->eventCount++].note = (ClapNote){
        {sizeof(ClapNote), midi->frame, 0, type, 0}, -1, 0, bytes[0] & 15, bytes[1], bytes[2] / 127.0};
  }
}

static ClapTransport transportOf(const Transport *at, double sampleRate) {
  const double ONE = 1u << 31;
  return (ClapTransport){
      .head = {sizeof(ClapTransport), 0, 0, CLAP_TRANSPORT, 0},
      .flags = CLAP_HAS_TEMPO | CLAP_HAS_BEATS | CLAP_HAS_SECONDS | CLAP_HAS_METRE |
               (at->isPlaying != 0 ? CLAP_IS_PLAYING : 0),
      .beats = llround(at->beat * ONE),
      .seconds = llround(at->frame / sampleRate * ONE),
      .bpm = at->bpm,
      .barStart = llround(at->barStartBeat * ONE),
      .bar = (int32_t)at->bar,
      .beatsPerBar = (uint16_t)at->beatsPerBar,
      .beatUnit = (uint16_t)at->beatUnit,
  };
}

bool clapProcess(Plugin *plugin, const Block *block) {
  Clap *clap = (Clap *)plugin;
  if (!clap->isActive) return false;
  clap->eventCount = 0;
  for (const Change *change = block->changes; change < block->changes + block->changeCount; change++) {
    const Param *param = &plugin->params[change->param];
    clap->events[clap->eventCount++].value = (ClapValue){
        {sizeof(ClapValue), 0, 0, CLAP_VALUE, 0}, param->key, param->cookie, -1, -1, -1, -1, change->value};
  }
  for (uint32_t index = 0; index < block->midiCount; index++) addMidi(clap, &block->midi[index]);

  ClapTransport transport = transportOf(&block->transport, plugin->setup->sampleRate);
  ClapProcess process = clap->process;
  process.transport = &transport;
  process.inputEvents = &(ClapInputEvents){clap, countEvents, getEvent};
  process.outputEvents = &(ClapOutputEvents){clap, takeEvent};
  isClapAudioThread = true;
  if (!clap->isProcessing) clap->isProcessing = clap->plugin->startProcessing(clap->plugin);
  bool isSound = clap->isProcessing && clap->plugin->process(clap->plugin, &process) != 0;
  if (clap->tail) plugin->tailFrames = clap->tail->frames(clap->plugin);
  isClapAudioThread = false;
  clap->process.steadyFrame += process.frames;
  return isSound;
}
