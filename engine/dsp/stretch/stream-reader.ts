import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, unscoped } from '../../kernels/memory.ts';
import type { RecentAudio } from '../listening/held-audio.ts';
import { kaiser, sinc } from '../spectral/windows.ts';

/** They pass 90% of the band, with errors 90 dB down. */
const TAPS = 64;
const PHASES = 128;

/** A read touches no frame further than this from its position. */
export const READ_REACH_FRAMES = TAPS / 2;

let table: Float32Array | undefined;

function designTable(): Float32Array {
  const rows = unscoped(() => allocateFloat32((PHASES + 1) * TAPS));
  const shape = kaiser(9.5);
  for (let at = 0; at < rows.length; at++) {
    const distance = (at % TAPS) - READ_REACH_FRAMES + 1 - Math.floor(at / TAPS) / PHASES;
    const isCrossing = distance !== 0 && Number.isInteger(distance);
    rows[at] = isCrossing ? 0 : sinc(distance) * shape(distance / READ_REACH_FRAMES);
  }
  return rows;
}

/** Reads a stream at any speed, which transposes it. The stream must hold nothing that would pass Nyquist. */
export class StreamReader {
  readonly #stream: RecentAudio;
  readonly #table = (table ??= designTable());
  // A position is worked out afresh from these three, so that no rounding depends on the size of blocks.
  #origin = 0;
  #rate = 1;
  #age = 0;

  constructor(stream: RecentAudio) {
    this.#stream = stream;
  }

  /** The frame of the stream that is read next. */
  get position(): number {
    return this.#origin + this.#rate * this.#age;
  }

  /** Goes to where `frames` of reading at `rate` from the stream's frame 0 would have led. */
  locate(frames: number, rate: number): void {
    this.#origin = 0;
    this.#rate = rate;
    this.#age = frames;
  }

  setRate(rate: number): void {
    if (rate === this.#rate) return;
    this.#origin = this.position;
    this.#rate = rate;
    this.#age = 0;
  }

  /** Writes up to `frames` to kernel memory. Returns how many, which is 0 when the stream must grow first. */
  read(channels: readonly Float32Array[], start: number, frames: number): number {
    const stream = this.#stream;
    const limit = stream.endFrame - READ_REACH_FRAMES;
    let count = 0;
    while (count < frames && this.#origin + this.#rate * (this.#age + count) < limit) count++;
    const firstFrame = -stream.hold(0);
    const { position } = this;
    const isCopy = this.#rate === 1 && Number.isInteger(position);
    const sources = stream.channels;
    for (let index = 0; count > 0 && index < sources.length; index += isCopy ? 1 : 2) {
      const target = channels[index].byteOffset + 4 * start;
      const source = sources[index].byteOffset;
      if (isCopy) {
        kernels().copy(target, source + 4 * (position - firstFrame), count);
        continue;
      }
      const partner = Math.min(index + 1, sources.length - 1);
      const rows = this.#table.byteOffset;
      kernels().sincRead(
        target,
        channels[partner].byteOffset + 4 * start,
        source,
        sources[partner].byteOffset,
        firstFrame,
        this.#origin,
        this.#rate,
        this.#age,
        count,
        rows,
        TAPS,
        PHASES,
      );
    }
    this.#age += count;
    return count;
  }
}
