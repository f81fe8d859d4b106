import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import { TABLE_PHASES, type SincFilter } from './filter.ts';
import { ChannelBlock, InputWindow, type Stage } from './input-window.ts';

const BATCH_FRAMES = 256;
const SPARE_INPUT_FRAMES = 8192;

export interface DirectStageOptions {
  channelCount: number;
  fromRate: number;
  toRate: number;
  filter: SincFilter | 'hold' | 'linear';
  /** The narrowest that the filter's band may become as the ratio falls. */
  narrowestBand: number;
  /** The input frame on which the first output falls. */
  startFrame: number;
}

/** Interpolates each output from the input around it, so the ratio can be anything and can move. */
export class DirectStage implements Stage {
  readonly input: InputWindow;
  /** No output is made whose middle lies beyond this input frame. */
  limitFrame = Infinity;
  readonly #options: DirectStageOptions;
  readonly #output: ChannelBlock;
  readonly #places = allocateFloat64(4 * BATCH_FRAMES);
  readonly #weights: Float64Array;
  readonly #table: Float64Array | null;
  readonly #halfTaps: number;
  readonly #longestReach: number;
  /** The next output lies at `frame + remainder / toRate`: exact for whole rates, so it never drifts. */
  #frame = 0;
  #remainder = 0;
  /** The distance to the output after it, in the remainder's units. */
  #step = 0;
  #targetRatio = 0;
  #glideSlope = 0;
  #glideFrames = 0;

  constructor(options: DirectStageOptions) {
    const { channelCount, filter, narrowestBand, fromRate, toRate } = options;
    this.#options = options;
    this.#table = typeof filter === 'string' ? null : filter.table;
    this.#halfTaps = typeof filter === 'string' ? 0 : filter.taps / 2;
    const reach = (this.#longestReach = this.#reachAt(narrowestBand));
    this.input = new InputWindow(
      channelCount,
      2 * reach + SPARE_INPUT_FRAMES + Math.ceil(fromRate / toRate),
      reach,
    );
    this.#output = new ChannelBlock(channelCount, BATCH_FRAMES);
    this.#weights = allocateFloat64(2 * reach);
    this.reset();
  }

  get ratio(): number {
    return this.#options.toRate / this.#step;
  }

  reset(): void {
    this.input.reset();
    this.#frame = this.#options.startFrame;
    this.#remainder = this.#glideFrames = 0;
    this.#step = this.#options.fromRate;
  }

  setRatio(ratio: number, glideFrames: number): void {
    this.#targetRatio = ratio;
    this.#glideFrames = glideFrames;
    if (glideFrames > 0) this.#glideSlope = (ratio - this.ratio) / glideFrames;
    else this.#step = this.#options.toRate / ratio;
  }

  read(output: readonly Float32Array[], start: number, frames: number): number {
    let done = 0;
    while (done < frames) {
      const count = this.#placeOutputs(Math.min(BATCH_FRAMES, frames - done));
      if (count === 0) break;
      if (this.#table) this.#interpolateSinc(this.#table, count);
      else this.#interpolateLine(count);
      this.#output.copyTo(output, start + done, 0, count);
      done += count;
    }
    return done;
  }

  #reachAt(band: number): number {
    return this.#halfTaps === 0 ? 1 : 2 * Math.ceil(this.#halfTaps / band / 2);
  }

  /** Notes where the next outputs lie, as far as the input allows, and returns how many. */
  #placeOutputs(frames: number): number {
    const { input } = this;
    const { toRate, narrowestBand } = this.#options;
    const places = this.#places;
    for (let index = 0; index < frames; index++) {
      const band = Math.max(narrowestBand, Math.min(1, toRate / this.#step));
      const reach = this.#reachAt(band);
      const isPastLimit = 2 * this.#remainder + this.#step > 2 * (this.limitFrame - this.#frame) * toRate;
      const needed = Math.max(this.#frame + reach + 1, isPastLimit ? input.endFrame + 1 : 0);
      if (needed > input.endFrame) {
        // Making room moves the samples, which must wait until the outputs already placed are made.
        if (index > 0 || !input.covers(this.#frame - this.#longestReach, needed) || isPastLimit) return index;
      }
      places[4 * index] = this.#frame - input.firstFrame;
      places[4 * index + 1] = this.#remainder / toRate;
      places[4 * index + 2] = band;
      places[4 * index + 3] = reach;
      const whole = Math.floor((this.#remainder + this.#step) / toRate);
      this.#remainder = Math.max(0, this.#remainder + this.#step - whole * toRate);
      this.#frame += whole;
      if (this.#glideFrames > 0)
        this.#step = toRate / (this.#targetRatio - this.#glideSlope * --this.#glideFrames);
    }
    return frames;
  }

  #interpolateSinc(table: Float64Array, frames: number): void {
    const { samples, capacity, channels } = this.input;
    kernels().resampleSinc(
      this.#output.samples.byteOffset,
      BATCH_FRAMES,
      samples.byteOffset,
      capacity,
      channels.length,
      this.#places.byteOffset,
      frames,
      table.byteOffset,
      2 * this.#halfTaps,
      TABLE_PHASES,
      this.#weights.byteOffset,
    );
  }

  #interpolateLine(frames: number): void {
    const places = this.#places;
    const holds = this.#options.filter === 'hold';
    for (let channel = 0; channel < this.input.channels.length; channel++) {
      const input = this.input.channels[channel];
      const output = this.#output.channels[channel];
      for (let index = 0; index < frames; index++) {
        const at = places[4 * index] | 0;
        output[index] = holds ? input[at] : input[at] + places[4 * index + 1] * (input[at + 1] - input[at]);
      }
    }
  }
}
