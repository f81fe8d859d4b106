import { WavedeskError } from '../errors.ts';
import { oldestOnsetAt } from '../graph/notes/score.ts';
import type { Outboard } from '../effects/outboard.ts';
import type { Plan, PreparedEffects } from '../graph/plan-types.ts';
import { prepareEffects } from '../graph/prepare.ts';
import { planTailFrames } from '../graph/tails.ts';
import { withRunningPlugins } from '../plugins/running.ts';
import type { FrameRange } from '../session/types.ts';
import type { BlockSink } from '../sources/blocks.ts';
import { checkpoint, type JobControl } from '../sources/job-control.ts';
import { ReaderPool } from '../sources/reader-pool.ts';
import { openMixdown } from './kept/open-mixdown.ts';
import { MIXDOWN_FRAMES } from './mixdown.ts';

/** How long filters and dynamics are given to settle before a range that starts in the middle. */
const SETTLING_SECONDS = 1;

export interface PlayOptions {
  readonly range: FrameRange;
  /** Whether the clips stop at the end of the range and the effects ring out. */
  readonly tails: boolean;
  readonly threads?: number;
  readonly blockFrames?: number;
  readonly outboard?: Outboard;
  /** The session in whose cache costly strips are kept from one time to the next. */
  readonly cacheHome?: string;
  /** A plug-in that is missing is then an error, and not a warning. */
  readonly needsEveryPlugin?: boolean;
}

function prepare({ strips, sampleRate }: Plan): PreparedEffects {
  const pool = new ReaderPool();
  try {
    return prepareEffects(strips, sampleRate, pool.open);
  } finally {
    pool.close();
  }
}

/** How long a plan's effects ring on after its end. */
export async function tailFramesOf(plan: Plan): Promise<number> {
  return (await withRunningPlugins(plan, plan.endFrame, {}, (bound) => planTailFrames(bound, prepare(bound))))
    .result;
}

/**
 * Renders a range of a plan, and returns what reading has shown to be wrong with its sources. `connect` is told the
 * length, and gives the sink of each output strip by its id.
 */
export async function playPlan(
  ...[plan, options, control, connect]: Parameters<typeof playBound>
): Promise<readonly string[]> {
  const endFrame = options.tails ? options.range.end : plan.endFrame;
  const { result, missing } = await withRunningPlugins(plan, endFrame, control, (bound, absent) => {
    if (options.needsEveryPlugin && absent.length > 0)
      throw new WavedeskError(`${absent[0]} Bypass it to go on without it.`);
    // Trying the cache may take a second mixdown, which would not find the plug-ins as new.
    return playBound(
      bound,
      bound === plan ? options : { ...options, cacheHome: undefined },
      control,
      connect,
    );
  });
  return [...missing, ...result];
}

async function playBound(
  plan: Plan,
  { range, tails, threads, blockFrames, outboard, cacheHome }: PlayOptions,
  control: JobControl,
  connect: (frames: number) => Promise<ReadonlyMap<string, BlockSink>>,
): Promise<readonly string[]> {
  const prepared = prepare(plan);
  // These are rendered and dropped, so that a range starts as it sounds within the whole mix.
  const settlingFrames = planTailFrames(plan, prepared, range.start) + SETTLING_SECONDS * plan.sampleRate;
  const settlingFrom = Math.max(0, range.start - settlingFrames);
  const onsets = plan.strips.map(({ score }) => (score ? oldestOnsetAt(score, settlingFrom) : settlingFrom));
  const preRoll = range.start - Math.min(settlingFrom, ...onsets);
  const endFrame = tails ? range.end : plan.endFrame;
  const frames = range.end - range.start + (tails ? planTailFrames(plan, prepared, endFrame) : 0);
  const startFrame = range.start - preRoll;
  const options = { prepared, startFrame, endFrame, threads: outboard ? 1 : threads, outboard, blockFrames };
  const { mixdown, overrunFrames, close } = await openMixdown(
    plan,
    options,
    preRoll + frames,
    cacheHome,
    control,
  );
  try {
    const sinks = await connect(frames);
    const lastFrame = frames + overrunFrames;
    for (let done = -preRoll; done < lastFrame;) {
      await checkpoint(control, (preRoll + done) / (preRoll + lastFrame));
      const count = Math.min(MIXDOWN_FRAMES, (done < 0 ? 0 : done < frames ? frames : lastFrame) - done);
      await mixdown.read(count);
      if (done >= 0 && done < frames)
        sinks.forEach((sink, stripId) => sink.write(mixdown.outputOf(stripId), count));
      done += count;
    }
    for (const sink of sinks.values()) sink.end?.();
  } catch (error) {
    await close(false);
    throw error;
  }
  return close(true);
}

export function outputChannelsOf(plan: Plan, stripId: string): number {
  return plan.strips.find(({ id }) => id === stripId)?.outputChannelCount ?? 0;
}
