import type { SeekableAudio } from '../../dsp/listening/held-audio.ts';
import type { PlayableSource } from '../../graph/plan-types.ts';
import { clipName } from '../../session/clips.ts';
import type { Edit } from '../../session/edits/types.ts';
import { findClips } from '../../session/queries.ts';
import type { Clip } from '../../session/types.ts';
import { withMemoryScope } from '../../sources/blocks.ts';
import { audioOfClip } from '../../sources/clip-audio.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import { prepareAudible } from '../../sources/prepare.ts';
import { ReaderPool } from '../../sources/reader-pool.ts';
import type { EditOutcome, JobControl } from '../types.ts';
import { outcomeOf, type TaskContext } from './context.ts';
import { joinSplices } from './spliced.ts';
import { withOnlyClips } from './variants.ts';

/** A measured clip. `use` lends its audio for as long as `work` takes. */
export interface HeardClip {
  readonly trackId: string;
  readonly clip: Clip;
  use<Result>(work: (audio: SeekableAudio) => Promise<Result>): Promise<Result>;
}

/** Makes clips ready to be listened to, in the first tenth of a task's progress. They come track by track. */
export async function hearClips(
  { session, folder, control }: TaskContext,
  ids: readonly string[],
): Promise<HeardClip[]> {
  const prepared = await prepareAudible(
    { session: withOnlyClips(session, ids), folder },
    partOf(control, 0, 0.1),
  );
  return findClips(prepared.session, ids).map(({ track, clip }) => ({
    trackId: track.id,
    clip,
    use(work) {
      const source = prepared.lookup(clip) as PlayableSource;
      const pool = new ReaderPool();
      return withMemoryScope((scope) =>
        work(scope.run(() => audioOfClip(clip, source, session.sampleRate, pool))),
      ).finally(() => pool.close());
    },
  }));
}

/** `decide` gives a clip's edits, or what keeps it from having any. With `joinsSplices`, a repaired clip's pieces are one. */
export async function forEachClip(
  context: TaskContext,
  ids: readonly string[],
  label: string,
  decide: (
    clip: Clip,
    audio: SeekableAudio,
    control: JobControl,
    pieces: readonly Clip[],
  ) => Promise<Edit[] | string>,
  { joinsSplices = false } = {},
): Promise<EditOutcome> {
  const heard = await hearClips(context, ids);
  const clips = joinsSplices ? joinSplices(heard) : heard.flatMap((each) => joinSplices([each]));
  const edits: Edit[] = [];
  const warnings: string[] = [];
  for (const [index, { clip, use, pieces }] of clips.entries()) {
    const step = stepOf(partOf(context.control, 0.1, 1), index, clips.length);
    const decision = await use((audio) => decide(clip, audio, step, pieces));
    if (typeof decision === 'string')
      warnings.push(`"${clipName(clip)}" ${decision}, so it is left as it is.`);
    else edits.push(...decision);
  }
  return outcomeOf(label, edits, warnings);
}

/** A clip that runs to the end of its source has no length to trim or split until it is given one. */
export const measuring = ({ id, length }: Clip): Edit => ({
  type: 'setClips',
  clips: [id],
  changes: { length },
});
