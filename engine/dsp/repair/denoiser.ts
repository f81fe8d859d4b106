import { RealFft } from '../spectral/real-fft.ts';
import { HopProcess } from './hops.ts';
import { OVERLAP, taperFor } from './noise-profile.ts';
import { NoiseTracker } from './noise-tracker.ts';

/** The weight of the hop before in a bin's ratio of signal to noise. It keeps the noise that is left from warbling. */
const STEADINESS = 0.97;
/**
 * A consonant is faint in each bin, but lifts many at once. So a bin is also judged by the mean ratio to the noise of
 * this many on each side, each counted up to a limit, so that one harmonic cannot vouch for its neighbours.
 */
const BREADTH_BINS = 16;
const MOST_RATIO = 4;
/** Noise alone seldom gives a higher mean. */
const CHANCE_RATIO = 1.4;
const TINY = 1e-20;

/**
 * A Wiener filter on short spectra, with Ephraim and Malah's decision-directed ratio refined by a second step.
 * All channels get the same gains, which keeps the image.
 */
export class Denoiser extends HopProcess {
  leastGain = 1;
  /** What the power of the noise is multiplied by before it is used. */
  noiseScale = 1;
  memorySeconds = 1;
  readonly latencyFrames: number;
  readonly #hopsPerSecond: number;
  readonly #fft: RealFft;
  readonly #tracker: NoiseTracker;
  readonly #isAdaptive: boolean;
  readonly #noise: Float32Array;
  readonly #taper: Float32Array;
  readonly #samples: Float32Array;
  readonly #reals: Float32Array[];
  readonly #imaginaries: Float32Array[];
  readonly #power: Float32Array;
  readonly #cleanPower: Float32Array;
  readonly #gains: Float32Array;
  readonly #ratioSums: Float64Array;

  /** Without a `profile`, it follows the noise. `windows` run on for `lookAheadFrames` past what is analysed. */
  constructor(sampleRate: number, channelCount: number, profile?: Float32Array, lookAheadFrames = 0) {
    const taper = taperFor(sampleRate);
    const size = taper.length;
    super(channelCount, size + lookAheadFrames, size / OVERLAP);
    this.latencyFrames = this.windowFrames;
    this.#hopsPerSecond = sampleRate / this.hopFrames;
    this.#fft = new RealFft(size);
    const spectrum = (): Float32Array => new Float32Array(this.#fft.binCount);
    this.#tracker = new NoiseTracker(this.#fft.binCount);
    this.#taper = taper;
    this.#isAdaptive = !profile;
    this.#noise = profile?.map((power) => power * channelCount) ?? this.#tracker.noise;
    this.#samples = new Float32Array(size);
    this.#reals = this.windows.map(spectrum);
    this.#imaginaries = this.windows.map(spectrum);
    this.#power = spectrum();
    this.#cleanPower = spectrum();
    this.#gains = spectrum();
    this.#ratioSums = new Float64Array(this.#fft.binCount + 1);
  }

  override reset(): void {
    super.reset();
    this.#tracker.reset();
    this.#cleanPower.fill(0);
  }

  protected hop(): void {
    const { outputs, hopFrames, windowFrames } = this;
    for (let index = 0; index < outputs.length; index++)
      outputs[index].copyWithin(0, hopFrames).fill(0, windowFrames - hopFrames);
    let soundingHops = 0;
    for (let start = 0; start < this.#taper.length; start += hopFrames)
      if (this.#soundsFrom(start)) soundingHops++;
    if (soundingHops === 0) return;
    this.analyse(this.windows, this.#power);
    // The silence between clips says nothing of the noise in them.
    this.#tracker.memoryHops = this.memorySeconds * this.#hopsPerSecond;
    if (this.#isAdaptive && soundingHops === OVERLAP) this.#tracker.take(this.#power);
    this.#chooseGains(this.allNoise(this.#power, this.#noise));
    this.#synthesise();
  }

  /** The power of the noise in each bin of this hop. */
  protected allNoise(_power: Float32Array, steadyNoise: Float32Array): Float32Array {
    return steadyNoise;
  }

  #soundsFrom(start: number): boolean {
    for (let index = 0; index < this.windows.length; index++) {
      const window = this.windows[index];
      for (let frame = start; frame < start + this.hopFrames; frame++) if (window[frame] !== 0) return true;
    }
    return false;
  }

  /** Sums the channels' power in each bin. The spectra that were last analysed are the ones that are played. */
  protected analyse(windows: readonly Float32Array[], power: Float32Array): void {
    const samples = this.#samples;
    const taper = this.#taper;
    power.fill(TINY);
    for (let index = 0; index < windows.length; index++) {
      const window = windows[index];
      const real = this.#reals[index];
      const imaginary = this.#imaginaries[index];
      for (let frame = 0; frame < samples.length; frame++) samples[frame] = window[frame] * taper[frame];
      this.#fft.forward(samples, real, imaginary);
      for (let bin = 0; bin < power.length; bin++) power[bin] += real[bin] ** 2 + imaginary[bin] ** 2;
    }
  }

  #chooseGains(noises: Float32Array): void {
    const power = this.#power;
    const cleanPower = this.#cleanPower;
    const sums = this.#ratioSums;
    for (let bin = 0; bin < power.length; bin++) {
      const ratio = power[bin] / (this.noiseScale * noises[bin] + TINY);
      sums[bin + 1] = sums[bin] + Math.min(ratio, MOST_RATIO);
    }
    for (let bin = 0; bin < power.length; bin++) {
      const noise = this.noiseScale * noises[bin] + TINY;
      const recent = STEADINESS * cleanPower[bin] + (1 - STEADINESS) * Math.max(power[bin] - noise, 0);
      const first = Math.max(bin - BREADTH_BINS, 0);
      const end = Math.min(bin + BREADTH_BINS + 1, power.length);
      const breadth = (sums[end] - sums[first]) / (end - first);
      const expected = Math.max(recent, noise * (breadth - CHANCE_RATIO));
      const firstGain = expected / (expected + noise);
      // The mean power of the signal, given what was heard: the estimate's own, and its variance.
      const refined = firstGain * (firstGain * power[bin] + noise);
      const gain = refined / (refined + noise);
      cleanPower[bin] = gain * gain * power[bin];
      this.#gains[bin] = Math.max(gain, this.leastGain);
    }
  }

  #synthesise(): void {
    const samples = this.#samples;
    const taper = this.#taper;
    const gains = this.#gains;
    for (let index = 0; index < this.outputs.length; index++) {
      const output = this.outputs[index];
      const real = this.#reals[index];
      const imaginary = this.#imaginaries[index];
      for (let bin = 0; bin < gains.length; bin++) {
        real[bin] *= gains[bin];
        imaginary[bin] *= gains[bin];
      }
      this.#fft.inverse(real, imaginary, samples);
      for (let frame = 0; frame < samples.length; frame++) output[frame] += samples[frame] * taper[frame];
    }
  }
}
