// Tasks that listen for a clip's beat.
import { TempoFinder } from '../../dsp/listening/tempo-finder.ts';
import { WavedeskError } from '../../errors.ts';
import { clipEnd, clipName } from '../../session/clips.ts';
import type { Edit } from '../../session/edits/types.ts';
import { findClips } from '../../session/queries.ts';
import { editInForce } from '../../session/tempo-points.ts';
import type { Clip } from '../../session/types.ts';
import { withMemoryScope } from '../../sources/blocks.ts';
import { playInto, transientsIn } from '../../sources/clip-audio.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import type { EditOutcome } from '../types.ts';
import { outcomeOf, type TaskContext, type TaskOf } from './context.ts';
import { hearClips, measuring } from './each-clip.ts';

const LABEL = 'Set tempo from clip';
/** Sound crosses 8 m in this time. */
export const CLUSTER_SECONDS = 0.025;

/** Gives the session the tempo of a clip, as it plays now, in place of the one at its start. */
export async function detectTempo(context: TaskContext, task: TaskOf<'detectTempo'>): Promise<EditOutcome> {
  const heard = (await hearClips(context, [task.clip])).at(0);
  if (heard === undefined) throw new WavedeskError(`There is no clip "${task.clip}".`);
  const name = `"${clipName(heard.clip)}"`;
  const found = await withMemoryScope(async (scope) => {
    const finder = scope.run(() => new TempoFinder(context.session.sampleRate));
    await heard.use((audio) => playInto(finder, audio, partOf(context.control, 0.1, 1)));
    return finder.tempoBpm;
  });
  if (found === null)
    return outcomeOf(LABEL, [], [`${name} has no steady pulse, so the tempo is left as it is.`]);
  // Most music is made at a whole number, and this is within the error of the measurement.
  const bpm = Math.abs(found - Math.round(found)) < 0.05 ? Math.round(found) : found;
  return {
    ...outcomeOf(LABEL, [editInForce(context.session, heard.clip.start, { bpm })]),
    remarks: [`${name} is at ${bpm} bpm.`],
  };
}

/** The first of each cluster of frames, since a hit reaches the nearest microphone first. */
export function firstOfEach(frames: readonly number[], clusterFrames: number): number[] {
  const firsts: number[] = [];
  for (const frame of [...frames].sort((first, second) => first - second))
    if (frame >= (firsts.at(-1) ?? -Infinity) + clusterFrames) firsts.push(frame);
  return firsts;
}

/** The clips of an edit group are all cut at the transients of any, so that they stay together. */
export async function splitAtTransients(
  context: TaskContext,
  task: TaskOf<'splitAtTransients'>,
): Promise<EditOutcome> {
  const { session, control } = context;
  const heard = await hearClips(context, task.clips);
  const groups = new Map(findClips(session, task.clips).map(({ track, clip }) => [clip.id, track.editGroup]));
  const keyOf = ({ id }: Clip): string =>
    groups.get(id) === null ? `clip ${id}` : `group ${groups.get(id)}`;
  const found = new Map<string, number[][]>();
  for (const [index, { clip, use }] of heard.entries()) {
    const step = stepOf(partOf(control, 0.1, 1), index, heard.length);
    const frames = await use((audio) =>
      transientsIn(audio, { start: 0, end: clip.length }, task.sensitivity, step),
    );
    found.set(keyOf(clip), [...(found.get(keyOf(clip)) ?? []), frames.map((frame) => clip.start + frame)]);
  }
  const clusterFrames = CLUSTER_SECONDS * session.sampleRate;
  const places = new Map([...found].map(([key, lists]) => [key, firstOfEach(lists.flat(), clusterFrames)]));
  const all = heard.map(({ clip }) => {
    const within =
      places.get(keyOf(clip))?.filter((frame) => frame > clip.start && frame < clipEnd(clip)) ?? [];
    return { clip, after: within.map((frame) => frame - clip.start) };
  });
  const cut = all.filter(({ after }) => after.length > 0);
  const slicing: Edit = {
    type: 'sliceClips',
    cuts: cut.map(({ clip, after }) => ({ clip: clip.id, after })),
  };
  const warnings = all.flatMap(({ clip, after }) =>
    after.length > 0
      ? []
      : `"${clipName(clip)}" has no transients at this sensitivity, so it is left as it is.`,
  );
  const edits = cut.length === 0 ? [] : [...cut.map(({ clip }) => measuring(clip)), slicing];
  return outcomeOf('Split at transients', edits, [...new Set(warnings)]);
}
