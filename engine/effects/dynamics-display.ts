import type { KeyedDynamics } from '../dsp/dynamics/keyed.ts';

/** Indices into the `display` of a compressor or gate: the key's peak, and the reduction as a positive figure. */
export const DYNAMICS_DISPLAY = { inputDb: 0, reductionDb: 1 } as const;
export const DYNAMICS_DISPLAY_LENGTH = 2;

export function showDynamics(display: Float32Array, dynamics: KeyedDynamics): void {
  display[DYNAMICS_DISPLAY.inputDb] = dynamics.inputDb;
  display[DYNAMICS_DISPLAY.reductionDb] = dynamics.reductionDb;
}
