import { checkChoice } from '../filters/checks.ts';

/**
 * The polynomial, constant term first, that sums Chebyshev polynomials: `amplitudes[0]` weighs the first
 * harmonic. Of the first kind, it turns cos(t) into the sum of a(n) cos(nt). Of the second kind, its value at
 * cos(t), times sin(t), is the sum of a(n) sin(nt).
 */
export function chebyshevPolynomial(amplitudes: ArrayLike<number>, kind: 1 | 2 = 1): Float64Array {
  const sum = new Float64Array(amplitudes.length + 1);
  let earlier = new Float64Array(sum.length);
  let current = new Float64Array(sum.length);
  if (checkChoice('kind', kind, [1, 2]) === 1) earlier[0] = current[1] = 1;
  else current[0] = 1;
  for (let harmonic = 0; harmonic < amplitudes.length; harmonic++) {
    current.forEach((coefficient, power) => (sum[power] += amplitudes[harmonic] * coefficient));
    [earlier, current] = [current, earlier.map((before, power) => 2 * (current[power - 1] ?? 0) - before)];
  }
  return sum;
}

/** A polynomial, constant term first, at `x`. */
export function evaluatePolynomial(coefficients: ArrayLike<number>, x: number): number {
  let sum = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) sum = sum * x + coefficients[power];
  return sum;
}

/** Brightens a sample from -1 to 1 by using it to modulate a phase. An `amount` near 0.1 is subtle. */
export function enhanceContrast(sample: number, amount: number): number {
  return Math.sin((sample * Math.PI) / 2 + amount * Math.sin(sample * 2 * Math.PI));
}
