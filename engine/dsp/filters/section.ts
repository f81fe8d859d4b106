import { gainToDb } from '../units.ts';
import { checkRange, checkSampleRate } from './checks.ts';

/** y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2] */
export interface BiquadCoefficients {
  b0: number;
  b1: number;
  b2: number;
  a1: number;
  a2: number;
}

/** (b2 s² + b1 s + b0) / (s² + a1 s + a0), where s is 1j at `frequencyHz`. */
export interface AnalogSection {
  b2: number;
  b1: number;
  b0: number;
  a1: number;
  a0: number;
  frequencyHz: number;
}

/** Frequencies are held just under Nyquist, where the bilinear transform has its pole. */
export const HIGHEST_FRACTION_OF_RATE = 0.499;

/** A section that changes nothing. */
export function passThroughSection(): BiquadCoefficients {
  return { b0: 1, b1: 0, b2: 0, a1: 0, a2: 0 };
}

/** A frequency in cycles a sample. */
export function fractionOfRate(frequencyHz: number, sampleRate: number): number {
  const fraction = checkRange('frequencyHz', frequencyHz, 0.01, 1e8) / checkSampleRate(sampleRate);
  return Math.min(fraction, HIGHEST_FRACTION_OF_RATE);
}

/** The gain of a trapezoidal integrator whose corner lands exactly on `frequencyHz`. */
export function warpedGain(frequencyHz: number, sampleRate: number): number {
  return Math.tan(Math.PI * fractionOfRate(frequencyHz, sampleRate));
}

/** The bilinear transform, exact at the section's frequency. Give `target` to avoid allocating. */
export function digitizeSection(
  { b2, b1, b0, a1, a0, frequencyHz }: Readonly<AnalogSection>,
  sampleRate: number,
  target = passThroughSection(),
): BiquadCoefficients {
  const g = warpedGain(frequencyHz, sampleRate);
  const norm = 1 + a1 * g + a0 * g * g;
  target.b0 = (b2 + b1 * g + b0 * g * g) / norm;
  target.b1 = (2 * (b0 * g * g - b2)) / norm;
  target.b2 = (b2 - b1 * g + b0 * g * g) / norm;
  target.a1 = (2 * (a0 * g * g - 1)) / norm;
  target.a2 = (1 - a1 * g + a0 * g * g) / norm;
  return target;
}

/** The gain of sections in series, at one frequency. */
export function sectionsResponseDb(
  sections: readonly Readonly<BiquadCoefficients>[],
  frequencyHz: number,
  sampleRate: number,
): number {
  const angle = (2 * Math.PI * frequencyHz) / sampleRate;
  const magnitude = (first: number, middle: number, last: number): number =>
    Math.hypot((first + last) * Math.cos(angle) + middle, (first - last) * Math.sin(angle));
  const gain = sections.reduce(
    (product, { b0, b1, b2, a1, a2 }) => (product * magnitude(b0, b1, b2)) / magnitude(1, a1, a2),
    1,
  );
  // A floor, so that an exact null can still be drawn.
  return Math.max(gainToDb(gain), -300);
}
