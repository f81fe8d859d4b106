import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';

/** Audio that is put at any place ahead of the reader, and read in order. Where nothing was put, it is silent. */
export class PlacedRing {
  readonly #rings: Float32Array[];
  readonly #frames: number;

  constructor(channelCount: number, frames: number) {
    this.#rings = allocateChannels(channelCount, frames);
    this.#frames = frames;
  }

  add(place: number, sources: readonly Float32Array[], sourceStart: number, frames: number): void {
    for (let done = 0, count; done < frames; done += count) {
      const at = this.#wrap(place + done);
      count = Math.min(frames - done, this.#frames - at);
      for (let index = 0; index < this.#rings.length; index++) {
        const source = sources[index].byteOffset + 4 * (sourceStart + done);
        kernels().addScaled(this.#rings[index].byteOffset + 4 * at, source, count, 1);
      }
    }
  }

  take(place: number, targets: readonly Float32Array[], targetStart: number, frames: number): void {
    for (let done = 0, count; done < frames; done += count) {
      const at = this.#wrap(place + done);
      count = Math.min(frames - done, this.#frames - at);
      for (let index = 0; index < this.#rings.length; index++) {
        const source = this.#rings[index].byteOffset + 4 * at;
        kernels().copy(targets[index].byteOffset + 4 * (targetStart + done), source, count);
        kernels().clear(source, count);
      }
    }
  }

  clear(): void {
    for (let index = 0; index < this.#rings.length; index++)
      kernels().clear(this.#rings[index].byteOffset, this.#frames);
  }

  #wrap(place: number): number {
    return place - Math.floor(place / this.#frames) * this.#frames;
  }
}
