// What was played on note tracks, line by line as it came, and the clips that it makes.
import { NOTE_OFF, NOTE_ON } from '../effects/note-events.ts';
import { controlsInForce, springsBack } from '../session/notes/controls.ts';
import { controlOfMessage, data1Of, data2Of, kindOf } from '../session/notes/messages.ts';
import { tidy } from '../session/notes/parts.ts';
import { LEAST_BEATS } from '../session/notes/types.ts';
import type { BeatRange, NewNote, NewNoteClip, NoteControl, NoteRecordMode } from '../session/notes/types.ts';
import type { TempoMap } from '../tempo/tempo-map.ts';

export type LogLine =
  /** The song goes on from this beat. A spare pass changes nothing that is heard. */
  | { readonly pass: number; readonly spare?: boolean }
  | { readonly reached: number }
  /** Before the first pass, as in a count-in, its beat means nothing. */
  | { readonly track: string; readonly beat: number; readonly message: number }
  /** The session holds each note that has ended on this track, and each control. */
  | { readonly kept: string };

/** In the beats of the song. */
export interface NotePass extends BeatRange {
  readonly isSpare: boolean;
  notes: NewNote[];
  controls: NoteControl[];
}

/** A key that is struck less than a thirty-second note before a pass, and is still down, was meant for its first beat. */
const EARLY_BEATS = 1 / 8;

/** The passes in which anything was played. Keys that are still down end with the last, or are left out. */
export function passesIn(lines: readonly LogLine[], trackId: string, held: 'end' | 'leave'): NotePass[] {
  const passes: NotePass[] = [];
  const down = new Map<number, { beat: number; velocity: number }>();
  let inForce: NoteControl[] = [];
  const lift = (key: number, beat: number): void => {
    const struck = down.get(key);
    if (struck)
      passes.at(-1)?.notes.push({ ...struck, key, beats: Math.max(LEAST_BEATS, beat - struck.beat) });
    down.delete(key);
  };
  for (const line of lines) {
    const pass = passes.at(-1);
    if ('pass' in line) {
      for (const [key, struck] of down) {
        if (pass && pass.end - struck.beat >= EARLY_BEATS) lift(key, pass.end);
        else struck.beat = line.pass;
      }
      inForce = controlsInForce(inForce).filter(
        (control) => !pass || (springsBack(control) && control.value !== 0),
      );
      const controls = inForce.map((control) => ({ ...control, beat: line.pass }));
      passes.push({ start: line.pass, end: line.pass, isSpare: line.spare ?? false, notes: [], controls });
    } else if ('reached' in line) {
      if (pass) pass.end = Math.max(pass.end, line.reached);
    } else if ('kept' in line) {
      if (line.kept === trackId) for (const each of passes) Object.assign(each, { notes: [], controls: [] });
    } else if (line.track === trackId) {
      const { message, beat } = line;
      const control = controlOfMessage(message);
      if (pass) pass.end = Math.max(pass.end, beat);
      if (kindOf(message) === NOTE_OFF || kindOf(message) === NOTE_ON) lift(data1Of(message), beat);
      if (kindOf(message) === NOTE_ON) down.set(data1Of(message), { beat, velocity: data2Of(message) });
      if (control) for (const list of [inForce, pass?.controls]) list?.push({ ...control, beat });
    }
  }
  if (held === 'end') for (const key of down.keys()) lift(key, passes.at(-1)?.end ?? 0);
  return passes.filter(({ notes, controls }) => notes.length + controls.length > 0);
}

export interface Framing {
  readonly mode: NoteRecordMode;
  readonly punch: BeatRange | null;
  readonly loop: BeatRange | null;
}

/** The loop, if that holds all that was played, or else the bars that do. */
function rangeAround({ notes, controls }: NotePass, loop: BeatRange | null, map: TempoMap): BeatRange {
  const spans = [...notes, ...controls.map(({ beat }) => ({ beat, beats: LEAST_BEATS }))];
  const start = spans.reduce((first, { beat }) => Math.min(first, beat), Infinity);
  const end = spans.reduce((last, { beat, beats }) => Math.max(last, beat + beats), 0);
  if (loop && start >= loop.start && end <= loop.end + 2 * LEAST_BEATS) return loop;
  return { start: map.beatOfBar(map.barAt(start)), end: map.beatOfBar(map.barAt(end - LEAST_BEATS / 2) + 1) };
}

/** An overdub has no take to keep the rest in, so it holds only what lies within the punch. */
function punched(pass: NotePass, { start, end }: BeatRange): NotePass {
  const notes = pass.notes
    .filter(({ beat, beats }) => beat >= start - EARLY_BEATS && beat < end && beat + beats > start)
    .map((note) => {
      const beat = Math.max(start, note.beat);
      return { ...note, beat, beats: Math.max(LEAST_BEATS, Math.min(end, note.beat + note.beats) - beat) };
    });
  const before = controlsInForce(pass.controls.filter(({ beat }) => beat < start));
  const within = pass.controls.filter(({ beat }) => beat >= start && beat < end);
  const carried = notes.length > 0 ? before.map((control) => ({ ...control, beat: start })) : [];
  return { ...pass, notes, controls: [...carried, ...within] };
}

/** Null if nothing was played within the punch. A take covers all that its pass went over, as one of audio does. */
export function clipOfPass(
  whole: NotePass,
  { mode, punch, loop }: Framing,
  map: TempoMap,
): NewNoteClip | null {
  const inside = punch ? punched(whole, punch) : whole;
  if (inside.notes.length + (mode === 'overdub' ? inside.controls.length : 0) === 0) return null;
  const { notes, controls } = mode === 'overdub' ? inside : whole;
  const range = mode === 'overdub' ? rangeAround(inside, loop, map) : whole;
  const beat = Math.max(range.start, punch?.start ?? 0);
  const origin = mode === 'overdub' ? beat : whole.start;
  const own = <Item extends { beat: number }>(item: Item): Item => ({
    ...item,
    beat: Math.max(0, tidy(item.beat - origin)),
  });
  return {
    beat,
    beats: Math.max(LEAST_BEATS, tidy(Math.min(range.end, punch?.end ?? Infinity) - beat)),
    offset: tidy(beat - origin),
    notes: notes.map(own),
    controls: controls.map(own),
  };
}
