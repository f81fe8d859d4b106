import { WavedeskError } from '../../errors.ts';
import type { BiquadCoefficients } from './section.ts';

/**
 * A section in state-space form is the six numbers a11, b1, b2, c1, c2 and d of
 *   y = c1 s1 + c2 s2 + d x,   s1' = a11 s1 + b1 (x - s2),   s2' = s2 + b1 s1 + b2 (x - s2)
 * where s1 and s2 are the band-pass and low-pass integrators.
 */
export const COEFFICIENT_COUNT = 6;

/** Writes the trapezoidal state-variable filter that has a biquad's transfer function. */
export function toStateSpace(
  { b0, b1, b2, a1, a2 }: Readonly<BiquadCoefficients>,
  target: Float64Array,
): void {
  const atDc = 1 + a1 + a2;
  const atNyquist = 1 - a1 + a2;
  if (!(atDc > 0 && atNyquist > 0 && a2 <= 1 && Number.isFinite(b0 + b1 + b2))) {
    throw new WavedeskError(
      `A section must be finite and stable, which ${b0}, ${b1}, ${b2} over 1, ${a1}, ${a2} is not.`,
    );
  }
  const coupling = Math.sqrt(atDc * atNyquist);
  const first = b1 - b0 * a1;
  const second = b2 - b0 * a2;
  target[0] = atNyquist / 2 - 1;
  target[1] = coupling / 2;
  target[2] = atDc / 2;
  target[3] = (first - second) / coupling;
  target[4] = (first + second) / atDc;
  target[5] = b0;
}
