import type { Plan } from '../../graph/plan-types.ts';
import type { JobControl } from '../../sources/job-control.ts';
import { Mixdown, type MixdownOptions } from '../mixdown.ts';
import { mayReuse, planReuse } from './reuse.ts';

export interface OpenMixdown {
  readonly mixdown: Mixdown;
  /** How much more to render, unheard, for the sake of the recordings. */
  readonly overrunFrames: number;
  /** Returns what reading has shown to be wrong with the sources. */
  readonly close: (hasSucceeded: boolean) => Promise<string[]>;
}

/** A mixdown of `frames`, which plays what the cache holds of it, and records what it lacks. */
export async function openMixdown(
  plan: Plan,
  options: MixdownOptions,
  frames: number,
  cacheHome: string | undefined,
  control: JobControl,
  latencyFrames = 0,
): Promise<OpenMixdown> {
  const { startFrame, endFrame } = options;
  const stretch = { startFrame, endFrame, frames: frames + latencyFrames };
  const reuse =
    cacheHome !== undefined && mayReuse(plan) ? await planReuse(plan, cacheHome, stretch, control) : null;
  const tapes = reuse ? { played: reuse.played, recorded: reuse.recorded } : undefined;
  const mixdown = new Mixdown(reuse?.plan ?? plan, { ...options, tapes });
  const close = async (hasSucceeded: boolean): Promise<string[]> => {
    const { warnings, recordings } = await mixdown.close();
    // A recording would hide from the next export what is wrong with its sources.
    await reuse?.finish(recordings, hasSucceeded && warnings.length === 0);
    return warnings;
  };
  try {
    // The effects' latency is known only once they run, and the recordings must last that much longer.
    if (reuse && reuse.played.size > 0) latencyFrames = await mixdown.latencyFrames();
  } catch (error) {
    await close(false);
    throw error;
  }
  if (frames + latencyFrames <= (reuse?.validFrames ?? Infinity))
    return { mixdown, overrunFrames: reuse?.overrunFrames ?? 0, close };
  await close(false);
  return openMixdown(plan, options, frames, cacheHome, control, latencyFrames);
}
