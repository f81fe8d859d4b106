// A track's notes as the threads that render have them: messages in order of frame, in shared memory.
import { NOTE_OFF, NOTE_ON } from '../../effects/note-events.ts';
import { kindOf, messageOf, messageOfControl } from '../../session/notes/messages.ts';
import { endBeatOf } from '../../session/notes/parts.ts';
import { frameOfBeat } from '../../session/notes/placed.ts';
import { playedControls, playedNotes } from '../../session/notes/played.ts';
import type { NoteClip } from '../../session/notes/types.ts';
import type { FrameRange } from '../../session/types.ts';
import type { TempoMap } from '../../tempo/tempo-map.ts';
import { KEYS, NONE, SETS_PARAMETER, WIRES, wireOf } from './wires.ts';

/** Finding the state at a frame takes at most this many events, however long the song. */
const EVENTS_PER_CHECKPOINT = 1024;

export interface Score {
  /** Tells scores apart, also once they have crossed to another thread. */
  readonly serial: number;
  /** From the start of the first clip to the end of the last, muted ones too. Null without clips. */
  readonly span: FrameRange | null;
  readonly frames: Float64Array;
  /** On each key, on and off take turns. A note-off has the velocity of its note-on. */
  readonly messages: Int32Array;
  /** Before every EVENTS_PER_CHECKPOINT events, the index of each wire's latest. */
  readonly checkpoints: Int32Array;
  /** The indices of the controllers that set parameters. */
  readonly parameters: Int32Array;
}

interface Stroke extends FrameRange {
  readonly key: number;
  velocity: number;
}

/** A key that is struck again while it is down lets go first. Two strokes at once are one, as loud and long as either. */
function strokesOf(clips: readonly NoteClip[], map: TempoMap): Stroke[] {
  const latest = Array<Stroke | undefined>(KEYS);
  const strokes: Stroke[] = [];
  for (const { note, ...beats } of playedNotes(clips)) {
    const { key, velocity } = note;
    const start = frameOfBeat(map, beats.start);
    const end = Math.max(start + 1, frameOfBeat(map, beats.end));
    const before = latest[key];
    if (before?.start === start) {
      before.end = Math.max(before.end, end);
      before.velocity = Math.max(before.velocity, velocity);
      continue;
    }
    if (before) before.end = Math.min(before.end, start);
    strokes.push((latest[key] = { key, velocity, start, end }));
  }
  return strokes;
}

function sharedWords(words: ArrayLike<number>): Int32Array {
  const shared = new Int32Array(new SharedArrayBuffer(4 * words.length));
  shared.set(words);
  return shared;
}

let scoreCount = 0;

function compile(clips: readonly NoteClip[], map: TempoMap): Score {
  const strokes = strokesOf(clips, map);
  // Within a frame, keys are let go, then controls move, then keys are struck.
  const events = [
    ...strokes.map(({ end, key, velocity }) => ({ frame: end, message: messageOf(NOTE_OFF, key, velocity) })),
    ...playedControls(clips).map((control) => ({
      frame: frameOfBeat(map, control.beat),
      message: messageOfControl(control),
    })),
    ...strokes.map(({ start, key, velocity }) => ({
      frame: start,
      message: messageOf(NOTE_ON, key, velocity),
    })),
  ].sort((first, second) => first.frame - second.frame);
  const frames = new Float64Array(new SharedArrayBuffer(8 * events.length));
  const latest = new Int32Array(WIRES).fill(NONE);
  const checkpoints = new Int32Array(WIRES * (1 + Math.floor(events.length / EVENTS_PER_CHECKPOINT))).fill(
    NONE,
  );
  const parameters: number[] = [];
  events.forEach(({ frame, message }, index) => {
    frames[index] = frame;
    latest[wireOf(message)] = index;
    if (SETS_PARAMETER[wireOf(message)]) parameters.push(index);
    if ((index + 1) % EVENTS_PER_CHECKPOINT === 0)
      checkpoints.set(latest, (WIRES * (index + 1)) / EVENTS_PER_CHECKPOINT);
  });
  const endBeat = clips.reduce((end, clip) => Math.max(end, endBeatOf(clip)), 0);
  return {
    serial: ++scoreCount,
    span:
      clips.length > 0 ? { start: frameOfBeat(map, clips[0].beat), end: frameOfBeat(map, endBeat) } : null,
    frames,
    messages: sharedWords(events.map(({ message }) => message)),
    checkpoints: sharedWords(checkpoints),
    parameters: sharedWords(parameters),
  };
}

const known = new WeakMap<readonly NoteClip[], { readonly map: TempoMap; readonly score: Score }>();

/** Clips that an edit has not touched keep their score. */
export function scoreOf(clips: readonly NoteClip[], map: TempoMap): Score {
  const found = known.get(clips);
  if (found?.map === map) return found.score;
  const score = compile(clips, map);
  known.set(clips, { map, score });
  return score;
}

/** How many events lie before a frame. */
export function countBefore({ frames }: Score, frame: number): number {
  let low = 0;
  let high = frames.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (frames[middle] < frame) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Writes the index of each wire's latest event among the first `count`. It allocates nothing. */
export function findLatest({ messages, checkpoints }: Score, count: number, latest: Int32Array): void {
  const checkpoint = Math.floor(count / EVENTS_PER_CHECKPOINT);
  for (let wire = 0; wire < WIRES; wire++) latest[wire] = checkpoints[checkpoint * WIRES + wire];
  for (let index = checkpoint * EVENTS_PER_CHECKPOINT; index < count; index++)
    latest[wireOf(messages[index])] = index;
}

/** Where the oldest note that is down at a frame began, or else that frame. */
export function oldestOnsetAt(score: Score, frame: number): number {
  const latest = new Int32Array(WIRES);
  findLatest(score, countBefore(score, frame), latest);
  const down = latest.subarray(0, KEYS).filter((at) => at !== NONE && kindOf(score.messages[at]) === NOTE_ON);
  return Math.min(frame, ...Array.from(down, (index) => score.frames[index]));
}
