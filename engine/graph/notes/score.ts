// A track's notes as the threads that render have them: messages in order of frame, in shared memory.
import { NOTE_OFF, NOTE_ON } from '../../effects/note-events.ts';
import { data1Of, kindOf, messageOf, messageOfControl } from '../../session/notes/messages.ts';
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

export function keysOfScore({ messages }: Score): Set<number> {
  const keys = new Set<number>();
  for (const message of messages) if (kindOf(message) === NOTE_ON) keys.add(data1Of(message));
  return keys;
}

interface Stroke extends FrameRange {
  readonly key: number;
  velocity: number;
}

/** A key that is struck again while it is down lets go first. Two strokes at once are one, as loud and long as either. */
function strokesOf(clips: readonly NoteClip[], map: TempoMap): Stroke[] {
  const latest = Array<Stroke | undefined>(KEYS);
  const strokes: Stroke[] = [];
  for (const played of playedNotes(clips)) {
    const { key, velocity } = played.note;
    const start = frameOfBeat(map, played.start);
    const end = Math.max(start + 1, frameOfBeat(map, played.end));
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

const sharedWords = (count: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * count));

/** Within a frame, keys are let go, then controls move, then keys are struck. */
function eventsOf(clips: readonly NoteClip[], map: TempoMap): Pick<Score, 'frames' | 'messages'> {
  const ons = strokesOf(clips, map);
  const offs = [...ons].sort((first, second) => first.end - second.end);
  const controls = playedControls(clips);
  const count = 2 * ons.length + controls.length;
  const frames = new Float64Array(new SharedArrayBuffer(8 * count));
  const messages = sharedWords(count);
  for (let index = 0, on = 0, off = 0, control = 0; index < count; index++) {
    const offFrame = off < offs.length ? offs[off].end : Infinity;
    const controlFrame = control < controls.length ? frameOfBeat(map, controls[control].beat) : Infinity;
    const frame = Math.min(offFrame, controlFrame, on < ons.length ? ons[on].start : Infinity);
    frames[index] = frame;
    if (frame === offFrame) messages[index] = messageOf(NOTE_OFF, offs[off].key, offs[off++].velocity);
    else if (frame === controlFrame) messages[index] = messageOfControl(controls[control++]);
    else messages[index] = messageOf(NOTE_ON, ons[on].key, ons[on++].velocity);
  }
  return { frames, messages };
}

function indexOf(messages: Int32Array): Pick<Score, 'checkpoints' | 'parameters'> {
  const latest = new Int32Array(WIRES).fill(NONE);
  const checkpoints = sharedWords(WIRES * (1 + Math.floor(messages.length / EVENTS_PER_CHECKPOINT))).fill(
    NONE,
  );
  const found: number[] = [];
  for (let index = 0; index < messages.length; index++) {
    const wire = wireOf(messages[index]);
    latest[wire] = index;
    if (SETS_PARAMETER[wire] === 1) found.push(index);
    if ((index + 1) % EVENTS_PER_CHECKPOINT === 0)
      checkpoints.set(latest, (WIRES * (index + 1)) / EVENTS_PER_CHECKPOINT);
  }
  const parameters = sharedWords(found.length);
  parameters.set(found);
  return { checkpoints, parameters };
}

let scoreCount = 0;

function compile(clips: readonly NoteClip[], map: TempoMap): Score {
  const events = eventsOf(clips, map);
  const endBeat = clips.reduce((end, clip) => Math.max(end, endBeatOf(clip)), 0);
  return {
    serial: ++scoreCount,
    span:
      clips.length > 0 ? { start: frameOfBeat(map, clips[0].beat), end: frameOfBeat(map, endBeat) } : null,
    ...events,
    ...indexOf(events.messages),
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
