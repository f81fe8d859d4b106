import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';

/** Audio that is put at places ahead of the reader. Each place is written once, and one that is skipped is silent. */
export class PlacedRing {
  readonly #rings: Float32Array[];
  readonly #frames: number;
  #end: number | null = null;

  constructor(channelCount: number, frames: number) {
    this.#rings = allocateChannels(channelCount, frames);
    this.#frames = frames;
  }

  put(place: number, sources: readonly Float32Array[], sourceStart: number, frames: number): void {
    for (let next = this.#end ?? place, count; next < place + frames; next += count) {
      const at = this.#wrap(next);
      count = Math.min((next < place ? place : place + frames) - next, this.#frames - at);
      for (let index = 0; index < this.#rings.length; index++) {
        const target = this.#rings[index].byteOffset + 4 * at;
        if (next < place) kernels().clear(target, count);
        else kernels().copy(target, sources[index].byteOffset + 4 * (sourceStart + next - place), count);
      }
      this.#end = next + count;
    }
  }

  read(
    place: number,
    targets: readonly Float32Array[],
    targetStart: number,
    frames: number,
    isAdded: boolean,
  ): void {
    for (let done = 0, count; done < frames; done += count) {
      const at = this.#wrap(place + done);
      count = Math.min(frames - done, this.#frames - at);
      for (let index = 0; index < this.#rings.length; index++) {
        const target = targets[index].byteOffset + 4 * (targetStart + done);
        const source = this.#rings[index].byteOffset + 4 * at;
        if (isAdded) kernels().addScaled(target, source, count, 1);
        else kernels().copy(target, source, count);
      }
    }
  }

  clear(): void {
    if (this.#end === null) return;
    for (let index = 0; index < this.#rings.length; index++)
      kernels().clear(this.#rings[index].byteOffset, this.#frames);
    this.#end = null;
  }

  #wrap(place: number): number {
    return place - Math.floor(place / this.#frames) * this.#frames;
  }
}
