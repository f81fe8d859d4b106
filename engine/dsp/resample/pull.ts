import { ChannelBlock } from './input-window.ts';
import { Resampler, type ResamplerOptions } from './resampler.ts';

/** Fills `channels` from index 0 with up to `maxFrames`, and returns how many. 0 ends the stream. */
export type ResampleSource = (channels: readonly Float32Array[], maxFrames: number) => number;

/** A resampler that asks for its input as it needs it. */
export class PullResampler {
  readonly #resampler: Resampler;
  readonly #source: ResampleSource;
  readonly #chunk: ChannelBlock;
  #chunkStart = 0;
  #chunkEnd = 0;

  /** `chunkFrames` is the most that the source is asked for at once: 4,096 by default. */
  constructor(options: ResamplerOptions & { chunkFrames?: number }, source: ResampleSource) {
    this.#resampler = new Resampler(options);
    this.#source = source;
    this.#chunk = new ChannelBlock(options.channelCount, options.chunkFrames ?? 4096);
  }

  get ratio(): number {
    return this.#resampler.ratio;
  }

  /** Gives `frames` at `start`, and returns how many, which is fewer only at the end of the stream. */
  read(output: readonly Float32Array[], frames = output[0].length, start = 0): number {
    const resampler = this.#resampler;
    const { channels } = this.#chunk;
    for (let done = 0; ;) {
      done += resampler.read(output, frames - done, start + done);
      if (done === frames || resampler.hasEnded) return done;
      if (this.#chunkStart === this.#chunkEnd) {
        this.#chunkEnd = this.#source(channels, channels[0].length);
        this.#chunkStart = 0;
      }
      if (this.#chunkEnd === 0) resampler.end();
      else this.#chunkStart += resampler.write(channels, this.#chunkEnd - this.#chunkStart, this.#chunkStart);
    }
  }

  /** As `Resampler.setRatio`. */
  setRatio(ratio: number, glideFrames = 0): void {
    this.#resampler.setRatio(ratio, glideFrames);
  }

  reset(): void {
    this.#resampler.reset();
    this.#chunkStart = this.#chunkEnd = 0;
  }
}
