import { WavedeskError, describeError, systemCodeOf } from '../errors.ts';
import type { CodedPayload, Parse } from './containers/header.ts';
import { NOT_FINITE } from './pcm-reader.ts';
import type { AudioInfo, AudioReader, SampleArray } from './types.ts';

/** Hands out a decoder's blocks in the lengths that the caller asks for. */
export class CodedReader implements AudioReader {
  readonly info: AudioInfo;
  readonly #parse: Parse;
  readonly #blocks: AsyncGenerator<readonly SampleArray[]>;
  readonly #payload: CodedPayload;
  readonly #places: readonly number[] | undefined;
  readonly #gain: number;
  readonly #isLossy: boolean;
  #block: readonly SampleArray[] = [new Float32Array(0)];
  #used = 0;

  constructor(
    parse: Parse,
    payload: CodedPayload,
    info: AudioInfo,
    unscaled: boolean,
    places?: readonly number[],
  ) {
    this.info = info;
    this.#places = places;
    this.#parse = parse;
    this.#payload = payload;
    this.#blocks = payload.decode();
    this.#gain = unscaled && payload.bits ? 2 ** (payload.bits - 1) : 1;
    this.#isLossy = payload.bits === undefined;
  }

  get warnings(): readonly string[] {
    return this.#parse.warnings;
  }

  async read(channels: readonly SampleArray[], frames: number): Promise<number> {
    let done = 0;
    while (done < frames && (this.#used < this.#block[0].length || (await this.#nextBlock()))) {
      const count = Math.min(frames - done, this.#block[0].length - this.#used);
      for (let index = 0; index < Math.min(channels.length, this.info.channelCount); index++) {
        const samples = this.#block[index].subarray(this.#used, this.#used + count);
        channels[index].set(samples, done);
        if (this.#isLossy || this.#gain !== 1) this.#condition(channels[index], done, done + count);
      }
      this.#used += count;
      done += count;
    }
    return done;
  }

  #condition(samples: SampleArray, start: number, end: number): void {
    for (let frame = start; frame < end; frame++) {
      if (Number.isFinite(samples[frame])) samples[frame] *= this.#gain;
      else {
        samples[frame] = 0;
        this.#parse.warn(NOT_FINITE);
      }
    }
  }

  async #nextBlock(): Promise<boolean> {
    const next = await this.#blocks.next().catch((error: unknown) => {
      if (error instanceof WavedeskError || systemCodeOf(error)) throw error;
      throw this.#parse.refusal(`it is too damaged to decode (${describeError(error)})`);
    });
    if (next.done) return false;
    if (next.value.length !== this.info.channelCount)
      throw this.#parse.refusal('its number of channels changes on the way');
    this.#block = next.value.map((_, place) => next.value[this.#places?.indexOf(place) ?? place]);
    this.#used = 0;
    return true;
  }

  close(): void {
    // The decoder only has memory to free, so a failure there is of no consequence.
    this.#blocks.return(undefined).catch(() => undefined);
    this.#payload.release?.();
    this.#parse.source.close();
  }
}
