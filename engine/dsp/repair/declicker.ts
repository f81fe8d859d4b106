import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, allocateFloat64 } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { makeWindow } from '../spectral/windows.ts';
import { HopProcess } from './hops.ts';
import { ToeplitzSolver } from './toeplitz.ts';

export const LONGEST_CLICK_SECONDS = 0.004;
const HOP_SECONDS = 0.01;
const ORDER = 32;
/** The lags from 0 to ORDER, rounded up to what the kernel does in one pass. */
const LAGS = 36;
/** A click may start this many frames before it stands out. */
const LEAD_FRAMES = 2;
/** A frame is redrawn only if that explains this many times the usual power of the prediction's error. */
const COST_PER_FRAME = 6;
/** Redrawing a click leaves little of its error. An attack or a pulse of the voice rings on, and leaves more. */
const MOST_LEFT = 0.05;
/** Nothing 100 dB down is a click. */
const LEAST_ERROR = 1e-5;

/**
 * Finds clicks as samples that linear prediction cannot foresee, and redraws them by least squares from the sound on
 * both sides. Every other sample passes unchanged. Of a window of three hops, the middle one is repaired.
 */
export class Declicker extends HopProcess {
  /** How many times the usual error of the prediction a click must reach. */
  threshold = 6;
  longestFrames = 1;
  /** How many clicks have been repaired since the reset. */
  clickCount = 0;
  readonly latencyFrames: number;
  readonly #taper: Float64Array;
  readonly #trial: Float32Array;
  /** With zeros after it, for the lags to reach into. */
  readonly #tapered: Float64Array;
  readonly #wide: Float64Array;
  readonly #errors: Float64Array;
  readonly #correlation = allocateFloat64(LAGS);
  /** The filter that gives the prediction's error, and its correlation with itself. */
  readonly #filter = allocateFloat64(ORDER + 1);
  readonly #filterCorrelation: Float64Array;
  readonly #evidence: Float64Array;
  readonly #solver: ToeplitzSolver;
  #usualError = 0;

  constructor(sampleRate: number, channelCount: number) {
    const hopFrames = Math.max(4 * ORDER, Math.round(HOP_SECONDS * sampleRate));
    super(channelCount, 3 * hopFrames, hopFrames);
    const longest = Math.max(ORDER + 1, Math.ceil(LONGEST_CLICK_SECONDS * sampleRate) + LEAD_FRAMES);
    // A repair may reach back into the hop before, so that one is played only now.
    this.latencyFrames = this.windowFrames;
    this.#taper = makeWindow('hann', this.windowFrames);
    this.#trial = allocateFloat32(this.windowFrames);
    this.#tapered = allocateFloat64(this.windowFrames + LAGS);
    this.#wide = allocateFloat64(this.windowFrames);
    this.#errors = allocateFloat64(this.windowFrames);
    this.#filterCorrelation = new Float64Array(longest);
    this.#evidence = allocateFloat64(longest);
    this.#solver = new ToeplitzSolver(longest);
  }

  override reset(): void {
    super.reset();
    this.clickCount = 0;
  }

  protected hop(): void {
    const { hopFrames, windowFrames } = this;
    for (let index = 0; index < this.windows.length; index++) {
      const window = this.windows[index];
      const trial = this.#trial;
      copyFrames(trial, 0, window, 0, windowFrames);
      this.#fit(window);
      // Clicks spoil the model that finds them, so it is fitted again to a rough repair.
      if (this.#repair(trial, windowFrames - this.longestFrames - LEAD_FRAMES - ORDER) > 0) {
        this.#fit(trial);
        this.clickCount += this.#repair(window, 2 * hopFrames);
      }
      copyFrames(this.outputs[index], 0, window, 0, hopFrames);
    }
  }

  #fit(samples: Float32Array): void {
    const tapered = this.#tapered;
    const correlation = this.#correlation;
    const filter = this.#filter;
    const taper = this.#taper;
    for (let frame = 0; frame < taper.length; frame++) tapered[frame] = samples[frame] * taper[frame];
    kernels().slidingSums(
      correlation.byteOffset,
      tapered.byteOffset,
      LAGS,
      tapered.byteOffset,
      taper.length,
      1,
    );
    // A floor of white noise keeps both systems well conditioned.
    correlation[0] = correlation[0] * (1 + 1e-5) + 1e-20;
    this.#solver.solve(correlation, correlation, 1, ORDER);
    filter[0] = 1;
    for (let lag = 1; lag <= ORDER; lag++) filter[lag] = -this.#solver.solution[lag - 1];
    for (let lag = 0; lag <= ORDER; lag++) {
      let sum = 0;
      for (let tap = lag; tap <= ORDER; tap++) sum += filter[tap] * filter[tap - lag];
      this.#filterCorrelation[lag] = sum;
    }
  }

  #predict(samples: Float32Array, start: number, end: number): void {
    const wide = this.#wide.byteOffset + 8 * start;
    const errors = this.#errors.byteOffset + 8 * start;
    kernels().widen(wide - 8 * ORDER, samples.byteOffset + 4 * (start - ORDER), end - start + ORDER);
    kernels().slidingSums(errors, wide, end - start, this.#filter.byteOffset, ORDER + 1, -1);
  }

  /** The RMS of the errors around the middle hop, with outliers cut down to size. */
  #measureErrors(): void {
    const errors = this.#errors;
    const start = this.hopFrames >> 1;
    const end = errors.length - start;
    let usual = Infinity;
    for (let round = 0; round < 3; round++) {
      const sum = kernels().sumOfLimitedSizes(errors.byteOffset + 8 * start, end - start, 2.5 * usual);
      usual = (1.25 * sum) / (end - start);
    }
    this.#usualError = Math.max(usual, LEAST_ERROR);
  }

  /** Repairs the clicks that start between the first hop and `end`, and counts them. */
  #repair(samples: Float32Array, end: number): number {
    this.#predict(samples, this.hopFrames >> 1, samples.length);
    this.#measureErrors();
    const limit = this.threshold * this.#usualError;
    let count = 0;
    for (let frame = this.hopFrames; frame < end; frame++) {
      if (Math.abs(this.#errors[frame]) <= limit) continue;
      const length = this.#redraw(samples, frame - LEAD_FRAMES);
      if (length > 0) count++;
      frame += length > 0 ? Math.max(0, length - LEAD_FRAMES - 1) : ORDER / 4;
    }
    return count;
  }

  /** Redraws as many frames from `start` as pay for themselves, and returns how many: 0 if it is no click. */
  #redraw(samples: Float32Array, start: number): number {
    const errors = this.#errors;
    const { solution, explained } = this.#solver;
    const longest = this.longestFrames + LEAD_FRAMES;
    const evidence = this.#evidence.byteOffset;
    kernels().slidingSums(
      evidence,
      errors.byteOffset + 8 * start,
      longest,
      this.#filter.byteOffset,
      ORDER + 1,
      1,
    );
    this.#solver.solve(this.#filterCorrelation, this.#evidence, 0, longest);
    const usualPower = this.#usualError ** 2;
    const cost = COST_PER_FRAME * usualPower;
    let last = LEAD_FRAMES;
    for (let frame = last + 1; frame < longest; frame++)
      if (explained[frame] - cost * frame > explained[last] - cost * last) last = frame;
    const length = last + 1;
    let energy = 0;
    for (let frame = start; frame < start + length + ORDER; frame++) energy += errors[frame] ** 2;
    if (energy - explained[last] > MOST_LEFT * energy) return 0;
    this.#solver.solve(this.#filterCorrelation, this.#evidence, 0, length);
    for (let frame = 0; frame < length; frame++) samples[start + frame] -= solution[frame];
    this.#predict(samples, start, start + length + ORDER);
    return length;
  }
}
