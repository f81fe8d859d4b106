import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, allocateInt32 } from '../../kernels/memory.ts';
import type { Random } from '../random.ts';

// The layout is that of engine/kernels/assembly/reverb.ts.
export const LINE_COUNT = 16;
export const CHUNK_FRAMES = 32;
const GUARD_FRAMES = 64;

/** Sixteen delay lines that move a chunk at a time. */
export class Lines {
  readonly #rings: Float32Array;
  readonly #ringFrames: number;
  #at = 0;

  constructor(longestFrames: number) {
    this.#ringFrames = CHUNK_FRAMES * (Math.ceil(longestFrames / CHUNK_FRAMES) + 2);
    this.#rings = allocateFloat32(LINE_COUNT * (this.#ringFrames + GUARD_FRAMES));
  }

  reset(): void {
    kernels().clear(this.#rings.byteOffset, this.#rings.length);
  }

  /** Moves on to the next chunk. A delay shorter than a chunk can be read only after `write`. */
  advance(): void {
    this.#at = (this.#at + CHUNK_FRAMES) % this.#ringFrames;
  }

  write(chunk: Float32Array): void {
    kernels().reverbWrite(this.#rings.byteOffset, this.#ringFrames, this.#at, chunk.byteOffset);
  }

  read(chunk: Float32Array, delays: Int32Array): void {
    kernels().reverbRead(
      chunk.byteOffset,
      this.#rings.byteOffset,
      this.#ringFrames,
      this.#at,
      delays.byteOffset,
    );
  }

  readMoving(chunk: Float32Array, delayPairs: Float32Array): void {
    kernels().reverbReadMoving(
      chunk.byteOffset,
      this.#rings.byteOffset,
      this.#ringFrames,
      this.#at,
      delayPairs.byteOffset,
    );
  }
}

/** One number from each sixteenth of 0 to 1, in a random order: evenly spread, but with no common measure. */
export function scatter(random: Random): number[] {
  return Array.from({ length: LINE_COUNT }, (_, index) => [
    random.next(),
    (index + random.next()) / LINE_COUNT,
  ])
    .sort(([first], [second]) => first - second)
    .map(([, value]) => value);
}

/** Turns each echo into sixteen without losing energy: scattered delays, random signs, and a mix. */
export class Diffuser {
  readonly #lines: Lines;
  readonly #delays = allocateInt32(LINE_COUNT);

  constructor(shortestFrames: number, spanFrames: number, random: Random) {
    this.#lines = new Lines(shortestFrames + spanFrames + 1);
    this.#delays.set(
      scatter(random).map(
        (place) => Math.ceil(shortestFrames + place * spanFrames) * (random.next() < 0.5 ? -1 : 1),
      ),
    );
  }

  reset(): void {
    this.#lines.reset();
  }

  run(chunk: Float32Array): void {
    this.#lines.advance();
    this.#lines.write(chunk);
    this.#lines.read(chunk, this.#delays);
    kernels().reverbMix(chunk.byteOffset);
  }
}
