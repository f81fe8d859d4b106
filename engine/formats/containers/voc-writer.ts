// Writes Creative Voice. A block holds at most 16 MiB, so longer audio goes on in further blocks.
import { joinFields, u16le, u32le, u8, zeros } from '../io/bytes.ts';
import type { Sink } from '../io/sink.ts';
import { encodingName, type SampleFormat } from '../samples/format.ts';
import type { WriterBackend } from '../writer.ts';
import type { Shape } from './header.ts';
import { BLOCKS, ENCODINGS } from './voc.ts';

const HEADER_BYTES = 26;
const VERSION = 0x114;
const MAX_BLOCK_BYTES = 2 ** 24 - 1;

const blockHead = (type: number, bytes: number): Buffer => joinFields(u8(type), u32le(bytes).subarray(0, 3));

export class VocBackend implements WriterBackend {
  framesWritten = 0;
  readonly #sink: Sink;
  readonly #frameBytes: number;
  /** The last block, which grows where the file can be rewritten. */
  #block: { readonly type: number; readonly start: number; bytes: number } | undefined;
  /** They open the first block. */
  readonly #fields: Buffer;

  constructor(sink: Sink, format: SampleFormat, { sampleRate, channelCount }: Shape) {
    this.#sink = sink;
    this.#frameBytes = format.bytes * channelCount;
    const code = Number(
      Object.keys(ENCODINGS).find((key) => ENCODINGS[Number(key)] === encodingName(format)),
    );
    this.#fields = joinFields(u32le(sampleRate), u8(8 * format.bytes, channelCount), u16le(code), zeros(4));
    sink.append(joinFields('Creative Voice File\x1a', [HEADER_BYTES, VERSION, 0x1233 - VERSION].map(u16le)));
  }

  append(bytes: Uint8Array, frames: number): void {
    const length = frames * this.#frameBytes;
    if (this.#block && this.#sink.isSeekable && this.#block.bytes + length <= MAX_BLOCK_BYTES)
      this.#block.bytes += length;
    else this.#startBlock(length);
    this.#sink.append(bytes, length);
    this.framesWritten += frames;
  }

  updateHeader(): void {
    if (this.#block && this.#sink.isSeekable)
      this.#sink.writeAt(this.#block.start, blockHead(this.#block.type, this.#block.bytes));
  }

  finish(): void {
    if (!this.#block) this.#startBlock(0);
    this.updateHeader();
    this.#sink.append(u8(BLOCKS.end));
  }

  #startBlock(sampleBytes: number): void {
    this.updateHeader();
    const [type, fields] = this.#block ? [BLOCKS.continuation, zeros(0)] : [BLOCKS.newSound, this.#fields];
    this.#block = { type, start: this.#sink.size, bytes: fields.length + sampleBytes };
    this.#sink.append(joinFields(blockHead(type, this.#block.bytes), fields));
  }
}
