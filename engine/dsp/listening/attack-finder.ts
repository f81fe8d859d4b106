import { BandMeter } from './bands.ts';
import { fftSizeNear } from './frame-spectra.ts';
import type { HeldAudio } from './held-audio.ts';

const WINDOW_SECONDS = 0.0107;
const BAND_EDGES_HZ = [0, 190, 380, 660, 1000, 1400, 2000, 2800, 3900, 5400, 7500, 10_000, 14_000, 20_000];
/** A cell is a quarter of a window. The past is longer than the period of the lowest notes. */
const PAST_CELLS = 14;
/** The cells just before may hold the start of the same attack. */
const SKIPPED_CELLS = 3;
/** An attack is the strongest rise from this many cells before it to `LATER_CELLS` after. */
const EARLIER_CELLS = 12;
const LATER_CELLS = 3;
const RING_CELLS = 16;
/** A band counts from a rise of 1.5 dB, and no further than this many doublings more. */
const LEAST_RISE = Math.SQRT2;
const MOST_DOUBLINGS = 6;
/** Bands this far below the whole, and sounds below -90 dBFS, have no attacks. */
const RELATIVE_FLOOR = 1e-5;
const QUIETEST_POWER = 1e-9;

/** The rise that makes an attack, in doublings of power averaged over the bands, for a sensitivity from 0 to 1. */
export const riseFor = (sensitivity: number): number => 0.6 * 30 ** (0.5 - sensitivity);

/**
 * Finds the moments at which many bands rise above their recent past, as in Böck and Widmer's SuperFlux (2013).
 * What it finds depends only on the audio nearby, so it is the same wherever the search began.
 */
export class AttackFinder {
  readonly cellFrames: number;
  /** How far past `searchedFrame` the audio has been read. */
  readonly lookAheadFrames: number;
  /** The latest attack. */
  attackFrame = -Infinity;
  readonly #audio: HeldAudio;
  readonly #meter: BandMeter;
  readonly #levels: Float64Array;
  readonly #rises = new Float64Array(RING_CELLS);
  readonly #slopes: Float64Array;
  readonly #leastRise: number;
  #cell = 0;
  #firstCell = 0;

  constructor(audio: HeldAudio, sampleRate: number, leastRise = riseFor(0.5)) {
    const size = fftSizeNear(WINDOW_SECONDS, sampleRate);
    this.cellFrames = size / 4;
    this.lookAheadFrames = (LATER_CELLS + 5) * this.cellFrames;
    this.#audio = audio;
    this.#meter = new BandMeter(size, audio.channels.length, sampleRate, BAND_EDGES_HZ);
    this.#levels = new Float64Array(RING_CELLS * this.#meter.levels.length);
    this.#slopes = new Float64Array(5 * this.cellFrames);
    this.#leastRise = leastRise;
    this.restart(0);
  }

  /** Every attack before this frame has been found. */
  get searchedFrame(): number {
    return (this.#cell - LATER_CELLS - 3) * this.cellFrames;
  }

  /** Makes the search find the attacks from `frame` on, and perhaps one just before. */
  restart(frame: number): void {
    this.#firstCell = Math.floor(frame / this.cellFrames) - 2;
    this.#cell = this.#firstCell - EARLIER_CELLS - PAST_CELLS;
    this.attackFrame = -Infinity;
  }

  /** Searches one cell further. Returns true if that has found a new `attackFrame`. */
  step(): boolean {
    const cell = this.#cell++;
    const rises = this.#rises;
    rises[cell & (RING_CELLS - 1)] = this.#measure(cell);
    const candidate = cell - LATER_CELLS;
    const rise = rises[candidate & (RING_CELLS - 1)];
    if (candidate < this.#firstCell || rise < this.#leastRise) return false;
    for (let other = candidate - EARLIER_CELLS; other <= cell; other++) {
      const rival = rises[other & (RING_CELLS - 1)];
      if (rival > rise || (rival === rise && other < candidate)) return false;
    }
    this.attackFrame = this.#startNear(candidate * this.cellFrames);
    return true;
  }

  #measure(cell: number): number {
    const levels = this.#levels;
    const bands = this.#meter.levels.length;
    const row = (cell & (RING_CELLS - 1)) * bands;
    const floor = RELATIVE_FLOOR * this.#meter.measure(this.#audio, cell * this.cellFrames) + QUIETEST_POWER;
    levels.set(this.#meter.levels, row);
    let doublings = 0;
    for (let band = 0; band < bands; band++) {
      let past = floor;
      for (let back = SKIPPED_CELLS; back <= PAST_CELLS; back++) {
        const level = levels[((cell - back) & (RING_CELLS - 1)) * bands + band];
        if (level > past) past = level;
      }
      const rise = levels[row + band] / (LEAST_RISE * past);
      if (rise > 1) doublings += Math.min(MOST_DOUBLINGS, Math.log2(rise));
    }
    return doublings / bands;
  }

  /** The frame at which the slope's energy steps up: where its running sum, less a level between, is lowest. */
  #startNear(centreFrame: number): number {
    const slopes = this.#slopes;
    const { channels } = this.#audio;
    const firstFrame = centreFrame - 3 * this.cellFrames;
    const start = this.#audio.hold(firstFrame - 1, slopes.length + 1);
    let between = 0;
    for (let frame = 0; frame < slopes.length; frame++) {
      let energy = 0;
      for (let index = 0; index < channels.length; index++)
        energy += (channels[index][start + frame + 1] - channels[index][start + frame]) ** 2;
      slopes[frame] = energy;
      between += (energy * (frame < this.cellFrames ? 3 : 0.5)) / slopes.length;
    }
    let best = 0;
    for (let frame = 0, sum = 0, lowest = 0; frame < slopes.length - 1; frame++) {
      sum += slopes[frame] - between;
      if (sum > lowest) continue;
      lowest = sum;
      best = frame + 1;
    }
    return firstFrame + best;
  }
}
