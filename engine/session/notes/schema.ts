// The shape of notes in session.json and in edits.
import * as z from 'zod/mini';
import { fields, flag, listOf, numberIn, oneOf, textUpTo, wholeIn } from '../validation.ts';
import { CONTROL_TYPES, LEAST_BEATS, MAX_KEY, NOTE_RECORD_MODES, type NewNoteControl } from './types.ts';

export const NOTE_LIMITS = {
  /** Ten weeks at 100 bpm. */
  beat: 1e7,
  clipsOnTrack: 100_000,
  /** Notes and controls, counting each turn of a looped clip. */
  eventsOnTrack: 1_000_000,
} as const;

/** The numbers from here on are commands, such as "all notes off". */
export const LAST_CONTROLLER = 119;
export const BEND_RANGE = { min: -8192, max: 8191 } as const;

export const beat = numberIn(0, NOTE_LIMITS.beat);
export const beats = numberIn(LEAST_BEATS, NOTE_LIMITS.beat);
export const byBeats = numberIn(-NOTE_LIMITS.beat, NOTE_LIMITS.beat);
export const key = wholeIn(0, MAX_KEY);
export const velocity = wholeIn(1, 127);
export const noteId = wholeIn(1, 1e12);
export const noteIds = listOf(noteId, NOTE_LIMITS.eventsOnTrack);
export const notes = listOf(
  fields({ beat, beats, key }, { id: noteId, velocity }),
  NOTE_LIMITS.eventsOnTrack,
);

export const controlType = oneOf(CONTROL_TYPES);
export const controlValue = wholeIn(BEND_RANGE.min, BEND_RANGE.max);
const hasNumber = ({ type }: NewNoteControl): boolean => type === 'controller' || type === 'key-pressure';
export const controls = listOf(
  fields({ beat, type: controlType, value: controlValue }, { number: key }).check(
    z.refine(
      ({ type, value }) => type === 'bend' || (value >= 0 && value <= 127),
      'a control with a value from 0 to 127',
    ),
    z.refine(
      (control) => (hasNumber(control) ? control.number !== undefined : !control.number),
      'a "controller" or "key-pressure" with a number, or another control without one',
    ),
    z.refine(
      ({ type, number = 0 }) => type !== 'controller' || number <= LAST_CONTROLLER,
      `a controller with a number up to ${LAST_CONTROLLER}`,
    ),
  ),
  NOTE_LIMITS.eventsOnTrack,
);

export const noteClipSettings = {
  name: textUpTo(256),
  beat,
  beats,
  offset: beat,
  loop: z.nullable(
    fields({ start: beat, end: beat }).check(
      z.refine(({ start, end }) => end - start >= LEAST_BEATS, 'a range that ends after it starts'),
    ),
  ),
  mute: flag,
};
export const noteClips = listOf(
  fields({}, { id: textUpTo(300, 1), ...noteClipSettings, notes, controls }),
  NOTE_LIMITS.clipsOnTrack,
);

const port = textUpTo(4096, 1);
const channel = wholeIn(1, 16);
export const noteTrackSettings = {
  noteInput: fields({ port: z.nullable(port), channel: z.nullable(channel) }),
  noteOutput: z.nullable(fields({ port, channel })),
  noteRecordMode: oneOf(NOTE_RECORD_MODES),
};
