import type { Plan } from '../graph/plan-types.ts';
import type { FrameRange } from '../session/types.ts';
import type { BlockSink } from '../sources/blocks.ts';
import { checkpoint, type JobControl } from '../sources/job-control.ts';
import { MIXDOWN_FRAMES, openMixdown } from './mixdown.ts';

/** How long filters and dynamics are given to settle before a range that starts in the middle. */
const SETTLING_SECONDS = 1;

export interface PlayOptions {
  readonly range: FrameRange;
  /** Whether the clips stop at the end of the range and the effects ring out. */
  readonly tails: boolean;
  readonly threads?: number;
  readonly blockFrames?: number;
}

/** The frames to render and drop, so that a range starts as it sounds within the whole mix. */
async function preRollFrames(plan: Plan, startFrame: number): Promise<number> {
  if (startFrame === 0) return 0;
  const probe = await openMixdown(plan, { startFrame, endFrame: startFrame, threads: 1 });
  const { tailFrames } = probe;
  probe.close();
  return Math.min(startFrame, tailFrames + SETTLING_SECONDS * plan.sampleRate);
}

/**
 * Renders a range of a plan, and returns what reading has shown to be wrong with its sources. `connect` is told the
 * length, and gives the sink of each output strip by its id.
 */
export async function playPlan(
  plan: Plan,
  { range, tails, threads, blockFrames }: PlayOptions,
  control: JobControl,
  connect: (frames: number) => Promise<ReadonlyMap<string, BlockSink>>,
): Promise<readonly string[]> {
  const preRoll = await preRollFrames(plan, range.start);
  const endFrame = tails ? range.end : undefined;
  const mixdown = await openMixdown(plan, {
    startFrame: range.start - preRoll,
    endFrame,
    threads,
    blockFrames,
  });
  try {
    const frames = range.end - range.start + (tails ? mixdown.tailFrames : 0);
    const sinks = await connect(frames);
    for (let done = -preRoll; done < frames;) {
      await checkpoint(control, (preRoll + done) / (preRoll + frames));
      const count = Math.min(MIXDOWN_FRAMES, done < 0 ? -done : frames - done);
      mixdown.read(count);
      if (done >= 0) sinks.forEach((sink, stripId) => sink.write(mixdown.outputOf(stripId), count));
      done += count;
    }
    for (const sink of sinks.values()) sink.end?.();
    return mixdown.warnings;
  } finally {
    mixdown.close();
  }
}

export function outputChannelsOf(plan: Plan, stripId: string): number {
  return plan.strips.find(({ id }) => id === stripId)?.outputChannelCount ?? 0;
}
