import { KWeighting } from '../../dsp/loudness/k-weighting.ts';
import { foldDownGains } from '../../dsp/speakers.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import type { Tap } from './rule.ts';

/** Hears a signal in stereo through the loudness filter, one slice at a time. */
export class WeightedPower {
  /** Of the latest slice, as it is. */
  stereo = 0;
  /** The same, with both speakers playing the mean of the two. */
  mono = 0;
  readonly #tap: Tap;
  readonly #gains: number[][];
  readonly #filter: KWeighting;
  readonly #pair: Float32Array[];

  constructor(tap: Tap, sampleRate: number) {
    this.#tap = tap;
    this.#gains = foldDownGains(tap.channels.length, 2, tap.speakerMask);
    this.#filter = new KWeighting({ sampleRate, channelCount: 2 });
    this.#pair = allocateChannels(2, tap.channels[0].length);
  }

  hear(frames: number): void {
    const [left, right] = this.#pair.map(({ byteOffset }, side) => {
      kernels().clear(byteOffset, frames);
      for (const [index, channel] of this.#tap.channels.entries())
        kernels().addScaled(byteOffset, channel.byteOffset, frames, this.#gains[side][index]);
      kernels().zeroNonFinite(byteOffset, frames);
      return byteOffset;
    });
    this.#filter.process(this.#pair, frames);
    const mean = (one: number, other: number): number => kernels().sumOfProducts(one, other, frames) / frames;
    this.stereo = mean(left, left) + mean(right, right);
    this.mono = Math.max(0, this.stereo / 2 + mean(left, right));
  }
}
