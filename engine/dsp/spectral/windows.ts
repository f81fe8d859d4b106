import { WavedeskError } from '../../errors.ts';

interface Shape {
  /** The height at `x`, which runs from 0 in the middle to 1 at either end. */
  at(x: number, beta: number): number;
  /** The default and the largest value of the shape's parameter, if it has one. */
  beta?: readonly [number, number];
}

/** The modified Bessel function of the first kind and order 0. */
export function besselI0(x: number): number {
  let sum = 1;
  for (let order = 1, term = 1; term > sum * 1e-17; order++) {
    term *= (x * x) / (4 * order * order);
    sum += term;
  }
  return sum;
}

/** sin(πx) / πx */
export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** The Kaiser window over -1 to 1, and 0 outside. */
export function kaiser(beta: number): (x: number) => number {
  const middle = besselI0(beta);
  return (x) => (Math.abs(x) > 1 ? 0 : besselI0(beta * Math.sqrt(1 - x * x)) / middle);
}

function cosineSum(...weights: number[]): Shape {
  return {
    at: (x) => weights.reduce((sum, weight, order) => sum + weight * Math.cos(Math.PI * order * x), 0),
  };
}

const HANN = cosineSum(0.5, 0.5);
const TRIANGLE: Shape = { at: (x) => 1 - x };
const SINC: Shape = { at: sinc };

const SHAPES = {
  rectangular: { at: () => 1 },
  hann: HANN,
  hanning: HANN,
  hamming: cosineSum(0.54, 0.46),
  welch: { at: (x) => 1 - x * x },
  parzen: TRIANGLE,
  bartlett: TRIANGLE,
  // Blackman-Harris windows with two, three and four cosines: side lobes 61, 92 and 125 dB down.
  blackman2: cosineSum(0.44959, 0.49364, 0.05677),
  blackman3: cosineSum(0.35875, 0.48829, 0.14128, 0.01168),
  blackman4: cosineSum(
    0.3232153788877343,
    0.471492143957626,
    0.1755341299601972,
    0.0284969901061499,
    0.0012613570882927,
  ),
  exponential: { at: (x) => 2 ** (1 - x) - 1 },
  kaiser: { at: (x, beta) => kaiser(beta)(x), beta: [9, 100] },
  cauchy: { at: (x, beta) => 1 / (1 + (beta * x) ** 2), beta: [3, 100] },
  poisson: { at: (x, beta) => Math.exp(-beta * x), beta: [3, 100] },
  riemann: SINC,
  sinc: SINC,
  gaussian: { at: (x, beta) => Math.exp(-0.5 * (beta * x) ** 2), beta: [3, 100] },
  tukey: { at: (x, beta) => (x <= beta ? 1 : HANN.at((x - beta) / (1 - beta), 0)), beta: [0.5, 1] },
  coscos: HANN,
} satisfies Record<string, Shape>;

export type WindowType = keyof typeof SHAPES;
export const WINDOW_TYPES = Object.keys(SHAPES) as readonly WindowType[];

export interface WindowOptions {
  /** The shape of `kaiser` (9), `cauchy`, `poisson` and `gaussian` (3), or the flat fraction of `tukey` (0.5). */
  beta?: number;
  /** Leaves out the last point, so that copies overlap evenly and suit an FFT. */
  periodic?: boolean;
}

/** A window as a function of a position from 0 to 1. Names are matched in any case. */
export function windowFunction(type: WindowType, beta?: number): (position: number) => number {
  const name = String(type).toLowerCase() as WindowType;
  if (!Object.hasOwn(SHAPES, name)) {
    throw new WavedeskError(`The window must be one of ${WINDOW_TYPES.join(', ')}, not "${type}".`);
  }
  const shape: Shape = SHAPES[name];
  const value = beta ?? shape.beta?.[0] ?? 0;
  if (shape.beta && !(value >= 0 && value <= shape.beta[1])) {
    throw new WavedeskError(`beta must be from 0 to ${shape.beta[1]} for a ${name} window, not ${value}.`);
  }
  return (position) => (position < 0 || position > 1 ? 0 : shape.at(Math.abs(2 * position - 1), value));
}

export function makeWindow(type: WindowType, length: number, options: WindowOptions = {}): Float64Array {
  if (!Number.isInteger(length) || length < 0) {
    throw new WavedeskError(`A window's length must be a whole number, not ${length}.`);
  }
  const at = windowFunction(type, options.beta);
  if (length === 1) return Float64Array.of(1);
  // Parzen's triangle is the one that stops a step short of zero at each end.
  const inset = type.toLowerCase() === 'parzen' ? 1 : 0;
  const span = (options.periodic ? length : length - 1) + 2 * inset;
  return Float64Array.from({ length }, (_, index) => at((index + inset) / span));
}
