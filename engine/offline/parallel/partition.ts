import { effectDefinition } from '../../effects/registry.ts';
import type { EffectFamily } from '../../effects/definition.ts';
import type { Plan, StripPlan } from '../../graph/plan-types.ts';

/** Rough costs, as multiples of reading and panning one track. They only balance the threads. */
const EFFECT_COSTS: Readonly<Record<EffectFamily, number>> = {
  Utility: 0.3,
  Filter: 1,
  Dynamics: 1.5,
  Motion: 3,
  Distortion: 8,
  Space: 10,
  Granular: 10,
  Voice: 30,
};
const SUMMING_COST = 0.25;
const ENCODING_COST = 2;
/** Below this many track-frames, starting a thread takes longer than it saves. */
const WORTH_A_THREAD = 30e6;

function costOf({ hasFeed, inputs, effects }: StripPlan): number {
  const running = effects.filter(({ bypass }) => !bypass);
  const effectsCost = running.reduce((sum, { type }) => sum + EFFECT_COSTS[effectDefinition(type).family], 0);
  return Number(hasFeed) + inputs.length * SUMMING_COST + effectsCost;
}

/** A track that listens to nothing can be rendered anywhere, ahead of the rest. */
function isIndependent({ hasFeed, isOutput, effects }: StripPlan): boolean {
  return hasFeed && !isOutput && effects.every(({ sidechain }) => sidechain === null);
}

/** How many of the available threads repay their start on this many frames. */
export function usefulThreads(plan: Plan, frames: number, available: number): number {
  const work = plan.strips.reduce((sum, strip) => sum + costOf(strip), 0) * frames;
  return Math.max(1, Math.min(available, Math.ceil(work / WORTH_A_THREAD)));
}

/** The strips for each extra thread. The calling thread keeps the rest, and does all the summing. */
export function partition(plan: Plan, threads: number): StripPlan[][] {
  const shares = Array.from({ length: threads }, () => ({ cost: 0, strips: [] as StripPlan[] }));
  shares[0].cost = plan.strips.reduce(
    (sum, strip) => sum + (isIndependent(strip) ? 0 : costOf(strip)),
    ENCODING_COST,
  );
  for (const strip of plan.strips
    .filter(isIndependent)
    .sort((first, second) => costOf(second) - costOf(first))) {
    const lightest = shares.reduce((best, share) => (share.cost < best.cost ? share : best));
    lightest.cost += costOf(strip);
    lightest.strips.push(strip);
  }
  return shares
    .slice(1)
    .map(({ strips }) => strips)
    .filter((strips) => strips.length > 0);
}
