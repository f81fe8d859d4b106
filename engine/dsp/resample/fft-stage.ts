import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import { LaneFft, nextPowerOfTwo } from '../spectral/lane-fft.ts';
import type { SincFilter } from './filter.ts';
import { ChannelBlock, InputWindow, type Stage } from './input-window.ts';

/** Stretches of input that one transform carries. */
const STRETCHES = 4;

export interface FftStageOptions {
  channelCount: number;
  /** `up` frames come out for every `down` that go in. Neither has a prime factor above 7. */
  up: number;
  down: number;
  filter: SincFilter;
  /** The part of the input's band to keep. */
  band: number;
  /** The output starts this many input frames early. */
  leadFrames: number;
}

/**
 * Converts by a simple fraction: a transform of one size, the filter, and an inverse of another size, in
 * overlapping blocks. It works in 64 bits, because a 32-bit FFT leaves noise only 135 dB down.
 */
export class FftStage implements Stage {
  readonly input: InputWindow;
  readonly #output: ChannelBlock;
  readonly #forward: LaneFft;
  readonly #inverse: LaneFft;
  readonly #work: readonly [Float64Array, Float64Array];
  readonly #gains: Float64Array;
  readonly #reachFrames: number;
  readonly #leadFrames: number;
  readonly #inputHop: number;
  readonly #outputHop: number;
  #nextInputFrame = 0;
  #waitingFrames = 0;

  constructor({ channelCount, up, down, filter, band, leadFrames }: FftStageOptions) {
    const reach = Math.ceil(filter.taps / 2 / band);
    // Longer blocks waste less on overlap, until they fall out of the cache.
    const spans = Math.max(up / down, 1 / band) > 8 ? 3 : 6;
    const periods = nextPowerOfTwo(Math.max(2, (2 * reach * spans) / down));
    const hopPeriods = Math.floor(periods - (2 * reach) / down);
    this.#reachFrames = reach;
    this.#leadFrames = leadFrames;
    this.#inputHop = hopPeriods * down;
    this.#outputHop = hopPeriods * up;
    this.#forward = new LaneFft(periods * down, 64);
    this.#inverse = new LaneFft(periods * up, 64);
    const workLength = 4 * periods * Math.max(up, down);
    this.#work = [allocateFloat64(workLength), allocateFloat64(workLength)];
    this.#gains = this.#responseOf(filter, band);
    this.input = new InputWindow(channelCount, this.#spanFrames + leadFrames, reach + leadFrames);
    this.#output = new ChannelBlock(channelCount, STRETCHES * this.#outputHop);
    this.reset();
  }

  get #spanFrames(): number {
    return (STRETCHES - 1) * this.#inputHop + this.#forward.size;
  }

  #responseOf(filter: SincFilter, band: number): Float64Array {
    const { size } = this.#forward;
    const [points, spare] = this.#work;
    for (let frame = 0; frame <= this.#reachFrames; frame++) {
      points[4 * frame] = points[4 * ((size - frame) % size)] = band * filter.at(band * frame);
    }
    const result = this.#forward.transform(points.byteOffset, spare.byteOffset);
    const spectrum = result === points.byteOffset ? points : spare;
    const gains = allocateFloat64(Math.floor(Math.min(band * size, this.#inverse.size) / 2));
    for (let bin = 0; bin < gains.length; bin++) gains[bin] = spectrum[4 * bin] / size;
    return gains;
  }

  reset(): void {
    this.input.reset();
    this.#nextInputFrame = -this.#leadFrames;
    this.#waitingFrames = 0;
  }

  read(output: readonly Float32Array[], start: number, frames: number): number {
    let done = 0;
    while (done < frames && (this.#waitingFrames > 0 || this.#convertBlock())) {
      const count = Math.min(frames - done, this.#waitingFrames);
      this.#output.copyTo(output, start + done, STRETCHES * this.#outputHop - this.#waitingFrames, count);
      this.#waitingFrames -= count;
      done += count;
    }
    return done;
  }

  #convertBlock(): boolean {
    const { input } = this;
    const reach = this.#reachFrames;
    const from = this.#nextInputFrame - reach;
    if (!input.covers(from, from + this.#spanFrames)) return false;
    const { size } = this.#forward;
    const first = this.#work[0].byteOffset;
    const second = this.#work[1].byteOffset;
    const gains = this.#gains;
    for (let index = 0; index < input.channels.length; index++) {
      const samples = input.channels[index].byteOffset + (from - input.firstFrame) * 4;
      // The past wraps round to the end, so that the first output falls on the first new input.
      kernels().resampleGather(first + (size - reach) * 32, samples, reach, this.#inputHop);
      kernels().resampleGather(first, samples + reach * 4, size - reach, this.#inputHop);
      const spectrum = this.#forward.transform(first, second);
      const filtered = spectrum === first ? second : first;
      kernels().resampleSpectrum(
        filtered,
        this.#inverse.size,
        spectrum,
        size,
        gains.byteOffset,
        gains.length,
      );
      const result = this.#inverse.transform(filtered, spectrum);
      kernels().resampleScatter(this.#output.channels[index].byteOffset, result, this.#outputHop);
    }
    this.#nextInputFrame += STRETCHES * this.#inputHop;
    this.#waitingFrames = STRETCHES * this.#outputHop;
    return true;
  }
}
