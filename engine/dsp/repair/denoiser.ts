import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, allocateFloat64 } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { RealFft } from '../spectral/real-fft.ts';
import { HopProcess } from './hops.ts';
import { OVERLAP, taperFor } from './noise-profile.ts';
import { NoiseTracker } from './noise-tracker.ts';
import { allocateSpectrum, neighbourhoodWidths } from './spectra.ts';

/** A consonant is faint in each bin, but lifts many at once. So a bin is also judged by this many on each side. */
const BREADTH_BINS = 16;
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
  /** Running sums, from BREADTH_BINS before the first bin until as many after the last. */
  readonly #ratioSums: Float64Array;
  readonly #breadthWidths: Float64Array;

  /** Without a `profile`, it follows the noise. `windows` run on for `lookAheadFrames` past what is analysed. */
  constructor(sampleRate: number, channelCount: number, profile?: Float32Array, lookAheadFrames = 0) {
    const taper = taperFor(sampleRate);
    const size = taper.length;
    super(channelCount, size + lookAheadFrames, size / OVERLAP);
    this.latencyFrames = this.windowFrames;
    this.#hopsPerSecond = sampleRate / this.hopFrames;
    this.#fft = new RealFft(size);
    const spectrum = (): Float32Array => allocateSpectrum(this.#fft.binCount);
    this.#tracker = new NoiseTracker(this.#fft.binCount);
    this.#taper = allocateFloat32(size);
    this.#taper.set(taper);
    this.#isAdaptive = !profile;
    this.#noise = profile ? spectrum() : this.#tracker.noise;
    if (profile) this.#noise.set(profile.map((power) => power * channelCount));
    this.#samples = allocateFloat32(size);
    this.#reals = this.windows.map(spectrum);
    this.#imaginaries = this.windows.map(spectrum);
    this.#power = spectrum();
    this.#cleanPower = spectrum();
    this.#gains = spectrum();
    this.#ratioSums = allocateFloat64(this.#fft.binCount + 2 * BREADTH_BINS + 2);
    this.#breadthWidths = neighbourhoodWidths(this.#fft.binCount, BREADTH_BINS);
  }

  override reset(): void {
    super.reset();
    this.#tracker.reset();
    this.#cleanPower.fill(0);
  }

  protected hop(): void {
    const { outputs, hopFrames, windowFrames } = this;
    for (let index = 0; index < outputs.length; index++) {
      copyFrames(outputs[index], 0, outputs[index], hopFrames, windowFrames - hopFrames);
      kernels().clear(outputs[index].byteOffset + 4 * (windowFrames - hopFrames), hopFrames);
    }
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
    const { size, binCount } = this.#fft;
    const samples = this.#samples;
    for (let bin = 0; bin < binCount; bin++) power[bin] = TINY;
    for (let index = 0; index < windows.length; index++) {
      const real = this.#reals[index];
      const imaginary = this.#imaginaries[index];
      kernels().multiply(samples.byteOffset, windows[index].byteOffset, this.#taper.byteOffset, size);
      this.#fft.forward(samples, real, imaginary);
      kernels().noiseAddPower(power.byteOffset, real.byteOffset, imaginary.byteOffset, binCount);
    }
  }

  #chooseGains(noises: Float32Array): void {
    const { binCount } = this.#fft;
    const power = this.#power.byteOffset;
    const sums = this.#ratioSums;
    const first = BREADTH_BINS + 1;
    kernels().noiseSumRatios(
      sums.byteOffset + 8 * first,
      power,
      noises.byteOffset,
      binCount,
      this.noiseScale,
    );
    for (let index = first + binCount; index < sums.length; index++) sums[index] = sums[index - 1];
    kernels().noiseChooseGains(
      this.#gains.byteOffset,
      this.#cleanPower.byteOffset,
      power,
      noises.byteOffset,
      sums.byteOffset,
      sums.byteOffset + 8 * (first + BREADTH_BINS),
      this.#breadthWidths.byteOffset,
      binCount,
      this.noiseScale,
      this.leastGain,
    );
  }

  #synthesise(): void {
    const { size, binCount } = this.#fft;
    const samples = this.#samples;
    const gains = this.#gains.byteOffset;
    for (let index = 0; index < this.outputs.length; index++) {
      const real = this.#reals[index];
      const imaginary = this.#imaginaries[index];
      kernels().multiply(real.byteOffset, real.byteOffset, gains, binCount);
      kernels().multiply(imaginary.byteOffset, imaginary.byteOffset, gains, binCount);
      this.#fft.inverse(real, imaginary, samples);
      kernels().addProducts(this.outputs[index].byteOffset, samples.byteOffset, this.#taper.byteOffset, size);
    }
  }
}
