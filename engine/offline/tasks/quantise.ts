// Puts a warp marker on each hit of some clips, and moves it towards the grid.
import { setsOf } from '../../session/bends/kit.ts';
import type { Pin } from '../../session/bends/warp.ts';
import { clipEnd, clipName, repeats } from '../../session/clips.ts';
import type { Edit } from '../../session/edits/types.ts';
import type { FrameRange } from '../../session/types.ts';
import { LEAD_SECONDS, transientsIn } from '../../sources/clip-audio.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import { tempoMapOf, type TempoMap } from '../../tempo/tempo-map.ts';
import type { EditOutcome } from '../types.ts';
import { outcomeOf, type TaskContext, type TaskOf } from './context.ts';
import { hearClips, measuring } from './each-clip.ts';
import { CLUSTER_SECONDS, firstOfEach } from './rhythm.ts';

/** No stretch between two hits, or from a hit to an end, changes its length by more than this. */
const WIDEST_RATIO = 4;

/** The grid starts again with each metre. */
function nearestLine(map: TempoMap, frame: number, stepBeats: number): number {
  const beat = map.beatAt(frame);
  const metre = map.metreAt(beat);
  const before = metre.beat + Math.floor((beat - metre.beat) / stepBeats) * stepBeats;
  const after = Math.min(metre.endBeat, before + stepBeats);
  return map.frameAt(beat - before < after - beat ? before : after);
}

/** Of the hits that are nearest to one line, such as a flam's, only the nearest is pinned. The others go along. */
function pinsFor(
  hits: readonly number[],
  lineOf: (hit: number) => number,
  strength: number,
  span: FrameRange,
): Pin[] {
  const nearest = new Map<number, number>();
  for (const hit of hits) {
    const line = lineOf(hit);
    if (Math.abs(hit - line) < Math.abs((nearest.get(line) ?? Infinity) - line)) nearest.set(line, hit);
  }
  const isGentle = (earlier: Pin, later: Pin): boolean =>
    Math.abs(Math.log((later.to - earlier.to) / (later.from - earlier.from))) <= Math.log(WIDEST_RATIO);
  const pins: Pin[] = [{ from: span.start, to: span.start }];
  for (const [line, from] of nearest) {
    const pin = { from, to: Math.round(from + strength * (line - from)) };
    if (isGentle(pins[pins.length - 1], pin) && isGentle(pin, { from: span.end, to: span.end }))
      pins.push(pin);
  }
  return pins.slice(1);
}

/** The clips of an edit group get the same markers, at the hits of any, and are stretched as one kit. */
export async function quantise(context: TaskContext, task: TaskOf<'quantise'>): Promise<EditOutcome> {
  const { session, control } = context;
  const { sensitivity, strength, beats } = task;
  const heard = await hearClips(context, task.clips);
  const leadFrames = Math.round(LEAD_SECONDS * session.sampleRate);
  const hits = new Map<string, number[]>();
  for (const [index, { clip, use }] of heard.entries()) {
    const step = stepOf(partOf(control, 0.1, 1), index, heard.length);
    const cuts = await use((audio) => transientsIn(audio, { start: 0, end: clip.length }, sensitivity, step));
    hits.set(
      clip.id,
      cuts.map((frame) => clip.start + frame + leadFrames),
    );
  }
  const measured = new Map(heard.map(({ clip }) => [clip.id, clip]));
  const lineOf = (hit: number): number => nearestLine(tempoMapOf(session), hit, beats);
  const edits: Edit[] = [];
  const warnings: string[] = [];
  for (const stored of setsOf(session, task.clips)) {
    const set = stored.map((clip) => measured.get(clip.id) ?? clip);
    const span = { start: Math.min(...set.map(({ start }) => start)), end: Math.max(...set.map(clipEnd)) };
    const all = firstOfEach(
      set.flatMap(({ id }) => hits.get(id) ?? []),
      CLUSTER_SECONDS * session.sampleRate,
    );
    const pins =
      strength === 0 ? all.map((from) => ({ from, to: from })) : pinsFor(all, lineOf, strength, span);
    const flaw = set.some(repeats) ? 'loops' : pins.length === 0 && 'has no transients at this sensitivity';
    if (flaw) warnings.push(`"${clipName(set[0])}" ${flaw}, so it is left as it is.`);
    else edits.push(...set.map(measuring), { type: 'warpClips', clips: set.map(({ id }) => id), pins });
  }
  return outcomeOf(strength === 0 ? 'Add warp markers' : 'Quantise', edits, [...new Set(warnings)]);
}
