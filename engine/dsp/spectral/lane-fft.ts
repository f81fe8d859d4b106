import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, allocateFloat64, unscoped } from '../../kernels/memory.ts';

/** The last pass needs no twiddle factors, so the dearest radix goes there. */
const RADICES = [4, 2, 3, 5, 7];
const CACHED_PLANS = 24;

interface Plan {
  readonly radices: readonly number[];
  readonly twiddles: Float32Array | Float64Array;
}

const plans = new Map<string, Plan>();

function radicesOf(size: number): number[] | null {
  const radices: number[] = [];
  for (const radix of RADICES) for (; size % radix === 0; size /= radix) radices.push(radix);
  return size === 1 ? radices : null;
}

/** Whether a positive whole number has no prime factor above 7. */
export function isFastFftSize(size: number): boolean {
  return radicesOf(size) !== null;
}

export function nextPowerOfTwo(least: number): number {
  let power = 1;
  while (power < least) power *= 2;
  return power;
}

function makePlan(size: number, bits: 32 | 64): Plan {
  const radices = radicesOf(size);
  if (radices === null) throw new Error(`An FFT of ${size} points has a factor above 7.`);
  const twiddles = unscoped(() => (bits === 32 ? allocateFloat32 : allocateFloat64)(2 * size));
  let at = 0;
  let length = size;
  for (const radix of radices) {
    for (let group = 0; group < length / radix; group++) {
      for (let output = 1; output < radix; output++) {
        const angle = (-2 * Math.PI * group * output) / length;
        twiddles[at++] = Math.cos(angle);
        twiddles[at++] = Math.sin(angle);
      }
    }
    length /= radix;
  }
  return { radices, twiddles };
}

/**
 * The forward complex FFT that every other transform is built on. A point is 16 bytes of real parts and 16 of
 * imaginary parts, and each lane is a signal of its own: two at 64 bits, or four at 32 (powers of two only).
 */
export class LaneFft {
  readonly size: number;
  readonly #plan: Plan;
  readonly #isDouble: boolean;

  constructor(size: number, bits: 32 | 64) {
    const key = `${size}/${bits}`;
    this.size = size;
    this.#isDouble = bits === 64;
    this.#plan = plans.get(key) ?? makePlan(size, bits);
    if (plans.size >= CACHED_PLANS) plans.clear();
    plans.set(key, this.#plan);
  }

  /** Takes the addresses of the points and of as much spare room, and returns the one that holds the result. */
  transform(points: number, spare: number): number {
    const { radices, twiddles } = this.#plan;
    let twiddle = twiddles.byteOffset;
    let groups = this.size;
    let run = 1;
    for (let index = 0; index < radices.length; index++) {
      const radix = radices[index];
      groups = (groups / radix) | 0;
      if (this.#isDouble) kernels().fftPass64(radix, spare, points, groups, run, twiddle);
      else kernels().fftPass32(radix, spare, points, groups, run, twiddle);
      twiddle += groups * (radix - 1) * (this.#isDouble ? 16 : 8);
      run *= radix;
      const result = spare;
      spare = points;
      points = result;
    }
    return points;
  }
}
