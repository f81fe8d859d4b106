// A level is known only once all has been heard. So the material plays once, onto the disk, and is levelled from there.
import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { Sink } from '../../formats/io/sink.ts';
import { kernels } from '../../kernels/instance.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { allocateBlock, type BlockSink } from '../../sources/blocks.ts';
import { checkpoint, type JobControl } from '../../sources/job-control.ts';

export interface Shape {
  readonly sampleRate: number;
  readonly channelCount: number;
}

export const SPOOL_SAMPLE_BYTES = 4;

const bytesOf = (channel: Float32Array): Uint8Array =>
  new Uint8Array(channel.buffer, channel.byteOffset, channel.byteLength);

/** A hidden file beside an output, since that disk has room for audio and the temporary folder may be memory. */
export function openSpool(besidePath: string | undefined): Sink {
  return new Sink(besidePath ?? join(tmpdir(), `wavedesk-${randomUUID()}`), { overwrite: true });
}

/** One signal in a spool, which it shares with others a block at a time. It allocates kernel memory. */
export class Tape implements BlockSink {
  readonly shape: Shape;
  frames = 0;
  /** The largest magnitude of a sample. */
  peak = 0;
  readonly #spool: Sink;
  readonly #block: Float32Array[];
  readonly #positions: number[] = [];

  constructor(spool: Sink, shape: Shape) {
    this.shape = shape;
    this.#spool = spool;
    this.#block = allocateBlock(shape.channelCount);
  }

  write(channels: readonly Float32Array[], frames: number): void {
    const blockFrames = this.#block[0].length;
    for (let start = 0, count; start < frames; start += count) {
      const filled = this.frames % blockFrames;
      count = Math.min(frames - start, blockFrames - filled);
      for (const [index, target] of this.#block.entries()) {
        copyFrames(target, filled, channels[index], start, count);
        this.peak = Math.max(this.peak, kernels().peak(target.byteOffset + 4 * filled, count));
      }
      this.frames += count;
      if (filled + count === blockFrames) this.#store();
    }
  }

  end(): void {
    if (this.frames % this.#block[0].length > 0) this.#store();
  }

  /** What is written next takes the place of what was there. */
  erase(): void {
    this.frames = this.peak = 0;
  }

  async play(sink: BlockSink, control: JobControl): Promise<void> {
    const block = this.#block;
    const { length, byteLength } = block[0];
    for (let start = 0; start < this.frames; start += length) {
      await checkpoint(control, start / this.frames);
      const position = this.#positions[start / length];
      for (const [index, channel] of block.entries()) {
        if (this.#spool.readInto(bytesOf(channel), position + index * byteLength, byteLength) < byteLength)
          throw new WavedeskError(`The temporary file for ${this.#spool.path} was cut short.`);
      }
      sink.write(block, Math.min(length, this.frames - start));
    }
    sink.end?.();
  }

  #store(): void {
    const { length, byteLength } = this.#block[0];
    const position = (this.#positions[Math.ceil(this.frames / length) - 1] ??= this.#spool.size);
    for (const [index, channel] of this.#block.entries())
      this.#spool.writeAt(position + index * byteLength, bytesOf(channel));
  }
}
