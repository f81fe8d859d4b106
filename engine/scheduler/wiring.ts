// Joins groups of strips by rings. All of this is plain data, which crosses to the threads as it is.
import type { OutputPlan, StripPlan } from '../graph/plan-types.ts';
import { LISTENED_CHANNELS, type SignalKind } from '../graph/signal.ts';
import { keysHeardBy } from '../graph/variants.ts';
import type { RingMemory } from './signal-ring.ts';

/** Strips that are rendered in step, on one thread. */
export interface Seating {
  readonly id: number;
  readonly thread: number;
  readonly strips: readonly StripPlan[];
  /** Empty for every group but the last. */
  readonly outputs: readonly OutputPlan[];
}

export interface Port {
  readonly strip: string;
  readonly kind: SignalKind;
  readonly ring: RingMemory;
}

export interface Wiring {
  readonly reads: readonly Port[];
  readonly writes: readonly Port[];
  /** A bit for each other thread that reads what it writes. */
  readonly listenerBits: number;
}

export interface GroupPlan extends Seating {
  readonly wiring: Wiring;
}

/** Gives the same ring whenever it is asked for the same signal. */
export type RingSupply = (strip: string, kind: SignalKind, channelCount: number) => RingMemory;

/** A post-fader send takes the very signal that the output does. */
export const portKindOf = (kind: SignalKind): SignalKind => (kind === 'post-fader' ? 'output' : kind);

function signalsHeardBy({ strips, outputs }: Seating, listened: string | null): [string, SignalKind][] {
  const signals = outputs.map(({ id }): [string, SignalKind] => [id, 'output']);
  if (outputs.length > 0 && listened !== null) signals.push([listened, 'listened']);
  for (const strip of strips) {
    for (const { from, kind } of strip.inputs) signals.push([from, portKindOf(kind)]);
    for (const id of keysHeardBy(strip)) signals.push([id, 'key']);
  }
  return signals;
}

function channelCountOf(strip: StripPlan, kind: SignalKind): number {
  if (kind === 'listened') return LISTENED_CHANNELS;
  return kind === 'key' ? strip.chainChannelCount : strip.outputChannelCount;
}

/** `listened` is the strip, if any, that the outputs play a point of in place of the master. */
export function wire(
  seatings: readonly Seating[],
  ringFor: RingSupply,
  listened: string | null = null,
): GroupPlan[] {
  const groups = seatings.map((seating) => ({
    ...seating,
    wiring: { reads: [] as Port[], writes: [] as Port[], listenerBits: 0 },
  }));
  const homes = new Map(
    groups.flatMap((group) => group.strips.map((plan) => [plan.id, { group, plan }] as const)),
  );
  const written = new Set<RingMemory>();
  for (const group of groups) {
    const read = new Set<RingMemory>();
    for (const [strip, kind] of signalsHeardBy(group, listened)) {
      const home = homes.get(strip);
      if (home === undefined || home.group === group) continue;
      const ring = ringFor(strip, kind, channelCountOf(home.plan, kind));
      if (!read.has(ring)) group.wiring.reads.push({ strip, kind, ring });
      if (!written.has(ring)) home.group.wiring.writes.push({ strip, kind, ring });
      if (home.group.thread !== group.thread) home.group.wiring.listenerBits |= 1 << group.thread;
      read.add(ring);
      written.add(ring);
    }
  }
  return groups;
}
