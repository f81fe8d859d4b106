import { outputsOf } from '../../graph/outputs.ts';
import type { Plan, StripPlan } from '../../graph/plan-types.ts';
import { suppliersOf } from '../../graph/variants.ts';
import { spread, totalCostOf } from '../../scheduler/cost.ts';
import { MAX_THREADS } from '../../scheduler/pace.ts';
import type { Seating } from '../../scheduler/wiring.ts';

const ENCODING_COST = 2;
/** Below this many track-frames, starting a thread takes longer than it saves. */
const WORTH_A_THREAD = 30e6;

/** How many of the available threads repay their start on this many frames. */
export function usefulThreads(plan: Plan, frames: number, available: number): number {
  return Math.max(1, Math.min(available, Math.ceil((totalCostOf(plan.strips) * frames) / WORTH_A_THREAD)));
}

/** Thread 0 keeps the outputs, and the strips that nothing listens to. */
function threadsOf(strips: readonly StripPlan[], threadCount: number): Map<string, number> {
  const heard = new Set(strips.flatMap(suppliersOf));
  const isMovable = ({ id, isOutput }: StripPlan): boolean => !isOutput && heard.has(id);
  const loads = Array<number>(Math.min(threadCount, MAX_THREADS)).fill(0);
  loads[0] = ENCODING_COST + totalCostOf(strips.filter((strip) => !isMovable(strip)));
  return spread(strips.filter(isMovable), loads);
}

/**
 * Cuts a plan into as few groups as keep the threads busy, since only signals between groups are copied. A group has
 * the strips of one thread that are equally many changes of thread from the end, so no two wait for each other.
 */
export function partition({ strips }: Plan, threadCount: number): Seating[] {
  const threads = threadsOf(strips, threadCount);
  const threadOf = (id: string): number => threads.get(id) ?? 0;
  const hops = new Map<string, number>();
  for (const strip of [...strips].reverse()) {
    for (const supplier of suppliersOf(strip)) {
      const throughStrip = (hops.get(strip.id) ?? 0) + Number(threadOf(supplier) !== threadOf(strip.id));
      hops.set(supplier, Math.max(hops.get(supplier) ?? 0, throughStrip));
    }
  }
  const groups = new Map<number, StripPlan[]>([[0, []]]);
  for (const strip of strips) {
    const id = (hops.get(strip.id) ?? 0) * MAX_THREADS + threadOf(strip.id);
    if (!groups.get(id)?.push(strip)) groups.set(id, [strip]);
  }
  return [...groups]
    .sort(([first], [second]) => second - first)
    .map(([id, members]) => ({
      id,
      thread: id % MAX_THREADS,
      strips: members,
      outputs: id === 0 ? outputsOf(strips) : [],
    }));
}
