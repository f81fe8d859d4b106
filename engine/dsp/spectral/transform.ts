import { allocateFloat64, withScratchMemory } from '../../kernels/memory.ts';
import { checkWhole } from '../filters/checks.ts';
import { LaneFft, isFastFftSize, nextPowerOfTwo } from './lane-fft.ts';

export interface ComplexArray {
  real: Float64Array;
  imaginary: Float64Array;
}

const LONGEST = 2 ** 22;

function complexArray(length: number): ComplexArray {
  return { real: new Float64Array(length), imaginary: new Float64Array(length) };
}

const swapped = ({ real, imaginary }: ComplexArray): ComplexArray => ({ real: imaginary, imaginary: real });

/** The product of two arrays, padded with zeros to `length`. */
function product(first: ComplexArray, second: ComplexArray, length: number): ComplexArray {
  const result = complexArray(length);
  for (let at = 0; at < Math.min(first.real.length, second.real.length); at++) {
    result.real[at] = first.real[at] * second.real[at] - first.imaginary[at] * second.imaginary[at];
    result.imaginary[at] = first.real[at] * second.imaginary[at] + first.imaginary[at] * second.real[at];
  }
  return result;
}

function fastTransform({ real, imaginary }: ComplexArray): ComplexArray {
  return withScratchMemory(() => {
    const size = real.length;
    const [points, spare] = [allocateFloat64(4 * size), allocateFloat64(4 * size)];
    for (let at = 0; at < size; at++) {
      points[4 * at] = real[at];
      points[4 * at + 2] = imaginary[at];
    }
    const address = new LaneFft(size, 64).transform(points.byteOffset, spare.byteOffset);
    const bins = address === points.byteOffset ? points : spare;
    return { real: real.map((_, at) => bins[4 * at]), imaginary: real.map((_, at) => bins[4 * at + 2]) };
  });
}

/** Lengths with a large prime factor become a convolution with a chirp, by Bluestein's method. */
function transform(signal: ComplexArray): ComplexArray {
  const size = signal.real.length;
  if (isFastFftSize(size)) return fastTransform(signal);
  const padded = nextPowerOfTwo(2 * size - 1);
  const chirp = complexArray(size);
  const response = complexArray(padded);
  for (let at = 0; at < size; at++) {
    const angle = (Math.PI * ((at * at) % (2 * size))) / size;
    const mirror = (padded - at) % padded;
    chirp.real[at] = Math.cos(angle);
    chirp.imaginary[at] = -Math.sin(angle);
    response.real[at] = response.real[mirror] = chirp.real[at] / padded;
    response.imaginary[at] = response.imaginary[mirror] = -chirp.imaginary[at] / padded;
  }
  const filtered = product(fastTransform(product(signal, chirp, padded)), fastTransform(response), padded);
  return product(swapped(fastTransform(swapped(filtered))), chirp, size);
}

/** The bins from DC to Nyquist of a real signal of any length, in 64 bits and unscaled. */
export function rfft(samples: ArrayLike<number>): ComplexArray {
  const signal = complexArray(checkWhole('The length', samples.length, 1, LONGEST));
  signal.real.set(samples);
  const { real, imaginary } = transform(signal);
  const binCount = Math.floor(samples.length / 2) + 1;
  return { real: real.slice(0, binCount), imaginary: imaginary.slice(0, binCount) };
}

/** Undoes `rfft`. Give `length` if it was odd. */
export function irfft({ real, imaginary }: ComplexArray, length = 2 * real.length - 2): Float64Array {
  checkWhole('length', length, Math.max(1, 2 * real.length - 2), Math.min(LONGEST, 2 * real.length - 1));
  const bins = complexArray(length);
  for (let bin = 0; bin < length; bin++) {
    const stored = Math.min(bin, length - bin);
    bins.real[bin] = real[stored] / length;
    bins.imaginary[bin] = ((bin === stored ? -1 : 1) * imaginary[stored]) / length;
  }
  return transform(bins).real;
}
