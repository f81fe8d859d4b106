// Writes 8SVX. Its header states the length, and stereo is all of the left channel and then all of the right.
import { WavedeskError, describeError } from '../../errors.ts';
import { joinFields, u16be, u32be, u8, utf8, zeros } from '../io/bytes.ts';
import type { Sink } from '../io/sink.ts';
import { Spool } from '../io/spool.ts';
import { TEXT_KEYS } from '../tags/aiff-chunks.ts';
import { keyedTags } from '../tags/names.ts';
import type { AudioMetadata } from '../types.ts';
import type { WriterBackend } from '../writer.ts';
import { iffChunk } from './chunks.ts';
import type { Shape } from './header.ts';

const MAX_FILE_BYTES = 2 ** 32 - 2;
const FULL_VOLUME = 0x10000;
const LEFT_AND_RIGHT = 6;

export class SvxBackend implements WriterBackend {
  framesWritten = 0;
  readonly #sink: Sink;
  readonly #shape: Shape;
  readonly #texts: Buffer;
  /** Where each channel goes. One that cannot be written to its place yet waits in a spool. */
  readonly #planes: (Sink | Spool)[];
  readonly #headerBytes: number;

  constructor(sink: Sink, shape: Shape, { tags }: AudioMetadata) {
    this.#sink = sink;
    this.#shape = shape;
    // SoX overlooks the pad byte of a chunk that it does not know, so the pad goes inside.
    const evenText = (text: Buffer): Buffer => joinFields(text, zeros(text.length % 2));
    this.#texts = joinFields(
      keyedTags(tags, TEXT_KEYS).map(([id, text]) => iffChunk(id, evenText(utf8(text)))),
    );
    const failure = (cause: unknown): Error =>
      new WavedeskError(`Cannot keep a temporary copy of ${sink.path}: ${describeError(cause)}.`, { cause });
    this.#planes = Array.from({ length: shape.channelCount }, (_, channel) =>
      channel === 0 && sink.isSeekable ? sink : new Spool(failure),
    );
    const header = this.#header();
    this.#headerBytes = header.length;
    if (sink.isSeekable) sink.append(header);
  }

  append(bytes: Uint8Array, frames: number): void {
    const { channelCount } = this.#shape;
    if (this.#headerBytes + (this.framesWritten + frames) * channelCount > MAX_FILE_BYTES)
      throw new WavedeskError(`${this.#sink.path} would pass the 4 GiB limit of its format. Use WAV or CAF.`);
    const samples = new Uint8Array(frames);
    this.#planes.forEach((plane, channel) => {
      for (let frame = 0; frame < frames; frame++) samples[frame] = bytes[frame * channelCount + channel];
      plane.append(samples);
    });
    this.framesWritten += frames;
  }

  updateHeader(): void {
    if (this.#shape.channelCount === 1) this.#sink.writeAt(0, this.#header());
  }

  finish(): void {
    this.#sink.writeAt(0, this.#header());
    for (const plane of this.#planes)
      if (plane instanceof Spool) for (const piece of plane.pieces()) this.#sink.append(piece);
    this.#sink.append(zeros(this.#sink.size % 2));
  }

  dispose(): void {
    for (const plane of this.#planes) if (plane instanceof Spool) plane.close();
  }

  #header(): Buffer {
    const { sampleRate, channelCount } = this.#shape;
    const bodyBytes = this.framesWritten * channelCount;
    const chunks = joinFields(
      '8SVX',
      // No repeating part and no pitch; then one octave, uncompressed.
      iffChunk('VHDR', u32be(this.framesWritten), zeros(8), u16be(sampleRate), u8(1, 0), u32be(FULL_VOLUME)),
      this.#texts,
      channelCount === 2 ? iffChunk('CHAN', u32be(LEFT_AND_RIGHT)) : [],
      'BODY',
      u32be(bodyBytes),
    );
    return joinFields('FORM', u32be(chunks.length + bodyBytes + (bodyBytes % 2)), chunks);
  }
}
