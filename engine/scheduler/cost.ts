import { everyEffect } from '../effects/nesting.ts';
import type { EffectFamily } from '../effects/definition.ts';
import { definitionOf } from '../effects/registry.ts';
import type { StripPlan } from '../graph/plan-types.ts';

/** Rough costs, as multiples of reading and panning one track. They decide how work is shared, and never a sample. */
const EFFECT_COSTS: Readonly<Record<EffectFamily, number>> = {
  Utility: 0.3,
  Filter: 1,
  Dynamics: 1.5,
  Motion: 3,
  Distortion: 8,
  Space: 10,
  Granular: 10,
  Voice: 30,
  Instrument: 20,
  'Plug-in': 30,
};
const SUMMING_COST = 0.25;
const MODULATOR_COST = 1;

export function effectsCostOf({ effects }: StripPlan): number {
  const running = everyEffect(effects).filter(({ bypass }) => !bypass);
  return running.reduce((sum, effect) => sum + EFFECT_COSTS[definitionOf(effect).family], 0);
}

export function costOf(strip: StripPlan): number {
  const { hasFeed, inputs, modulators } = strip;
  return (
    Number(hasFeed) + inputs.length * SUMMING_COST + effectsCostOf(strip) + modulators.length * MODULATOR_COST
  );
}

export const totalCostOf = (strips: readonly StripPlan[]): number =>
  strips.reduce((sum, strip) => sum + costOf(strip), 0);

/** Gives each strip, the dearest first, to the thread that has least to do so far. It adds to `loads`. */
export function spread(strips: readonly StripPlan[], loads: number[]): Map<string, number> {
  const threads = new Map<string, number>();
  const costs = strips.map((strip) => [strip.id, costOf(strip)] as const);
  for (const [id, cost] of costs.sort((first, second) => second[1] - first[1])) {
    const thread = loads.indexOf(Math.min(...loads));
    loads[thread] += cost;
    threads.set(id, thread);
  }
  return threads;
}
