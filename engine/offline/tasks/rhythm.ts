// Tasks that listen for a clip's beat.
import { TempoFinder } from '../../dsp/listening/tempo-finder.ts';
import { WavedeskError } from '../../errors.ts';
import { clipName } from '../../session/clips.ts';
import { withMemoryScope } from '../../sources/blocks.ts';
import { playInto, transientsIn } from '../../sources/clip-audio.ts';
import { partOf } from '../../sources/job-control.ts';
import type { EditOutcome } from '../types.ts';
import { outcomeOf, type TaskContext, type TaskOf } from './context.ts';
import { forEachClip, hearClips, measuring } from './each-clip.ts';

const LABEL = 'Set tempo from clip';

/** Gives the session the tempo of a clip, as it plays now. */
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
    ...outcomeOf(LABEL, [{ type: 'setTempo', changes: { bpm } }]),
    remarks: [`${name} is at ${bpm} bpm.`],
  };
}

export async function splitAtTransients(
  context: TaskContext,
  { clips, sensitivity }: TaskOf<'splitAtTransients'>,
): Promise<EditOutcome> {
  const label = 'Split at transients';
  const cuts: { clip: string; after: number[] }[] = [];
  const { edit, warnings } = await forEachClip(context, clips, label, async (clip, audio, control) => {
    const after = await transientsIn(audio, { start: 0, end: clip.length }, sensitivity, control);
    if (after.length === 0) return 'has no transients at this sensitivity';
    cuts.push({ clip: clip.id, after });
    return [measuring(clip)];
  });
  const measurings = edit?.type === 'batch' ? edit.edits : [];
  return outcomeOf(label, cuts.length === 0 ? [] : [...measurings, { type: 'sliceClips', cuts }], warnings);
}
