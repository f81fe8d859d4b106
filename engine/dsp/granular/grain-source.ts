import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { MAX_SINC_TAPS, type SincTable } from './sinc-tables.ts';

const UNBOUNDED = 2 ** 30 - 1;

/** Audio in kernel memory that can be read at any rate. It is a ring, so any frame number is an address. */
export class GrainSource {
  readonly channels: readonly Float32Array[];
  readonly #ringFrames: number;
  #lowest = -UNBOUNDED;
  #highest = UNBOUNDED;

  constructor(channelCount: number, ringFrames: number) {
    this.#ringFrames = ringFrames;
    this.channels = allocateChannels(channelCount, ringFrames + MAX_SINC_TAPS);
  }

  /** A copy of a whole sound. Beyond its ends it repeats if it `wraps`, and is silent otherwise. */
  static from(channels: readonly Float32Array[], wraps: boolean): GrainSource {
    const frames = channels[0].length;
    const source = new GrainSource(channels.length, wraps ? frames : frames + 2 * MAX_SINC_TAPS);
    source.write(0, channels, 0, frames);
    if (!wraps) {
      source.#lowest = -MAX_SINC_TAPS;
      source.#highest = frames + MAX_SINC_TAPS;
    }
    return source;
  }

  write(toFrame: number, channels: readonly Float32Array[], start: number, frames: number): void {
    const size = this.#ringFrames;
    const at = this.#wrap(toFrame);
    const head = Math.min(frames, size - at);
    for (let index = 0; index < this.channels.length; index++) {
      const ring = this.channels[index];
      copyFrames(ring, at, channels[index], start, head);
      if (head < frames) copyFrames(ring, 0, channels[index], start + head, frames - head);
      if (at >= MAX_SINC_TAPS && head === frames) continue;
      // A ring that is shorter than the taps is repeated several times.
      for (let done = 0; done < MAX_SINC_TAPS && size > 0; done += size)
        copyFrames(ring, size + done, ring, 0, Math.min(size, MAX_SINC_TAPS - done));
    }
  }

  /** Copies out whole frames. */
  copyTo(targets: readonly Float32Array[], fromFrame: number, frames: number): void {
    const at = this.#wrap(fromFrame);
    const head = Math.min(frames, this.#ringFrames - at);
    for (let index = 0; index < targets.length; index++) {
      copyFrames(targets[index], 0, this.channels[index], at, head);
      if (head < frames) copyFrames(targets[index], head, this.channels[index], 0, frames - head);
    }
  }

  /** Fills kernel memory with one channel at `startFrame + rate * age` and onwards. */
  read(
    target: Float32Array,
    channel: number,
    path: {
      readonly startFrame: number;
      readonly rate: number;
      readonly age: number;
      readonly sinc: SincTable;
    },
    frames: number,
  ): void {
    const { startFrame, rate, age, sinc } = path;
    kernels().grainRead(
      target.byteOffset,
      this.channels[channel].byteOffset,
      this.#ringFrames,
      this.#lowest,
      this.#highest,
      this.#highest === UNBOUNDED ? this.#wrap(startFrame) : startFrame,
      rate,
      age,
      frames,
      sinc.rows.byteOffset,
      sinc.taps,
      sinc.phases,
    );
  }

  /** `writtenFrames` spares the work of clearing a large ring that has only been filled so far. */
  clear(writtenFrames = Infinity): void {
    for (let index = 0; index < this.channels.length; index++) {
      const ring = this.channels[index].byteOffset;
      kernels().clear(ring, Math.min(writtenFrames, this.#ringFrames));
      kernels().clear(ring + this.#ringFrames * 4, MAX_SINC_TAPS);
    }
  }

  #wrap(frame: number): number {
    return frame - Math.floor(frame / this.#ringFrames) * this.#ringFrames;
  }
}
