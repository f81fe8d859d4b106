import type { Channels } from './channels.ts';
import type { InputPlan } from './plan-types.ts';

/**
 * The places on a strip that others listen to. A `key` is taken after the effects, before mute and fader.
 * `listened` is the point of its chain that the person has asked to hear.
 */
export type SignalKind = InputPlan['kind'] | 'key' | 'listened';

export const LISTENED_CHANNELS = 2;

/** A strip as its listeners see it, whichever thread renders it. */
export interface SignalSource {
  readonly id: string;
  /** How late its signals are. */
  readonly latencyFrames: number;
  /** True if the latest block is all zeros. */
  readonly isSilent: boolean;
  /** The latest block. */
  signal(kind: SignalKind): Channels;
}
