import { allocateChannels } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { Denoiser } from './denoiser.ts';
import { OVERLAP, taperFor } from './noise-profile.ts';
import { PassingNoise } from './passing-noise.ts';
import { allocateSpectrum } from './spectra.ts';
import { SpeechGuide } from './speech-guide.ts';

/**
 * A denoiser that RNNoise tells of noise that comes and goes. The network's own output is never heard: it changes even
 * a clean voice, ends at 20 kHz, and would treat the channels differently.
 */
export class SpeechDenoiser extends Denoiser {
  readonly #guide: SpeechGuide;
  readonly #passing: PassingNoise;
  readonly #newest: Float32Array[];
  /** The guide, in time with the start of `windows`. */
  readonly #guided: Float32Array[];
  readonly #guidePower: Float32Array;

  constructor(sampleRate: number, channelCount: number) {
    const size = taperFor(sampleRate).length;
    const guide = new SpeechGuide(sampleRate, channelCount, size / OVERLAP);
    super(sampleRate, channelCount, undefined, guide.latencyFrames);
    this.#guide = guide;
    this.#guidePower = allocateSpectrum(size / 2 + 1);
    this.#passing = new PassingNoise(size / 2 + 1, sampleRate / this.hopFrames);
    this.#newest = allocateChannels(channelCount, this.hopFrames);
    this.#guided = allocateChannels(channelCount, size);
  }

  override reset(): void {
    super.reset();
    this.#guide.reset();
    this.#passing.reset();
    for (let index = 0; index < this.#guided.length; index++) this.#guided[index].fill(0);
  }

  protected override hop(): void {
    const { windows, windowFrames, hopFrames } = this;
    const newest = this.#newest;
    for (let index = 0; index < windows.length; index++)
      copyFrames(newest[index], 0, windows[index], windowFrames - hopFrames, hopFrames);
    this.#guide.process(newest, hopFrames);
    for (let index = 0; index < windows.length; index++) {
      const guided = this.#guided[index];
      copyFrames(guided, 0, guided, hopFrames, guided.length - hopFrames);
      copyFrames(guided, guided.length - hopFrames, newest[index], 0, hopFrames);
    }
    this.analyse(this.#guided, this.#guidePower);
    super.hop();
  }

  protected override allNoise(power: Float32Array, steadyNoise: Float32Array): Float32Array {
    return this.#passing.take(power, this.#guidePower, steadyNoise);
  }
}
