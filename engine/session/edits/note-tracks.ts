// Edits of a track's instrument, and those that only note clips have. The edits of audio clips take note clips too.
import * as z from 'zod/mini';
import { INSTRUMENT_ID, type EffectDefinition } from '../../effects/definition.ts';
import { pluginName } from '../../effects/plugin/known.ts';
import { definitionOf } from '../../effects/registry.ts';
import { WavedeskError } from '../../errors.ts';
import { INSTRUMENTS, findInstrument } from '../../instruments/registry.ts';
import { merged } from '../defaults.ts';
import { makeInstrument } from '../effect-slots.ts';
import { inOrderOfBeat, makeNoteClip } from '../notes/parts.ts';
import { noteClipSettings, noteClips } from '../notes/schema.ts';
import type { NewNoteClip } from '../notes/types.ts';
import { effectParam, findParam } from '../params.ts';
import { clipIdSequence } from '../parts.ts';
import { findSlot, findStrip, trackById } from '../queries.ts';
import { presetKindOf } from '../saved-chains.ts';
import { id, instrument, name, paramValues } from '../schema.ts';
import type { EffectSlot, Session, Track } from '../types.ts';
import { fields, flag } from '../validation.ts';
import { zones } from '../zone-schema.ts';
import { defineEdit, type Draw } from './define.ts';
import { drawBeat, drawNoteClip, drawNotes, requireNoteClip } from './notes.ts';
import { forgetParams } from './strips.ts';
import { count, nameOf } from './words.ts';

export function requireInstrument({ instrument, name }: Track): EffectSlot {
  if (!instrument) throw new WavedeskError(`"${name}" has no instrument, so it cannot hold notes.`);
  return instrument;
}

function definitionOn(session: Session, id: string): EffectDefinition | undefined {
  const slot = findSlot(findStrip(session, id), INSTRUMENT_ID);
  return slot && definitionOf(slot);
}

export const drawNoteTrack = (draw: Draw): Track =>
  draw.pick(draw.session.tracks.filter((track) => track.instrument));

export function drawNewNoteClip(draw: Draw): NewNoteClip {
  return { beat: drawBeat(draw), beats: 1 / 8 + drawBeat(draw), notes: drawNotes(draw) };
}

export const noteTrackEdits = {
  /** Gives a track an instrument, or another one. Null takes it away from a track without notes. */
  setInstrument: defineEdit({
    fields: fields({ track: id, instrument: z.nullable(instrument) }),
    label: ({ track, instrument }, session) =>
      instrument
        ? `Play ${nameOf(session, track)} on ${instrument.plugin ? pluginName(instrument.plugin) : findInstrument(instrument.type)?.label}`
        : `Remove the instrument of ${nameOf(session, track)}`,
    apply(draft, edit, base) {
      const old = trackById(base, edit.track);
      if (!edit.instrument && old.noteClips.length + old.noteTakes.length > 0)
        throw new WavedeskError(
          `"${old.name}" holds notes, which need an instrument. Bypass it to silence it.`,
        );
      const track = trackById(draft, edit.track);
      track.instrument = edit.instrument && makeInstrument(edit.instrument);
      const isSameKind =
        track.instrument && old.instrument && presetKindOf(track.instrument) === presetKindOf(old.instrument);
      forgetParams(
        draft,
        track,
        (param) =>
          param.startsWith(effectParam(INSTRUMENT_ID, '')) && !(isSameKind && findParam(draft, track, param)),
      );
    },
    example: (draw) => ({ track: draw.track().id, instrument: { type: INSTRUMENTS[0].type } }),
  }),

  /** With `preset`, the name that the history shows, parameters that are not given return to their defaults. */
  changeInstrument: defineEdit({
    fields: fields({ track: id }, { params: paramValues, zones, bypass: flag, preset: name }),
    label: (edit, session) => {
      const definition = definitionOn(session, edit.track);
      const names = Object.keys(edit.params ?? {});
      if (edit.preset !== undefined) return `Load ${definition?.label} preset ${edit.preset}`;
      if (edit.zones) return `Change the zones of ${nameOf(session, edit.track)}`;
      if (edit.bypass !== undefined) return `${edit.bypass ? 'Bypass' : 'Enable'} ${definition?.label}`;
      return `Change ${definition?.label}${names.length === 1 ? `: ${definition?.params[names[0]]?.label}` : ''}`;
    },
    apply(draft, edit, base) {
      const old = requireInstrument(trackById(base, edit.track));
      const params = { ...(edit.preset === undefined ? old.params : {}), ...edit.params };
      trackById(draft, edit.track).instrument = makeInstrument({
        ...old,
        params,
        zones: edit.zones ?? old.zones,
        bypass: edit.bypass ?? old.bypass,
      });
    },
    example: (draw) => ({
      track: drawNoteTrack(draw).id,
      ...draw.pick([{ bypass: draw.upTo(4) === 0 }, { preset: 'Default' }]),
    }),
  }),

  /** They always get new ids. */
  addNoteClips: defineEdit({
    fields: fields({ track: id, clips: noteClips }),
    label: ({ clips }) => `Add ${count(clips, 'note clip')}`,
    apply(draft, edit, base) {
      const track = trackById(base, edit.track);
      requireInstrument(track);
      const nextId = clipIdSequence(base.tracks);
      const added = edit.clips.map((clip) => makeNoteClip(clip, nextId()));
      trackById(draft, edit.track).noteClips = inOrderOfBeat([...track.noteClips, ...added]);
    },
    example: (draw) => ({ track: drawNoteTrack(draw).id, clips: [drawNewNoteClip(draw)] }),
  }),

  setNoteClip: defineEdit({
    fields: fields({ clip: id, changes: fields({}, noteClipSettings) }),
    label: ({ changes: { loop, name } }) => {
      if (loop !== undefined) return loop ? 'Loop clip' : 'Stop looping clip';
      return name === undefined ? 'Change clip' : 'Rename clip';
    },
    apply(draft, edit, base) {
      const { track, trackIndex, clip } = requireNoteClip(base, edit.clip);
      draft.tracks[trackIndex].noteClips = inOrderOfBeat(
        track.noteClips.map((other) => (other === clip ? merged(clip, edit.changes) : other)),
      );
    },
    example(draw) {
      const start = drawBeat(draw) / 2;
      const loop = { start, end: start + 1 / 16 + drawBeat(draw) / 2 };
      return {
        clip: drawNoteClip(draw).id,
        changes: draw.pick([{ loop }, { offset: start }, { name: 'Riff' }]),
      };
    },
  }),
};
