// A strip thread renders blocks into a ring in the memory that it shares with the thread that sums them.
import type { Plan, PreparedEffects } from '../../graph/plan-types.ts';
import type { SignalKind } from '../../graph/signal.ts';

/** A few strips get a long ring, which evens out effects that work in bursts. */
export function ringBlocksFor(stripCount: number): number {
  return stripCount <= 4 ? 32 : 8;
}

/** Each side wakes the other only this often in a turn of the ring, since a wake-up costs more than a light block. */
export const WAKES_PER_TURN = 4;

/** Indices into `counters`, a cache line apart. Counts of blocks wrap, so only their differences mean anything. */
export const PRODUCED = 0;
export const CONSUMED = 16;
export const STATE = 32;
export const COUNTERS_LENGTH = 48;

export const [RUNNING, STOPPING, ENDED] = Array(3).keys();

export interface SharedSignal {
  readonly stripId: string;
  readonly kind: SignalKind;
  /** For each channel, where the ring's blocks lie end to end. */
  readonly addresses: readonly number[];
}

export interface StripJob {
  /** Only this thread's strips and feeds. */
  readonly plan: Plan;
  readonly prepared: PreparedEffects;
  readonly startFrame: number;
  readonly endFrame: number;
  readonly blockFrames: number;
  /** A power of two. */
  readonly ringBlocks: number;
  readonly signals: readonly SharedSignal[];
  readonly counters: Int32Array;
  /** For each block in the ring, a flag for each strip. */
  readonly silences: Uint8Array;
}

export type StripReport =
  | { readonly type: 'ready'; readonly latencies: readonly number[] }
  | { readonly type: 'failed'; readonly message: string }
  | { readonly type: 'warnings'; readonly warnings: readonly string[] };
