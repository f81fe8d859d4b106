import { WavedeskError } from '../../errors.ts';
import { allocateFloat32 } from '../../kernels/memory.ts';
import { checkChoice, checkWhole } from '../filters/checks.ts';
import { gainToDb } from '../units.ts';
import { RealFft } from './real-fft.ts';
import { rfft } from './transform.ts';
import { makeWindow, type WindowType } from './windows.ts';

const SCALES = ['magnitude', 'normalized', 'db', 'amplitude'] as const;

export interface SpectrumOptions {
  /** A window's name, or its values. The default is none. */
  window?: WindowType | ArrayLike<number>;
  beta?: number;
  /**
   * `magnitude` (the default) is the FFT's own, and `db` is that in decibels. `normalized` makes the highest bin 1.
   * `amplitude` makes a sine that lies on a bin read its own amplitude.
   */
  scale?: (typeof SCALES)[number];
}

function windowOf({ window = 'rectangular', beta }: SpectrumOptions, length: number): Float64Array {
  if (typeof window === 'string') return makeWindow(window, length, { beta, periodic: true });
  if (window.length === length) return Float64Array.from(window);
  throw new WavedeskError(`The window has ${window.length} values for ${length} samples.`);
}

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** The size of each bin from DC to Nyquist, for a signal of any length. */
export function spectrum(samples: ArrayLike<number>, options: SpectrumOptions = {}): Float64Array {
  const scale = checkChoice('scale', options.scale ?? 'magnitude', SCALES);
  const window = windowOf(options, samples.length);
  const { real, imaginary } = rfft(window.map((weight, frame) => weight * samples[frame]));
  const sizes = real.map((value, bin) => Math.hypot(value, imaginary[bin]));
  if (scale === 'magnitude') return sizes;
  if (scale === 'db') return sizes.map(gainToDb);
  if (scale === 'normalized') {
    const highest = sizes.reduce((most, size) => Math.max(most, size)) || 1;
    return sizes.map((size) => size / highest);
  }
  const gain = 1 / sumOf(window);
  return sizes.map((size, bin) => size * gain * (bin === 0 || 2 * bin === samples.length ? 1 : 2));
}

/** Spectra of one size, again and again, without allocating. The default window is Hann. */
export class SpectrumAnalyzer {
  readonly size: number;
  readonly binCount: number;
  readonly #fft: RealFft;
  readonly #window: Float64Array;
  readonly #windowed: Float32Array;
  readonly #real: Float32Array;
  readonly #imaginary: Float32Array;

  constructor({ size, window = 'hann', beta }: { size: number } & Omit<SpectrumOptions, 'scale'>) {
    this.#fft = new RealFft(size);
    this.size = size;
    this.binCount = this.#fft.binCount;
    const weights = windowOf({ window, beta }, size);
    const gain = 2 / sumOf(weights);
    this.#window = weights.map((weight) => weight * gain);
    this.#windowed = allocateFloat32(size);
    this.#real = allocateFloat32(this.binCount);
    this.#imaginary = allocateFloat32(this.binCount);
  }

  /** Writes each bin's amplitude for the `size` samples from `start`. A full-scale sine on a bin reads 1. */
  magnitudes(samples: Float32Array, output: Float32Array, start = 0): void {
    checkWhole('The number of samples', samples.length - start, this.size, Infinity);
    const { size, binCount } = this;
    const real = this.#real;
    const imaginary = this.#imaginary;
    for (let frame = 0; frame < size; frame++)
      this.#windowed[frame] = samples[start + frame] * this.#window[frame];
    this.#fft.forward(this.#windowed, real, imaginary);
    for (let bin = 0; bin < binCount; bin++)
      output[bin] = Math.sqrt(real[bin] * real[bin] + imaginary[bin] * imaginary[bin]);
    output[0] /= 2;
    output[binCount - 1] /= 2;
  }
}
