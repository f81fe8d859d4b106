import * as z from 'zod/mini';
import { WavedeskError } from '../../errors.ts';
import * as part from '../schema.ts';
import { LIMITS, frame, frameRange, id, name, paramRef } from '../schema.ts';
import { fields, flag, listOf, oneOf, textUpTo, validate, wholeIn } from '../validation.ts';
import type { Edit, EditOf } from './types.ts';

const index = wholeIn(0, LIMITS.tracks);
const ids = listOf(id, 1_000_000);
const byFrames = wholeIn(-LIMITS.frame, LIMITS.frame);
const stripChanges = fields({}, part.trackSettings);
const rippleOptions = { ripple: flag, withAutomation: flag };

/** The fields of each edit, apart from `type`. A batch's edits are checked as they are applied. */
const SCHEMAS: { [Type in Edit['type']]: z.ZodMiniType<Omit<EditOf<Type>, 'type'>> } = {
  batch: fields({ label: textUpTo(600, 1), edits: listOf(z.custom<Edit>(), 100_000) }),
  addTrack: fields({ name }, { index, settings: stripChanges, clips: part.clips, effects: part.effects }),
  addBus: fields({ name }, { members: ids, effects: part.effects }),
  addVca: fields({ name }, { members: ids }),
  removeStrips: fields({ strips: ids }),
  moveStrip: fields({ strip: id, index }),
  duplicateTrack: fields({ track: id }),
  setStrip: fields({ strip: id, changes: stripChanges }),
  setParam: fields({ ...paramRef, value: z.number('a number') }),
  setSend: fields({ strip: id, to: id }, part.sendSettings),
  removeSend: fields({ strip: id, to: id }),
  addEffect: fields({ strip: id, effect: part.effect }, { index }),
  removeEffect: fields({ strip: id, effect: id }),
  moveEffect: fields({ strip: id, effect: id, toStrip: id, index }, { copy: flag }),
  setEffect: fields({ strip: id, effect: id }, { ...part.effectSettings, preset: name }),
  setChain: fields({ strip: id, effects: part.effects }),
  addClips: fields({ track: id, clips: part.clips }),
  moveClips: fields(
    { clips: ids, byFrames },
    { byTracks: wholeIn(-LIMITS.tracks, LIMITS.tracks), copy: flag, withAutomation: flag },
  ),
  trimClips: fields({ clips: ids, edge: oneOf(['start', 'end']), byFrames }),
  slipClips: fields({ clips: ids, byFrames }),
  splitClips: fields({ clips: ids, at: frame }),
  joinClips: fields({ clips: ids }),
  removeClips: fields({ clips: ids }, rippleOptions),
  removeRange: fields({ tracks: ids, ...frameRange }, rippleOptions),
  setClips: fields({ clips: ids, changes: fields({}, part.clipSettings) }),
  retimeClips: fields({ clips: ids }, part.clipTiming),
  reverseClip: fields({ clip: id, sourceFrames: frame }),
  addTakes: fields({ track: id, takes: part.clips }, { spare: flag }),
  compTake: fields({ track: id, take: id, ...frameRange }),
  removeTake: fields({ track: id, take: id }),
  setAutomation: fields({ ...paramRef, points: part.points }, { range: fields(frameRange) }),
  removeAutomation: fields(paramRef),
  addMarker: fields({ at: frame }, { name: part.markerSettings.name, length: frame }),
  setMarker: fields({ marker: id, changes: fields({}, part.markerSettings) }),
  removeMarker: fields({ marker: id }),
  setTempo: fields({ changes: part.tempo }),
  setLoop: fields({ changes: part.switchedRange }),
  setPunch: fields({ changes: part.switchedRange }),
  setMetronome: fields({ changes: part.metronome }),
  setTags: fields({ tags: part.tags }),
  setSampleRate: fields({ sampleRate: part.sampleRate }),
  relink: fields({ from: part.path, to: part.path }),
  bindMidi: fields(part.midiBinding),
  unbindMidi: fields(paramRef),
};

/** Checks an edit from any sender, and returns a copy that shares no object with it. */
export function parseEdit(value: unknown): Edit {
  const { type, ...rest } = (value ?? {}) as { type?: unknown };
  if (typeof type !== 'string' || !Object.hasOwn(SCHEMAS, type)) {
    throw new WavedeskError(`An edit's type must be one of ${Object.keys(SCHEMAS).join(', ')}.`);
  }
  return { type, ...validate<object>(SCHEMAS[type as Edit['type']], rest, 'The edit') } as Edit;
}
