#include <lv2/atom/util.h>
#include <lv2/midi/midi.h>
#include <lv2/time/time.h>
#include <math.h>

#include "../editor.h"
#include "lv2.h"

// Mapped once, since the audio thread must not wait for the map.
static struct {
  LV2_URID midi, position, frame, speed, bar, barBeat, beat, beatUnit, beatsPerBar, bpm, stateChanged;
} ids;

static LV2_Worker_Status respond(void *lv2, uint32_t size, const void *data) {
  return post(&((Lv2 *)lv2)->responses, 0, data, size) ? LV2_WORKER_SUCCESS : LV2_WORKER_ERR_NO_SPACE;
}

LV2_Worker_Status lv2ScheduleWork(void *handle, uint32_t size, const void *data) {
  Lv2 *lv2 = handle;
  if (!post(&lv2->work, 0, data, size)) return LV2_WORKER_ERR_NO_SPACE;
  lv2->hasWorked = lv2->base.wantsService = true;
  return LV2_WORKER_SUCCESS;
}

void lv2Serve(Plugin *plugin) {
  Lv2 *lv2 = (Lv2 *)plugin;
  for (const Letter *letter = NULL; (letter = nextLetter(&lv2->work, letter));)
    if (lv2->worker) lv2->worker->work(lv2->instance->lv2_handle, respond, lv2, letter->size, letter + 1);
}

static void forgePosition(LV2_Atom_Forge *forge, const Transport *at) {
  // LV2 counts in the metre's own beats.
  double scale = at->beatUnit / 4;
  LV2_Atom_Forge_Frame object;
  lv2_atom_forge_frame_time(forge, 0);
  lv2_atom_forge_object(forge, &object, 0, ids.position);
  lv2_atom_forge_key(forge, ids.frame), lv2_atom_forge_long(forge, (int64_t)at->frame);
  lv2_atom_forge_key(forge, ids.speed), lv2_atom_forge_float(forge, (float)at->isPlaying);
  lv2_atom_forge_key(forge, ids.bar), lv2_atom_forge_long(forge, (int64_t)at->bar);
  lv2_atom_forge_key(forge, ids.barBeat),
      lv2_atom_forge_float(forge, (float)((at->beat - at->barStartBeat) * scale));
  lv2_atom_forge_key(forge, ids.beat), lv2_atom_forge_double(forge, at->beat * scale);
  lv2_atom_forge_key(forge, ids.beatUnit), lv2_atom_forge_int(forge, (int32_t)at->beatUnit);
  lv2_atom_forge_key(forge, ids.beatsPerBar), lv2_atom_forge_float(forge, (float)at->beatsPerBar);
  lv2_atom_forge_key(forge, ids.bpm), lv2_atom_forge_float(forge, (float)(at->bpm * scale));
  lv2_atom_forge_pop(forge, &object);
}

static bool hasJumped(const Transport *at, const Transport *expected) {
  return at->frame != expected->frame || at->isPlaying != expected->isPlaying || at->bpm != expected->bpm ||
         at->beatsPerBar != expected->beatsPerBar || at->beatUnit != expected->beatUnit;
}

// An event that does not fit is left out whole.
static void forgeEvent(LV2_Atom_Forge *forge, uint32_t frame, LV2_URID type, const void *body,
                       uint32_t size) {
  if (forge->size - forge->offset < sizeof(LV2_Atom_Event) + (size_t)size + 8) return;
  lv2_atom_forge_frame_time(forge, frame);
  lv2_atom_forge_atom(forge, size, type);
  lv2_atom_forge_write(forge, body, size);
}

static void fillSequence(Lv2 *lv2, uint32_t index, const Block *block, const Letter *letter) {
  const Port *port = &lv2->ports[index];
  LV2_Atom_Forge *forge = &lv2->forge;
  LV2_Atom_Forge_Frame sequence;
  lv2_atom_forge_set_buffer(forge, (uint8_t *)port->sequence, port->capacity);
  lv2_atom_forge_sequence_head(forge, &sequence, 0);
  if (port->takesPosition && hasJumped(&block->transport, &lv2->expected))
    forgePosition(forge, &block->transport);
  for (; letter; letter = nextLetter(&lv2->fromEditor, letter)) {
    const LV2_Atom *atom = (const void *)(letter + 1);
    if (letter->port == index) forgeEvent(forge, 0, atom->type, atom + 1, atom->size);
  }
  for (uint32_t count = 0; port->takesMidi && count < block->midiCount; count++) {
    const Midi *midi = &block->midi[count];
    forgeEvent(forge, midi->frame, ids.midi, midi->bytes, midi->bytes[0] >> 5 == 6 ? 2 : 3);
  }
  lv2_atom_forge_pop(forge, &sequence);
}

static void tellEditor(Lv2 *lv2, uint32_t index) {
  const LV2_Atom_Sequence *sequence = lv2->ports[index].sequence;
  if (sequence->atom.type != lv2->forge.Sequence || sequence->atom.size > lv2->ports[index].capacity) return;
  LV2_ATOM_SEQUENCE_FOREACH(sequence, event) {
    const LV2_Atom_Object *object = (const void *)&event->body;
    if (event->body.type == lv2->forge.Object && object->body.otype == ids.stateChanged)
      editorNoteChange(false);
    post(&lv2->toEditor, index, &event->body, event->body.size + (uint32_t)sizeof(LV2_Atom));
  }
}

bool lv2Process(Plugin *plugin, const Block *block) {
  Lv2 *lv2 = (Lv2 *)plugin;
  for (const Change *change = block->changes; change < block->changes + block->changeCount; change++)
    lv2->ports[plugin->params[change->param].key].value = (float)change->value;
  if (lv2->tempoPort) lv2->tempoPort->value = (float)block->transport.bpm;
  const Letter *fromEditor = nextLetter(&lv2->fromEditor, NULL);
  for (uint32_t index = 0; index < lv2->portCount; index++) {
    const Port *port = &lv2->ports[index];
    if (port->kind != ATOM_PORT) continue;
    if (port->isInput)
      fillSequence(lv2, index, block, fromEditor);
    else
      port->sequence->atom = (LV2_Atom){port->capacity, lv2->forge.Chunk};
  }
  lv2->expected = block->transport;
  if (block->transport.isPlaying != 0) lv2->expected.frame += plugin->setup->blockFrames;

  lilv_instance_run(lv2->instance, plugin->setup->blockFrames);
  if (lv2->worker) {
    for (const Letter *letter = NULL; (letter = nextLetter(&lv2->responses, letter));)
      lv2->worker->work_response(lv2->instance->lv2_handle, letter->size, letter + 1);
    if (lv2->worker->end_run) lv2->worker->end_run(lv2->instance->lv2_handle);
  }
  if (lv2->latencyPort)
    plugin->latencyFrames = (uint32_t)fminf(fmaxf(0, roundf(lv2->latencyPort->value)), 1e9f);
  for (uint32_t index = 0; plugin->isFirst && editorIsOpen() && index < lv2->portCount; index++)
    if (lv2->ports[index].kind == ATOM_PORT && !lv2->ports[index].isInput) tellEditor(lv2, index);
  return true;
}

void lv2Reset(Plugin *plugin) {
  Lv2 *lv2 = (Lv2 *)plugin;
  lilv_instance_deactivate(lv2->instance);
  lilv_instance_activate(lv2->instance);
  lv2->expected = (Transport){0};
}

void lv2Settle(Lv2 *lv2) {
  enum { QUIET_BLOCKS = 8, MOST_BLOCKS = 256 };
  const Block silence = {.transport = {.bpm = 120, .beatsPerBar = 4, .beatUnit = 4}};
  lv2->hasLoaded = true;
  if (!lv2->isActive || !lv2->worker) return;
  for (int count = 0, quiet = 0; count < MOST_BLOCKS && quiet < QUIET_BLOCKS; count++) {
    lv2->hasWorked = false;
    lv2Serve(&lv2->base);
    lv2Process(&lv2->base, &silence);
    quiet = lv2->hasWorked ? 0 : quiet + 1;
  }
  lv2Reset(&lv2->base);
}

bool lv2Activate(Plugin *plugin) {
  Lv2 *lv2 = (Lv2 *)plugin;
  ids = (__typeof__(ids)){
      mapUri(LV2_MIDI__MidiEvent),      mapUri(LV2_TIME__Position),     mapUri(LV2_TIME__frame),
      mapUri(LV2_TIME__speed),          mapUri(LV2_TIME__bar),          mapUri(LV2_TIME__barBeat),
      mapUri(LV2_TIME__beat),           mapUri(LV2_TIME__beatUnit),     mapUri(LV2_TIME__beatsPerBar),
      mapUri(LV2_TIME__beatsPerMinute), mapUri(LV2_STATE__StateChanged)};
  lilv_instance_activate(lv2->instance);
  lv2->isActive = true;
  if (lv2->hasLoaded) lv2Settle(lv2);
  return true;
}
