// Tasks that listen to clips and change only their settings.
import { dbToGain, gainToDb } from '../../dsp/units.ts';
import type { PlayableSource } from '../../graph/plan-types.ts';
import { kernels } from '../../kernels/instance.ts';
import { clipName, sourceFrameAt } from '../../session/clips.ts';
import type { Edit } from '../../session/edits/types.ts';
import { STRIP_PARAMS } from '../../session/params.ts';
import { findClips } from '../../session/queries.ts';
import type { Clip } from '../../session/types.ts';
import { allocateBlock, withMemoryScope } from '../../sources/blocks.ts';
import { checkpoint, partOf, stepOf } from '../../sources/job-control.ts';
import { ReaderPool } from '../../sources/reader-pool.ts';
import { prepareAudible } from '../../sources/prepare.ts';
import type { EditOutcome, JobControl } from '../types.ts';
import { outcomeOf, type TaskContext, type TaskOf } from './context.ts';
import { withOnlyClips } from './variants.ts';

/** Hears one channel of a clip from `clipFrame`, before the clip's gain and fades. */
type Listener = (samples: Float32Array, clipFrame: number, frames: number) => void;

function listen(clip: Clip, source: PlayableSource, listener: Listener, control: JobControl): Promise<void> {
  return withMemoryScope(async (scope) => {
    const pool = new ReaderPool();
    const block = scope.run(() => allocateBlock(source.channelCount));
    const heard = clip.channel === null ? block : block.slice(clip.channel, clip.channel + 1);
    try {
      for (let done = 0, wanted; done < clip.length; done += wanted) {
        await checkpoint(control, done / clip.length);
        const from = sourceFrameAt(clip, done);
        wanted = Math.min(block[0].length, clip.length - done, (clip.loop?.end ?? Infinity) - from);
        const count = pool.open(source).readAt(from, block, 0, wanted);
        for (const samples of heard) listener(samples, done, count);
      }
    } finally {
      pool.close();
    }
  });
}

/** `decide` gives a clip's edits, or what keeps it from having any. */
async function forEachClip(
  { session, folder, control }: TaskContext,
  ids: readonly string[],
  label: string,
  decide: (clip: Clip, hear: (listener: Listener) => Promise<void>) => Promise<Edit[] | string>,
): Promise<EditOutcome> {
  const prepared = await prepareAudible(
    { session: withOnlyClips(session, ids), folder },
    partOf(control, 0, 0.1),
  );
  const clips = findClips(prepared.session, ids);
  const edits: Edit[] = [];
  const warnings: string[] = [];
  for (const [index, { clip }] of clips.entries()) {
    const source = prepared.lookup(clip) as PlayableSource;
    const step = stepOf(partOf(control, 0.1, 1), index, clips.length);
    const decision = await decide(clip, (listener) => listen(clip, source, listener, step));
    if (typeof decision === 'string')
      warnings.push(`"${clipName(clip)}" ${decision}, so it is left as it is.`);
    else edits.push(...decision);
  }
  return outcomeOf(label, edits, warnings);
}

/** Sets each clip's gain so that its highest sample lies at `peakDb`. */
export function normalise(
  context: TaskContext,
  { clips, peakDb }: TaskOf<'normalise'>,
): Promise<EditOutcome> {
  return forEachClip(context, clips, 'Normalise', async (clip, hear) => {
    let peak = 0;
    await hear(
      (samples, _clipFrame, frames) => (peak = Math.max(peak, kernels().peak(samples.byteOffset, frames))),
    );
    const gainDb = peakDb - gainToDb(peak);
    if (peak === 0) return 'is silent';
    if (gainDb > STRIP_PARAMS.gainDb.max) return `would need more than ${STRIP_PARAMS.gainDb.max} dB of gain`;
    return gainDb === clip.gainDb ? [] : [{ type: 'setClips', clips: [clip.id], changes: { gainDb } }];
  });
}

/** Trims each clip to its first and last sample above the threshold, counting the clip's gain. */
export function trimSilence(
  context: TaskContext,
  { clips, thresholdDb }: TaskOf<'trimSilence'>,
): Promise<EditOutcome> {
  return forEachClip(context, clips, 'Trim silence', async (clip, hear) => {
    const threshold = dbToGain(thresholdDb - clip.gainDb);
    const isLoud = (sample: number): boolean => Math.abs(sample) > threshold;
    let [start, end] = [Infinity, 0];
    await hear((samples, clipFrame, frames) => {
      if (!isLoud(kernels().peak(samples.byteOffset, frames))) return;
      start = Math.min(start, clipFrame + samples.findIndex(isLoud));
      end = Math.max(end, clipFrame + samples.subarray(0, frames).findLastIndex(isLoud) + 1);
    });
    if (end === 0) return `never passes ${thresholdDb} dB`;
    const trims = [
      { edge: 'end', byFrames: end - clip.length },
      { edge: 'start', byFrames: start },
    ] as const;
    const clips = [clip.id];
    const edits = trims.flatMap((trim): Edit[] =>
      trim.byFrames === 0 ? [] : [{ type: 'trimClips', clips, ...trim }],
    );
    // A clip that runs to the end of its source has no length to trim until it is given one.
    return edits.length > 0 ? [{ type: 'setClips', clips, changes: { length: clip.length } }, ...edits] : [];
  });
}
