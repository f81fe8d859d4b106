import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, unscoped } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { MAX_BLOCK_FRAMES } from '../ramp.ts';
import { kaiser, sinc } from '../spectral/windows.ts';

/** The kernels work in whole vectors, so a buffer of peaks is this long. */
export const PEAK_BUFFER_FRAMES = MAX_BLOCK_FRAMES + 8;

/** Finds the waveform between samples, at the middle and at mirrored pairs of points. */
export class PeakFilter {
  readonly reachFrames: number;
  /** No point can exceed the samples around it by more than this factor. */
  readonly largestGain: number;
  readonly #pairs: number[][];
  #tables: Float32Array[] | undefined;

  /** Each offset, as a fraction of a frame from the middle, stands for a pair of points. `band` is the part of the band kept. */
  constructor(reachFrames: number, beta: number, offsets: readonly number[], band = 1) {
    const window = kaiser(beta);
    const at = (frames: number): number => band * sinc(band * frames) * window(frames / reachFrames);
    const distances = Array.from({ length: reachFrames }, (_, index) => index + 0.5);
    this.reachFrames = reachFrames;
    const gainAt = (offset: number): number =>
      distances.reduce(
        (sum, distance) => sum + Math.abs(at(distance - offset)) + Math.abs(at(distance + offset)),
        0,
      );
    this.largestGain = 1.001 * Math.max(...[0, ...offsets].map(gainAt));
    this.#pairs = offsets.map((offset) =>
      distances.flatMap((distance) => {
        const [near, far] = [at(distance - offset), at(distance + offset)];
        return [at(distance), (near + far) / 2, (near - far) / 2];
      }),
    );
  }

  get tables(): readonly Float32Array[] {
    return (this.#tables ??= this.#pairs.map((weights) => {
      const table = unscoped(() => allocateFloat32(weights.length));
      table.set(weights);
      return table;
    }));
  }
}

/** Four times oversampling, as ITU-R BS.1770 asks of a meter. */
export const METER_FILTER = new PeakFilter(16, 9, [1 / 4]);

/** One channel's latest block with enough of its past to interpolate. Peaks come `reachFrames` late. */
export class PeakWindow {
  readonly #samples: Float32Array;
  readonly #reachFrames: number;
  #frames = 0;

  constructor(reachFrames: number) {
    this.#reachFrames = reachFrames;
    this.#samples = allocateFloat32(2 * reachFrames + PEAK_BUFFER_FRAMES);
  }

  reset(): void {
    this.#samples.fill(0);
  }

  /** Takes the next block, of at most MAX_BLOCK_FRAMES, and returns the highest sample that the window holds. */
  push(source: Float32Array, start: number, frames: number): number {
    const address = this.#samples.byteOffset;
    const pastFrames = 2 * this.#reachFrames;
    kernels().copy(address, address + this.#frames * 4, pastFrames);
    copyFrames(this.#samples, pastFrames, source, start, frames);
    this.#frames = frames;
    return kernels().peak(address, pastFrames + frames);
  }

  /** Raises each of `peaks` to its own sample. */
  raiseToSamples(peaks: Float32Array): void {
    kernels().raiseToSamples(
      peaks.byteOffset,
      this.#samples.byteOffset + this.#reachFrames * 4,
      this.#frames,
    );
  }

  /** Raises each of `peaks` to the points between its sample and the next. */
  raiseToInterpolated(peaks: Float32Array, { tables, reachFrames }: PeakFilter): void {
    const first = this.#samples.byteOffset + (this.#reachFrames - reachFrames + 1) * 4;
    for (let index = 0; index < tables.length; index++) {
      kernels().raiseToInterpolated(
        peaks.byteOffset,
        first,
        this.#frames,
        tables[index].byteOffset,
        reachFrames,
      );
    }
  }
}
