import { RealFft } from '../spectral/real-fft.ts';

/** So many windows cover each frame. */
export const OVERLAP = 4;

/** One spectrum for each column. */
export type Spectra = { readonly real: Float32Array; readonly imaginary: Float32Array }[];

/** A short-time transform of some columns of a sound, with a Hann window each way. It allocates kernel memory. */
export class PatchSpectra {
  readonly #fft: RealFft;
  readonly #window: Float32Array;
  readonly #samples: Float32Array;
  /** The first frame of each column's window. */
  readonly #starts: readonly number[];

  constructor(size: number, starts: readonly number[]) {
    this.#fft = new RealFft(size);
    this.#window = Float32Array.from({ length: size }, (_, frame) => Math.sin((Math.PI * frame) / size) ** 2);
    this.#samples = new Float32Array(size);
    this.#starts = starts;
  }

  /** Of the sound `shift` frames later, which is silent beyond its ends. */
  analyse(sound: Float32Array, shift = 0): Spectra {
    const { binCount, size } = this.#fft;
    return this.#starts.map((start) => {
      const [real, imaginary] = [new Float32Array(binCount), new Float32Array(binCount)];
      for (let frame = 0; frame < size; frame++)
        this.#samples[frame] = this.#window[frame] * (sound[start + shift + frame] ?? 0);
      this.#fft.forward(this.#samples, real, imaginary);
      return { real, imaginary };
    });
  }

  synthesise(spectra: Spectra, frames: number): Float32Array {
    const sound = new Float32Array(frames);
    // The squares of overlapping Hann windows sum to 3/8 each.
    const gain = 8 / (3 * OVERLAP);
    for (const [column, start] of this.#starts.entries()) {
      this.#fft.inverse(spectra[column].real, spectra[column].imaginary, this.#samples);
      for (let frame = Math.max(0, -start); frame < Math.min(this.#fft.size, frames - start); frame++)
        sound[start + frame] += gain * this.#window[frame] * this.#samples[frame];
    }
    return sound;
  }
}
