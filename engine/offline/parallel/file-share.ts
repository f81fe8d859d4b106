import type { Outboard } from '../../effects/outboard.ts';
import { Clock } from '../../graph/clock.ts';
import type { Plan, PreparedEffects } from '../../graph/plan-types.ts';
import { connectPipes } from '../../plugins/pipes.ts';
import { Pace } from '../../scheduler/pace.ts';
import { Share, type ShareOptions } from '../../scheduler/share.ts';
import type { GroupPlan } from '../../scheduler/wiring.ts';
import type { ReaderPool } from '../../sources/reader-pool.ts';
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import type { Recording, Tapes } from '../kept/tape.ts';
import { TapedFeed } from '../kept/taped-feed.ts';

/** One thread's part of a mixdown. */
export interface ShareJob extends Pick<Plan, 'sampleRate' | 'tempo' | 'feeds'> {
  readonly thread: number;
  readonly pace: SharedArrayBuffer;
  readonly groups: readonly GroupPlan[];
  readonly prepared: PreparedEffects;
  readonly startFrame: number;
  /** From here on the tracks are silent. */
  readonly endFrame: number;
  readonly blockFrames: number;
  readonly tapes?: Tapes;
  /** It cannot cross to another thread. */
  readonly outboard?: Outboard;
}

/** How a thread's job ended. */
export interface ShareReport {
  readonly problem: string | null;
  /** What reading has shown to be wrong with the sources. */
  readonly warnings: readonly string[];
  readonly recordings?: ReadonlyMap<string, Recording>;
}

export const feedOf = (job: ShareJob, pool: ReaderPool): TapedFeed =>
  new TapedFeed(
    job,
    job.groups.flatMap(({ strips }) => strips.map(({ id }) => id)),
    pool.open,
  );

export function openShare(job: ShareJob, feed: TapedFeed, onBlock?: ShareOptions['onBlock']): Share {
  const { thread, groups, blockFrames } = job;
  connectPipes();
  const clock = new Clock(job.sampleRate);
  clock.tempo = tempoMapOf(job);
  clock.outboard = job.outboard;
  const share = new Share({ thread, pace: new Pace(job.pace), clock, feed, blockFrames, onBlock });
  share.apply({ order: groups.map(({ id }) => id), groups }, job.prepared, job.startFrame);
  return share;
}
