import { CUT_OFF, type Parse, type PcmPayload } from './containers/header.ts';
import type { ByteSource } from './io/source.ts';
import { SampleDecoder } from './samples/decode.ts';
import { framesPerPass, sharedScratch } from './samples/scratch.ts';
import type { AudioInfo, AudioReader, PcmReader, SampleArray } from './types.ts';

export const NOT_FINITE = 'Some samples were NaN or infinite, and became 0.';

/** Reads uncompressed frames, from anywhere in a file or in order from a pipe. */
export class FrameReader<Info extends Pick<AudioInfo, 'channelCount'>> implements Omit<
  AudioReader & PcmReader,
  'info'
> {
  readonly info: Info;
  readonly #parse: Parse;
  readonly #source: ByteSource;
  readonly #decoder: SampleDecoder;
  readonly #start: number;
  readonly #frames: number;
  readonly #places: readonly number[] | undefined;
  readonly #ordered: SampleArray[] = [];
  #nextFrame = 0;

  constructor(parse: Parse, payload: PcmPayload, info: Info, unscaled: boolean, places?: readonly number[]) {
    this.info = info;
    this.#places = places;
    this.#parse = parse;
    this.#source = payload.source ?? parse.source;
    this.#decoder = new SampleDecoder(payload.format, info.channelCount, unscaled);
    this.#start = payload.start;
    this.#frames = Math.floor(payload.bytes / this.#decoder.frameBytes);
  }

  get warnings(): readonly string[] {
    return this.#parse.warnings;
  }

  readAt(fileFrame: number, channels: readonly SampleArray[], targetStart: number, frames: number): number {
    if (fileFrame < 0 || targetStart < 0) throw new RangeError('A read cannot start before frame 0.');
    const decoder = this.#decoder;
    const { frameBytes } = decoder;
    const wanted = Math.min(frames, this.#frames - fileFrame);
    let done = 0;
    while (done < wanted) {
      const asked = Math.min(wanted - done, framesPerPass(frameBytes));
      const position = this.#start + (fileFrame + done) * frameBytes;
      const count = Math.floor(
        this.#source.readInto(sharedScratch().bytes, position, asked * frameBytes) / frameBytes,
      );
      decoder.decode(this.#inStoredOrder(channels), targetStart + done, count);
      done += count;
      if (count < asked) {
        if (this.#frames !== Infinity) this.#parse.warn(CUT_OFF);
        break;
      }
    }
    if (decoder.nonFiniteSamples > 0) this.#parse.warn(NOT_FINITE);
    return done;
  }

  async read(channels: readonly SampleArray[], frames: number): Promise<number> {
    const { frameBytes } = this.#decoder;
    const wanted = Math.min(frames, this.#frames - this.#nextFrame);
    await this.#source.advance?.(this.#start + this.#nextFrame * frameBytes, wanted * frameBytes);
    const count = this.readAt(this.#nextFrame, channels, 0, wanted);
    this.#nextFrame += count;
    return count;
  }

  /** It allocates only for a caller that wants fewer channels than there are. */
  #inStoredOrder(channels: readonly SampleArray[]): readonly SampleArray[] {
    const places = this.#places;
    if (places === undefined) return channels;
    for (let index = 0; index < places.length; index++)
      this.#ordered[index] = channels[places[index]] ?? new Float32Array(channels[0].length);
    return this.#ordered;
  }

  close(): void {
    this.#parse.source.close();
  }
}
