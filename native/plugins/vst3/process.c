#include <stdlib.h>

#include "../editor.h"
#include "../rack.h"
#include "vst3.h"

// A plug-in is run with the channels that it proposes, and some wait to have those confirmed.
static void confirmArrangement(const Vst3 *vst) {
  uint64_t *speakers[2];
  int32_t counts[2];
  for (int32_t direction = VST_INPUT; direction <= VST_OUTPUT; direction++) {
    counts[direction] = CALL(vst->component, busCount, VST_AUDIO, direction);
    speakers[direction] = allocate((size_t)counts[direction], sizeof(uint64_t));
    for (int32_t index = 0; index < counts[direction]; index++)
      CALL(vst->processor, arrangement, direction, index, &speakers[direction][index]);
  }
  CALL(vst->processor, arrange, speakers[VST_INPUT], counts[VST_INPUT], speakers[VST_OUTPUT],
       counts[VST_OUTPUT]);
  free(speakers[VST_INPUT]);
  free(speakers[VST_OUTPUT]);
}

// Every bus gets buffers. The first is the signal, and the first auxiliary input is the key.
static BusBuffers *connectBuses(Vst3 *vst, int32_t direction, int32_t *count) {
  Plugin *base = &vst->base;
  *count = CALL(vst->component, busCount, VST_AUDIO, direction);
  BusBuffers *buffers = allocate((size_t)*count, sizeof *buffers);
  for (int32_t index = 0; index < *count; index++) {
    BusInfo info = {0};
    CALL(vst->component, describeBus, VST_AUDIO, direction, index, &info);
    Bus *bus = direction == VST_OUTPUT                   ? (index == 0 ? &base->output : NULL)
               : index == 0 && info.type == VST_MAIN_BUS ? &base->input
               : base->key.count == 0                    ? &base->key
                                                         : NULL;
    CALL(vst->component, activateBus, VST_AUDIO, direction, index, bus != NULL);
    buffers[index].channelCount = info.channelCount;
    buffers[index].channels = allocate((size_t)info.channelCount, sizeof(float *));
    for (int32_t channel = 0; channel < info.channelCount; channel++)
      buffers[index].channels[channel] = addChannel(base, bus);
  }
  return buffers;
}

// VST3 has no MIDI controllers: a plug-in names a parameter for each that it follows.
static void mapControllers(Vst3 *vst) {
  MidiMapping *mapping = NULL;
  if (vst->controller && vst->base.takesNotes) CALL(vst->controller, query, MIDI_MAPPING_ID, &mapping);
  for (int16_t channel = 0; channel < 16; channel++) {
    for (int16_t number = 0; number < VST_CONTROLLERS; number++) {
      uint32_t *id = &vst->controllers[channel][number];
      if (!mapping || CALL(mapping, paramFor, 0, channel, number, id) != VST_OK) *id = NO_PARAM;
    }
  }
}

void vstConnect(Vst3 *vst) {
  const Setup *setup = vst->base.setup;
  ProcessData *data = &vst->data;
  confirmArrangement(vst);
  data->mode = setup->isLive ? VST_REAL_TIME : VST_OFFLINE;
  data->frames = (int32_t)setup->blockFrames;
  data->inputs = connectBuses(vst, VST_INPUT, &data->inputCount);
  data->outputs = connectBuses(vst, VST_OUTPUT, &data->outputCount);
  vst->base.takesNotes = CALL(vst->component, busCount, VST_EVENTS, VST_INPUT) > 0;
  if (vst->base.takesNotes) CALL(vst->component, activateBus, VST_EVENTS, VST_INPUT, 0, 1);
  mapControllers(vst);
  vst->lock = lockCreate();
  vst->reports = createChanges(MOST_QUEUES);
  vst->inputChanges = createChanges(0);
  vst->outputChanges = createChanges(MOST_QUEUES);
  vst->inputEvents = createEvents(MOST_NOTES);
  vst->outputEvents = createEvents(0);
  data->inputChanges = &vst->inputChanges;
  data->outputChanges = &vst->outputChanges;
  data->inputEvents = &vst->inputEvents;
  data->outputEvents = &vst->outputEvents;
  CALL(vst->processor, setUp, &(ProcessSetup){data->mode, 0, data->frames, setup->sampleRate});
}

bool vstActivate(Plugin *plugin) {
  Vst3 *vst = (Vst3 *)plugin;
  if (vst->inputChanges.capacity == 0)
    vst->inputChanges = createChanges((int32_t)plugin->paramCount + MOST_QUEUES);
  if (CALL(vst->component, setActive, 1) != VST_OK) return false;
  plugin->latencyFrames = CALL(vst->processor, latency);
  plugin->tailFrames = CALL(vst->processor, tail);
  return true;
}

void vstReset(Plugin *plugin) {
  Vst3 *vst = (Vst3 *)plugin;
  if (vst->isProcessing) CALL(vst->processor, setProcessing, 0);
  vst->isProcessing = false;
  CALL(vst->component, setActive, 0);
  vstActivate(plugin);
}

void vstServe(Plugin *plugin) {
  rackPause();
  vstReset(plugin);
  plugin->hasRestarted = true;
  rackResume();
}

static void addMidi(Vst3 *vst, const Midi *midi) {
  int16_t channel = midi->bytes[0] & 15, first = midi->bytes[1] & 127, second = midi->bytes[2] & 127;
  int kind = midi->bytes[0] >> 4;
  float amount = second / 127.0f;
  VstEvent event = {.frame = (int32_t)midi->frame};
  if (kind == 9 && second > 0) {
    event.on = (__typeof__(event.on)){channel, first, 0, amount, 0, -1};
  } else if (kind <= 10) {
    event.type = kind == 10 ? VST_KEY_PRESSURE : VST_NOTE_OFF;
    event.off = (__typeof__(event.off)){channel, first, amount, -1, 0};
  } else {
    uint32_t id = vst->controllers[channel][kind == 11 ? first : kind == 13 ? VST_PRESSURE : VST_BEND];
    double value = kind == 11 ? second / 127.0 : kind == 13 ? first / 127.0 : (second << 7 | first) / 16384.0;
    if (id != NO_PARAM && kind != 12 && kind != 15) addChange(&vst->inputChanges, id, event.frame, value);
    return;
  }
  vst->inputEvents.events[vst->inputEvents.count++] = event;
}

static void keepReports(Vst3 *vst) {
  lockTake(vst->lock);
  for (int32_t index = 0; index < vst->outputChanges.count; index++) {
    const Queue *queue = &vst->outputChanges.queues[index];
    if (queue->count > 0) addChange(&vst->reports, queue->id, 0, queue->values[queue->count - 1]);
  }
  lockRelease(vst->lock);
}

bool vstProcess(Plugin *plugin, const Block *block) {
  Vst3 *vst = (Vst3 *)plugin;
  const Transport *at = &block->transport;
  vst->inputChanges.count = vst->outputChanges.count = vst->inputEvents.count = 0;
  // The conversion and the latency below are the main thread's by the letter. Asking there would make the
  // block in which a change is heard a matter of chance.
  for (const Change *change = block->changes; change < block->changes + block->changeCount; change++) {
    uint32_t id = plugin->params[change->param].key;
    addChange(&vst->inputChanges, id, 0, CALL(vst->controller, fromPlain, id, change->value));
  }
  for (uint32_t index = 0; plugin->takesNotes && index < block->midiCount; index++)
    addMidi(vst, &block->midi[index]);

  ProcessContext context = {
      .flags = VST_HAS_BEAT | VST_HAS_TEMPO | VST_HAS_BAR | VST_HAS_METRE | VST_HAS_STEADY_FRAME |
               (at->isPlaying != 0 ? VST_PLAYING : 0),
      .sampleRate = plugin->setup->sampleRate,
      .frame = (int64_t)at->frame,
      .steadyFrame = vst->steadyFrame,
      .beat = at->beat,
      .barStartBeat = at->barStartBeat,
      .bpm = at->bpm,
      .beatsPerBar = (int32_t)at->beatsPerBar,
      .beatUnit = (int32_t)at->beatUnit,
  };
  ProcessData data = vst->data;
  data.context = &context;
  if (!vst->isProcessing) CALL(vst->processor, setProcessing, 1);
  vst->isProcessing = true;
  // Working plug-ins give all sorts of results here, so none counts as an error.
  CALL(vst->processor, process, &data);
  vst->steadyFrame += data.frames;
  plugin->latencyFrames = CALL(vst->processor, latency);
  if (block->changeCount > 0) plugin->tailFrames = CALL(vst->processor, tail);
  if (plugin->isFirst && editorIsOpen()) keepReports(vst);
  return true;
}
