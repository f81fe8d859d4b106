import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, unscoped } from '../../kernels/memory.ts';
import { kaiser, sinc } from '../spectral/windows.ts';
import { History, SLACK_FRAMES } from './history.ts';

/**
 * The filter of each doubling, from the lowest rate up. It has `4 * pairs - 1` taps, of which every other one
 * is zero. Only the first must be steep: it is flat to 20 kHz at a rate of 44.1 kHz. The later ones have the
 * empty octaves above the audio to fall in.
 */
const STAGES = [
  { pairs: 40, kaiserBeta: 11.3 },
  { pairs: 9, kaiserBeta: 12.2 },
  { pairs: 6, kaiserBeta: 12.2 },
  { pairs: 5, kaiserBeta: 12.2 },
];

const tapCache = new Map<number, Float32Array>();

/** The first half of the filter that gives the samples halfway between the given ones. */
function halfwayTaps(stage: number): Float32Array {
  const cached = tapCache.get(stage);
  if (cached) return cached;
  const { pairs, kaiserBeta } = STAGES[stage];
  const window = kaiser(kaiserBeta);
  const weights = Array.from({ length: pairs }, (_, index) => {
    const distance = pairs - index - 0.5;
    return window(distance / pairs) * sinc(distance);
  });
  const total = 2 * weights.reduce((sum, weight) => sum + weight);
  const taps = unscoped(() => allocateFloat32(pairs));
  taps.set(weights.map((weight) => weight / total));
  tapCache.set(stage, taps);
  return taps;
}

/** How late a signal is after going one way through `stageCount` doublings, in frames of the highest rate. */
export function halfBandDelay(stageCount: number): number {
  return STAGES.slice(0, stageCount).reduce((delay, { pairs }) => 2 * delay + 2 * pairs - 1, 0);
}

/** Doubles the rate of one channel. */
export class Doubler {
  readonly input: History;
  readonly #taps: Float32Array;
  readonly #halfway: Float32Array;

  constructor(stage: number, inputFrames: number) {
    this.#taps = halfwayTaps(stage);
    this.input = new History(2 * this.#taps.length, inputFrames);
    this.#halfway = allocateFloat32(inputFrames + SLACK_FRAMES);
  }

  /** Turns the `frames` in `input` into twice as many at `target`. */
  run(target: number, frames: number): void {
    const pairs = this.#taps.length;
    const halfway = this.#halfway.byteOffset;
    kernels().symmetricFir(halfway, this.input.address(), frames, this.#taps.byteOffset, pairs);
    kernels().weavePhases(target, halfway, this.input.address(pairs - 1), frames);
    this.input.advance(frames);
  }
}

/** Halves the rate of one channel. Its gain is 2, which the caller takes out once for all stages. */
export class Halver {
  readonly #taps: Float32Array;
  readonly #even: History;
  readonly #odd: History;
  readonly #extraDelay: number;

  /** `extraDelay` is in frames of the input. */
  constructor(stage: number, outputFrames: number, extraDelay: number) {
    this.#taps = halfwayTaps(stage);
    this.#even = new History(2 * this.#taps.length + extraDelay, outputFrames);
    this.#odd = new History(2 * this.#taps.length + extraDelay, outputFrames);
    this.#extraDelay = extraDelay;
  }

  /** Turns twice `frames` at `source` into `frames` at `target`, which may be the same place. */
  run(target: number, source: number, frames: number): void {
    const pairs = this.#taps.length;
    const delay = this.#extraDelay >> 1;
    // An odd delay swaps the roles of the two phases.
    const isSwapped = this.#extraDelay % 2 === 1;
    const filtered = isSwapped ? this.#odd.address(delay + 1) : this.#even.address(delay);
    const centre = (isSwapped ? this.#even : this.#odd).address(pairs + delay);
    kernels().splitPhases(this.#even.address(), this.#odd.address(), source, frames);
    kernels().symmetricFir(target, filtered, frames, this.#taps.byteOffset, pairs);
    kernels().addScaled(target, centre, frames, 1);
    this.#even.advance(frames);
    this.#odd.advance(frames);
  }

  reset(): void {
    this.#even.reset();
    this.#odd.reset();
  }
}
