// What note clips play, with their loops unrolled. The engine, the window and the files that are written all go by this.
import { controlsInForce, laneKeyOf, setsParameter, springsBack } from './controls.ts';
import { SLACK_BEATS, endBeatOf, inOrderOfBeat, makeControl, tidy } from './parts.ts';
import type { BeatRange, Note, NoteClip, NoteControl } from './types.ts';

const ALL_TIME: BeatRange = { start: 0, end: Infinity };

/** A stretch of a clip's own beats that is played without a jump. */
export interface Turn extends BeatRange {
  /** What is added to one of them to give its beat in the song. */
  readonly shift: number;
}

/** A note in the beats of the song, as far as it is heard. */
export interface PlayedNote extends BeatRange {
  readonly note: Note;
  /** How much of it the start and the end of its clip or loop have cut off. */
  readonly beatsBefore: number;
  beatsAfter: number;
}

/** The place among its notes that a clip plays `beats` after its start. */
export function ownBeatAt({ offset, loop }: Pick<NoteClip, 'offset' | 'loop'>, beats: number): number {
  const beat = tidy(offset + beats);
  if (!loop || beat < loop.end - SLACK_BEATS) return beat;
  const length = loop.end - loop.start;
  return tidy(beat - length * Math.floor((beat - loop.start + SLACK_BEATS) / length));
}

/** Those that reach into a range of the song. */
export function turnsOf(clip: NoteClip, within = ALL_TIME): Turn[] {
  const { loop } = clip;
  const endBeat = endBeatOf(clip);
  const turns: Turn[] = [];
  let [beat, start] = [clip.beat, ownBeatAt(clip, 0)];
  while (beat < Math.min(endBeat, within.end) - SLACK_BEATS) {
    const end = Math.min(loop?.end ?? Infinity, tidy(start + endBeat - beat));
    if (beat + end - start > within.start) turns.push({ start, end, shift: beat - start });
    if (!loop) break;
    [beat, start] = [tidy(beat + end - start), loop.start];
  }
  return turns;
}

export const soundsIn = (note: Note, { start, end }: BeatRange): boolean =>
  note.beat < end - SLACK_BEATS && note.beat + note.beats > start + SLACK_BEATS;

function addNotesOfTurn(pieces: PlayedNote[], { notes }: NoteClip, turn: Turn): void {
  const { start, end, shift } = turn;
  for (const note of notes) {
    if (note.beat >= end) return;
    if (!soundsIn(note, turn)) continue;
    const noteEnd = note.beat + note.beats;
    pieces.push({
      note,
      start: tidy(Math.max(start, note.beat) + shift),
      end: tidy(Math.min(end, noteEnd) + shift),
      beatsBefore: note.beat < start ? tidy(start - note.beat) : 0,
      beatsAfter: noteEnd > end ? tidy(noteEnd - end) : 0,
    });
  }
}

/**
 * In order of start, without those of muted clips. A note that is cut off where the same key is cut into goes on as one
 * note, so a split is not heard.
 */
export function playedNotes(clips: readonly NoteClip[]): PlayedNote[] {
  const pieces: PlayedNote[] = [];
  for (const clip of clips.filter(({ mute }) => !mute))
    for (const turn of turnsOf(clip)) addNotesOfTurn(pieces, clip, turn);
  pieces.sort((first, second) => first.start - second.start || first.note.key - second.note.key);
  const cutOff = new Map<number, PlayedNote[]>();
  return pieces.filter((piece) => {
    if (piece.beatsBefore === 0 && piece.beatsAfter === 0) return true;
    const { key, velocity } = piece.note;
    const open = (cutOff.get(key) ?? []).filter(
      ({ end, beatsAfter }) => beatsAfter > 0 && end > piece.start - SLACK_BEATS,
    );
    const meeting = piece.beatsBefore > 0 ? open.filter(({ end }) => end < piece.start + SLACK_BEATS) : [];
    const earlier = meeting.find(({ note }) => note.velocity === velocity) ?? meeting.at(0);
    if (earlier) Object.assign(earlier, { end: piece.end, beatsAfter: piece.beatsAfter });
    cutOff.set(key, earlier ? open : [...open, piece]);
    return !earlier;
  });
}

/** Each turn begins with the controls that are in force there, and ends by letting go of what springs back. */
function controlsOfTurn({ controls }: NoteClip, { start, end, shift }: Turn): NoteControl[][] {
  const before = controlsInForce(controls.filter(({ beat }) => beat < start - SLACK_BEATS));
  const within = controls.filter(({ beat }) => beat >= start - SLACK_BEATS && beat < end - SLACK_BEATS);
  const held = controlsInForce([...before, ...within]).filter(
    (control) => control.value !== 0 && springsBack(control),
  );
  const at = (control: NoteControl, beat: number, value = control.value): NoteControl =>
    makeControl({ ...control, beat: tidy(beat + shift), value });
  return [
    held.map((control) => at(control, end, 0)),
    before.map((control) => at(control, start)),
    within.map((control) => at(control, control.beat)),
  ];
}

/** In the beats of the song, and in order. What the edges of clips add is left out where it would change nothing. */
export function playedControls(clips: readonly NoteClip[]): NoteControl[] {
  const turns = clips.flatMap((clip) =>
    clip.mute || clip.controls.length === 0 ? [] : turnsOf(clip).map((turn) => controlsOfTurn(clip, turn)),
  );
  const [ends, starts, own] = [0, 1, 2].map((part) => turns.flatMap((turn) => turn[part]));
  const added = new Set([...ends, ...starts]);
  const all = inOrderOfBeat([...ends, ...starts, ...own]);
  const next = new Map<string, number>();
  const overruled = new Set<NoteControl>();
  for (const control of [...all].reverse()) {
    if ((next.get(laneKeyOf(control)) ?? Infinity) < control.beat + SLACK_BEATS) overruled.add(control);
    next.set(laneKeyOf(control), control.beat);
  }
  const values = new Map<string, number>();
  return all.filter((control) => {
    if (setsParameter(control)) return true;
    const lane = laneKeyOf(control);
    const value = values.get(lane) ?? (springsBack(control) ? 0 : undefined);
    if (added.has(control) && (overruled.has(control) || value === control.value)) return false;
    values.set(lane, control.value);
    return true;
  });
}
