import { ToeplitzSolver } from '../repair/toeplitz.ts';

const ORDER = 16;
/** How much of the sound on either side shows what is usual. */
const SIDE_SECONDS = 0.006;
/** Filters and oversampling spread a step over this long, each way. */
const SPREAD_SECONDS = 0.0004;
/** How many times the worst miss on either side a miss at the edge must be. */
const CONTRAST = 2;
/** Noise that is assumed under the sound, as a share of its power, so that a pure tone can be solved for. */
const FLOOR = 1e-7;

/** Tells a break in a waveform from the sound's own roughness: a predictor that suits both sides fails only across it. */
export class StepFinder {
  /** It looks at this many frames on either side. */
  readonly reachFrames: number;
  readonly #spreadFrames: number;
  readonly #solver = new ToeplitzSolver(ORDER);
  readonly #lags = new Float64Array(ORDER + 1);
  readonly #side: Float64Array;

  constructor(sampleRate: number) {
    this.#spreadFrames = Math.ceil(SPREAD_SECONDS * sampleRate);
    this.#side = new Float64Array(Math.max(6 * ORDER, Math.ceil(SIDE_SECONDS * sampleRate)));
    this.reachFrames = this.#side.length + this.#spreadFrames;
  }

  /** The height of the step in the middle of the samples, or 0 if nothing stands out there. */
  stepIn(samples: Float32Array): number {
    const weights = this.#predictorFor(samples);
    const [from, to] = [this.reachFrames - this.#spreadFrames, this.reachFrames + this.#spreadFrames + ORDER];
    let [atEdge, elsewhere] = [0, 0];
    for (let frame = ORDER; frame < samples.length; frame++) {
      let miss = samples[frame];
      for (let lag = 0; lag < ORDER; lag++) miss -= weights[lag] * samples[frame - 1 - lag];
      if (frame >= from && frame < to) atEdge = Math.max(atEdge, Math.abs(miss));
      else elsewhere = Math.max(elsewhere, Math.abs(miss));
    }
    let [response, missOfUnitStep] = [1, 1];
    for (const weight of weights) missOfUnitStep = Math.max(missOfUnitStep, Math.abs((response -= weight)));
    return atEdge > CONTRAST * elsewhere ? atEdge / missOfUnitStep : 0;
  }

  /** The highest step that samples of this level could hold. */
  roomIn(samples: Float32Array): number {
    return 2 * samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
  }

  #predictorFor(samples: Float32Array): Float64Array {
    const [lags, side] = [this.#lags.fill(0), this.#side];
    for (const start of [0, samples.length - side.length]) {
      for (let frame = 0; frame < side.length; frame++)
        side[frame] = samples[start + frame] * Math.sin((Math.PI * (frame + 0.5)) / side.length) ** 2;
      for (let lag = 0; lag <= ORDER; lag++)
        for (let frame = lag; frame < side.length; frame++) lags[lag] += side[frame] * side[frame - lag];
    }
    lags[0] = lags[0] * (1 + FLOOR) + Number.MIN_VALUE;
    this.#solver.solve(lags, lags, 1, ORDER);
    return this.#solver.solution;
  }
}
