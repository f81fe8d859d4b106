import { allocateChannels } from '../../kernels/memory.ts';
import { Denoiser } from './denoiser.ts';
import { OVERLAP, taperFor } from './noise-profile.ts';
import { PassingNoise } from './passing-noise.ts';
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
    this.#guidePower = new Float32Array(size / 2 + 1);
    this.#passing = new PassingNoise(this.#guidePower.length, sampleRate / this.hopFrames);
    this.#newest = allocateChannels(channelCount, this.hopFrames);
    this.#guided = this.windows.map(() => new Float32Array(size));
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
      for (let frame = 0; frame < hopFrames; frame++)
        newest[index][frame] = windows[index][windowFrames - hopFrames + frame];
    this.#guide.process(newest, hopFrames);
    for (let index = 0; index < windows.length; index++) {
      const guided = this.#guided[index];
      guided.copyWithin(0, hopFrames).set(newest[index], guided.length - hopFrames);
    }
    this.analyse(this.#guided, this.#guidePower);
    super.hop();
  }

  protected override allNoise(power: Float32Array, steadyNoise: Float32Array): Float32Array {
    return this.#passing.take(power, this.#guidePower, steadyNoise);
  }
}
