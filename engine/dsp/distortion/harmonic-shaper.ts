import { kernels } from '../../kernels/instance.ts';
import { checkChoice, checkRange, checkWhole } from '../filters/checks.ts';
import { GlidingValues } from '../filters/gliding-values.ts';
import { OVERSAMPLING_FACTORS, Oversampler, type OversamplingFactor } from '../oversampling/oversampler.ts';
import { CONTROL_FRAMES } from '../ramp.ts';
import { Averaging } from './averaging.ts';
import { chebyshevPolynomial, enhanceContrast, evaluatePolynomial } from './chebyshev.ts';
import { hardClip } from './curves.ts';

/** Beyond this, a Chebyshev polynomial's coefficients cancel too much to be summed as powers. */
const MOST_HARMONICS = 24;

/** Contrast enhancement bends the curve even at 0, so it is faded in over this much of its range. */
const FULL_CONTRAST = 0.1;

const blendOf = (contrast: number): number => Math.min(1, contrast / FULL_CONTRAST);

/** The curve of a `ChebyshevShaper`. */
export function harmonicCurve(harmonics: ArrayLike<number>, contrast: number): (sample: number) => number {
  const polynomial = chebyshevPolynomial(harmonics).fill(0, 0, 1);
  return (sample) => {
    const shaped = evaluatePolynomial(polynomial, hardClip(sample));
    return shaped + blendOf(contrast) * (enhanceContrast(shaped, contrast) - shaped);
  };
}

export interface ChebyshevShaperOptions {
  channelCount: number;
  /** The amplitude of each harmonic, from the first, that a full-scale sine is given. */
  harmonics: ArrayLike<number>;
  /** The amount of contrast enhancement that follows. The default is 0, which is none. */
  contrast?: number;
  /** The default is 1. */
  oversampling?: OversamplingFactor;
  /** Whether to average the curve between samples. The default is false. */
  antialias?: boolean;
}

/** Gives a sine exactly the harmonics that are asked for. Silence stays silent, so even ones add an offset. */
export class ChebyshevShaper {
  readonly latencyFrames: number;
  readonly #factor: number;
  /** The polynomial of each harmonic alone. */
  readonly #polynomials: Float64Array[];
  readonly #settings: GlidingValues;
  readonly #averaging: Averaging | null;
  readonly #oversampler: Oversampler;

  constructor({
    channelCount,
    harmonics,
    contrast = 0,
    oversampling = 1,
    antialias = false,
  }: ChebyshevShaperOptions) {
    const length = checkWhole('The number of harmonics', harmonics.length, 1, MOST_HARMONICS);
    const factor = (this.#factor = checkChoice('oversampling', oversampling, OVERSAMPLING_FACTORS));
    this.#polynomials = Array.from({ length }, (_, index) =>
      chebyshevPolynomial(new Float64Array(index + 1).fill(1, index)),
    );
    this.#settings = new GlidingValues(2 + length);
    this.#averaging = antialias ? new Averaging(channelCount, factor) : null;
    const inner = { latencyFrames: this.#averaging?.latencyFrames, process: this.#run.bind(this) };
    this.#oversampler = new Oversampler({ channelCount, factor, inner });
    this.latencyFrames = this.#oversampler.latencyFrames;
    this.set(harmonics, contrast);
    this.#settings.settle();
  }

  /** Glides to new values, for as many harmonics as the shaper was made with. */
  set(harmonics: ArrayLike<number>, contrast = 0): void {
    const count = this.#polynomials.length;
    const { wanted } = this.#settings;
    checkWhole('The number of harmonics', harmonics.length, count, count);
    wanted.fill(0);
    wanted[0] = blendOf(checkRange('contrast', contrast, 0, 100));
    wanted[1] = contrast;
    for (let index = 0; index < count; index++) {
      const amplitude = checkRange('A harmonic', harmonics[index], -100, 100);
      for (let power = 1; power <= index + 1; power++) {
        wanted[wanted.length - power] += amplitude * this.#polynomials[index][power];
      }
    }
    this.#settings.start(CONTROL_FRAMES * this.#factor);
  }

  reset(): void {
    this.#settings.settle();
    this.#averaging?.reset();
    this.#oversampler.reset();
  }

  process(channels: readonly Float32Array[], frames = channels[0].length): void {
    this.#oversampler.process(channels, frames);
  }

  #run(channels: readonly Float32Array[], frames: number): void {
    const { table, wanted, framesLeft } = this.#settings;
    const averaging = this.#averaging;
    const settings = table.byteOffset;
    for (let index = 0; index < channels.length; index++) {
      const samples = channels[index].byteOffset;
      if (averaging) {
        const means = averaging.addressOf(index);
        kernels().averageHarmonics(
          means,
          samples,
          frames,
          settings,
          wanted.length,
          framesLeft,
          averaging.previous[index],
        );
        averaging.finish(index, channels[index], frames);
      } else kernels().shapeHarmonics(samples, frames, settings, wanted.length, framesLeft);
    }
    this.#settings.advance(frames);
  }
}
