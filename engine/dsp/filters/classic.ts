// The classic filters of computer music, as sections for a `SecondOrderSection` or a `BiquadCascade`.
import { checkRange, checkSampleRate } from './checks.ts';
import type { BiquadCoefficients } from './section.ts';

/** y[n] = b0 x[n] + b1 x[n-1] */
export function oneZeroSection(b0: number, b1: number): BiquadCoefficients {
  return twoZeroSection(b0, b1, 0);
}

/** y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] */
export function twoZeroSection(b0: number, b1: number, b2: number): BiquadCoefficients {
  return { b0, b1, b2, a1: 0, a2: 0 };
}

/** y[n] = b0 x[n] - a1 y[n-1] */
export function onePoleSection(b0: number, a1: number): BiquadCoefficients {
  return twoPoleSection(b0, a1, 0);
}

/** y[n] = b0 x[n] - a1 y[n-1] - a2 y[n-2] */
export function twoPoleSection(b0: number, a1: number, a2: number): BiquadCoefficients {
  return { b0, b1: 0, b2: 0, a1, a2 };
}

/** Where a pair of poles or zeros lies. */
export interface PolarPosition {
  sampleRate: number;
  frequencyHz: number;
  /** From 0 to 1: nearer to 1 is narrower. */
  radius: number;
}

function middleCoefficient({ sampleRate, frequencyHz, radius }: PolarPosition): number {
  checkRange('frequencyHz', frequencyHz, 0, checkSampleRate(sampleRate) / 2);
  return -2 * checkRange('radius', radius, 0, 1) * Math.cos((2 * Math.PI * frequencyHz) / sampleRate);
}

/** A resonator. */
export function polarPolesSection(position: PolarPosition): BiquadCoefficients {
  return twoPoleSection(1, middleCoefficient(position), position.radius ** 2);
}

/** A dip, which is a null at radius 1. */
export function polarZerosSection(position: PolarPosition): BiquadCoefficients {
  return twoZeroSection(1, middleCoefficient(position), position.radius ** 2);
}

/** A resonator with zeros at ±√radius, which keep its peak at gain / (1 - radius) wherever it is tuned. */
export function formantSection(options: PolarPosition & { gain?: number }): BiquadCoefficients {
  const gain = checkRange('gain', options.gain ?? 1, -1e6, 1e6);
  return { ...polarPolesSection(options), b0: gain, b2: -gain * options.radius };
}
