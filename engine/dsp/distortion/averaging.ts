import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32 } from '../../kernels/memory.ts';
import { History } from '../oversampling/history.ts';
import { HIGH_RATE_FRAMES, type OversamplingFactor } from '../oversampling/oversampler.ts';

/** Enough to be flat within 0.1 dB to 20 kHz when oversampled. At 1x, more would only bring back aliases. */
const ALIGNING_PAIRS: Readonly<Record<OversamplingFactor, number>> = { 1: 4, 2: 6, 4: 3, 8: 2, 16: 2 };

/**
 * Anti-aliasing averages neighbouring samples, which delays by half a sample and dulls by cos(w/2). These taps
 * add the other half of the sample and lift the treble back: with s = sin²(w/2), their response is
 * cos(w/2) (1 + s + ... + s^(pairs-1)), so the two together give 1 - s^pairs.
 */
function aligningTaps(pairs: number): number[] {
  let series = [1];
  for (let order = 1; order < pairs; order++) {
    const padded = [0, 0, ...series, 0, 0];
    series = padded.slice(2).map((next, index) => (2 * padded[index + 1] - padded[index] - next) / 4);
    series[order] += 1;
  }
  return series.slice(0, pairs).map((tap, index) => (tap + (series[index - 1] ?? 0)) / 2);
}

/** What every curve needs that is averaged between samples, to have a whole latency and a flat response. */
export class Averaging {
  readonly latencyFrames: number;
  /** Each channel's last sample before this block. */
  readonly previous: Float64Array;
  readonly #taps: Float32Array;
  readonly #means: History[];

  constructor(channelCount: number, factor: OversamplingFactor) {
    const pairs = (this.latencyFrames = ALIGNING_PAIRS[factor]);
    this.#taps = allocateFloat32(pairs);
    this.#taps.set(aligningTaps(pairs));
    this.previous = new Float64Array(channelCount);
    this.#means = Array.from({ length: channelCount }, () => new History(2 * pairs, HIGH_RATE_FRAMES));
  }

  /** Where a channel's means are to be written. */
  addressOf(channel: number): number {
    return this.#means[channel].address();
  }

  /** Replaces a channel's samples with the means that have been written. */
  finish(channel: number, samples: Float32Array, frames: number): void {
    const means = this.#means[channel];
    this.previous[channel] = samples[frames - 1];
    kernels().symmetricFir(
      samples.byteOffset,
      means.address(),
      frames,
      this.#taps.byteOffset,
      this.#taps.length,
    );
    means.advance(frames);
  }

  reset(): void {
    this.previous.fill(0);
    for (let index = 0; index < this.#means.length; index++) this.#means[index].reset();
  }
}
