import { allocateFloat32 } from '../../kernels/memory.ts';
import { FrameSpectra, fftSizeNear } from './frame-spectra.ts';
import type { HeldAudio } from './held-audio.ts';

const WINDOW_SECONDS = 0.05;
const LOWEST_HZ = 65;
const HIGHEST_HZ = 1400;
/** A sound that is less like itself one period later has no pitch. */
const LEAST_LIKENESS = 0.6;
/** Every multiple of the period fits too, so the first that comes this near to the best wins. */
const NEAR_BEST = 0.9;
const QUIETEST_POWER = 1e-8;

/** Finds the pitch of one voice from its autocorrelation, divided by the window's own (Boersma, 1993). */
export class PitchFinder {
  /** How far it reads on either side. */
  readonly reachFrames: number;
  readonly #sampleRate: number;
  readonly #spectra: FrameSpectra;
  readonly #zeros: Float32Array;
  readonly #likeness: Float32Array;
  readonly #windowLikeness: Float32Array;

  constructor(sampleRate: number, channelCount: number) {
    const spectra = (this.#spectra = new FrameSpectra(fftSizeNear(WINDOW_SECONDS, sampleRate), channelCount));
    const { fft, size, bins, real, imaginary, power } = spectra;
    this.reachFrames = bins;
    this.#sampleRate = sampleRate;
    this.#zeros = allocateFloat32(bins + 1);
    this.#likeness = allocateFloat32(size);
    this.#windowLikeness = new Float32Array(size);
    fft.forward(spectra.window, real[0], imaginary[0]);
    for (let bin = 0; bin < bins; bin++) power[bin] = real[0][bin] ** 2 + imaginary[0][bin] ** 2;
    fft.inverse(power, this.#zeros, this.#windowLikeness);
  }

  /** In Hz, or 0 where there is no pitch. */
  pitchAt(audio: HeldAudio, centreFrame: number): number {
    const spectra = this.#spectra;
    const likeness = this.#likeness;
    const ofWindow = this.#windowLikeness;
    spectra.analyse(audio, centreFrame);
    spectra.fft.inverse(spectra.power, this.#zeros, likeness);
    const power = likeness[0] / ofWindow[0];
    if (!(power > QUIETEST_POWER)) return 0;
    const shortest = Math.max(2, Math.floor(this.#sampleRate / HIGHEST_HZ));
    const longest = Math.min(Math.ceil(this.#sampleRate / LOWEST_HZ), Math.floor(0.36 * spectra.size));
    for (let lag = 0; lag <= longest + 1; lag++) likeness[lag] /= power * ofWindow[lag];
    // Ripples on the slope from lag 0 are no periods.
    let first = 1;
    while (first < longest && likeness[first] > 0.25) first++;
    first = Math.max(first, shortest);
    let best = 0;
    for (let lag = first; lag <= longest; lag++) best = Math.max(best, Math.min(1, likeness[lag]));
    if (best < LEAST_LIKENESS) return 0;
    for (let lag = first; lag <= longest; lag++) {
      const before = likeness[lag - 1];
      const peak = likeness[lag];
      const after = likeness[lag + 1];
      if (peak < NEAR_BEST * best || peak <= before || peak < after) continue;
      return this.#sampleRate / (lag + (0.5 * (before - after)) / (before - 2 * peak + after));
    }
    return 0;
  }
}
