import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, unscoped } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { MAX_BLOCK_FRAMES } from '../ramp.ts';
import { kaiser, sinc } from '../spectral/windows.ts';

/** The kernels work in whole vectors, so a buffer of peaks is this long. */
export const PEAK_BUFFER_FRAMES = MAX_BLOCK_FRAMES + 8;

/** Room for the kernels' rounding. */
const SAFETY = 1.001;

const sumOfMagnitudes = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + Math.abs(value), 0);

/** How high a point can be, by what is cheap to know of the samples around it. */
interface Bounds {
  /** Against the highest sample. */
  readonly largestGain: number;
  /** Above the higher of its two neighbours: for each unit of the highest sample, and of the sharpest bend. */
  readonly risePerPeak: number;
  readonly risePerBend: number;
}

/**
 * A point is a straight line between its neighbours, plus what is left of the filter. Summed by parts twice, that rest
 * weighs second differences, which are small in all but the brightest sound.
 */
function boundsOf(taps: readonly number[], offset: number): Bounds {
  const rest = [...taps];
  rest[taps.length / 2 - 1] -= 0.5 - offset;
  rest[taps.length / 2] -= 0.5 + offset;
  const cumulated = (values: readonly number[]): number[] => {
    let sum = 0;
    return values.map((value) => (sum += value));
  };
  const once = cumulated(rest);
  const twice = cumulated(once.slice(0, -1));
  return {
    largestGain: sumOfMagnitudes(taps),
    risePerPeak: SAFETY - 1 + Math.abs(once[once.length - 1]) + 2 * Math.abs(twice[twice.length - 1]),
    risePerBend: sumOfMagnitudes(twice.slice(0, -1)),
  };
}

/** Finds the waveform between samples, at the middle and at mirrored pairs of points. It is designed when first used. */
export class PeakFilter {
  readonly reachFrames: number;
  readonly #design: () => Bounds & { tables: Float32Array[] };
  #designed: (Bounds & { readonly tables: readonly Float32Array[] }) | undefined;

  /** Each offset, as a fraction of a frame from the middle, stands for a pair of points. `band` is the part of the band kept. */
  constructor(reachFrames: number, beta: number, offsets: readonly number[], band = 1) {
    this.reachFrames = reachFrames;
    this.#design = () => {
      const window = kaiser(beta);
      const at = (frames: number): number => band * sinc(band * frames) * window(frames / reachFrames);
      const places = Array.from({ length: 2 * reachFrames }, (_, index) => index - reachFrames + 0.5);
      const bounds = [0, ...offsets, ...offsets.map((offset) => -offset)].map((offset) =>
        boundsOf(
          places.map((place) => at(place - offset)),
          offset,
        ),
      );
      const highest = (name: keyof Bounds): number => SAFETY * Math.max(...bounds.map((each) => each[name]));
      const tables = offsets.map((offset) => {
        const weights = places.slice(reachFrames).flatMap((distance) => {
          const [near, far] = [at(distance - offset), at(distance + offset)];
          return [at(distance), (near + far) / 2, (near - far) / 2];
        });
        const table = unscoped(() => allocateFloat32(weights.length));
        table.set(weights);
        return table;
      });
      return {
        tables,
        largestGain: highest('largestGain'),
        risePerPeak: highest('risePerPeak'),
        risePerBend: highest('risePerBend'),
      };
    };
  }

  get designed(): Bounds & { readonly tables: readonly Float32Array[] } {
    return (this.#designed ??= this.#design());
  }
}

/** Four times oversampling, as ITU-R BS.1770 asks of a meter. */
export const METER_FILTER = new PeakFilter(16, 9, [1 / 4]);

/** One channel's latest block with enough of its past to interpolate. Peaks come `reachFrames` late. */
export class PeakWindow {
  readonly #samples: Float32Array;
  readonly #reachFrames: number;
  #frames = 0;
  #highest = 0.5;
  /** Negative until it is wanted. */
  #bend = -0.5;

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
    this.#bend = -1;
    return (this.#highest = kernels().peak(address, pastFrames + frames));
  }

  /** Raises each of `peaks` to its own sample. */
  raiseToSamples(peaks: Float32Array): void {
    kernels().raiseToSamples(
      peaks.byteOffset,
      this.#samples.byteOffset + this.#reachFrames * 4,
      this.#frames,
    );
  }

  /** Raises each of `peaks` to the points between its sample and the next, wherever those may be above `level`. */
  raiseToInterpolated(peaks: Float32Array, { designed, reachFrames }: PeakFilter, level: number): void {
    const { tables, largestGain, risePerPeak, risePerBend } = designed;
    if (this.#highest * largestGain <= level) return;
    const address = this.#samples.byteOffset;
    if (this.#bend < 0) this.#bend = kernels().sharpestBend(address, 2 * this.#reachFrames + this.#frames);
    const floor = level - risePerPeak * this.#highest - risePerBend * this.#bend;
    const first = address + (this.#reachFrames - reachFrames + 1) * 4;
    for (let index = 0; index < tables.length; index++)
      kernels().raiseToInterpolated(
        peaks.byteOffset,
        first,
        this.#frames,
        tables[index].byteOffset,
        reachFrames,
        floor,
      );
  }
}
