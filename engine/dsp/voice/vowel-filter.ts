import { allocateChannels } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { GrainSource } from '../granular/grain-source.ts';
import { sincTableFor } from '../granular/sinc-tables.ts';
import { Ramp } from '../ramp.ts';
import { Lag } from '../smoothing/lag.ts';
import { Speaker, type VowelShape } from './speaker.ts';
import { LONGEST_TRACT_CM, SHORTEST_TRACT_CM, tractSampleRate } from './vocal-tract.ts';

/** The tube's rate is steady for this many frames at a time. */
const CELL_FRAMES = 32;
const LEVEL_LAG = { sampleRate: tractSampleRate(17.5), lagSeconds: 0.25 };
const MAX_MAKE_UP_GAIN = 4;
/** The make-up is slow, so a hit that lands on a formant is held to this many times the input's recent peak. */
const MAX_PEAK_RATIO = 1.5;
/** What a held peak keeps from one frame to the next: it falls by 9 dB in 100 ms. */
const PEAK_FEEDBACK = Math.exp(-1 / (0.1 * LEVEL_LAG.sampleRate));

/** The smoothed power and the recent peak of some channels, at about the rate of a tract. Neither is ever 0. */
class LevelTrack {
  readonly powers: Float64Array;
  readonly peaks: Float64Array;
  readonly #first = new Lag(LEVEL_LAG);
  readonly #second = new Lag(LEVEL_LAG);
  #peak = 0;

  constructor(maxFrames: number) {
    this.powers = new Float64Array(maxFrames);
    this.peaks = new Float64Array(maxFrames);
  }

  follow(channels: readonly Float32Array[], frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      let power = 0;
      let peak = this.#peak * PEAK_FEEDBACK + 1e-20;
      for (let index = 0; index < channels.length; index++) {
        power += channels[index][frame] ** 2;
        peak = Math.max(peak, Math.abs(channels[index][frame]));
      }
      this.powers[frame] = this.#second.next(this.#first.next(power)) + 1e-20;
      this.peaks[frame] = this.#peak = peak;
    }
  }

  reset(): void {
    this.#first.reset();
    this.#second.reset();
    this.#peak = 0;
  }
}

/**
 * Puts a stream through a vocal tract. A tract's length is its sample rate, so each cell of input is read at
 * that rate and written back from it; one record of where each cell lay keeps the latency fixed as it moves.
 */
export class VowelFilter {
  readonly latencyFrames: number;
  readonly #sampleRate: number;
  readonly #speakers: Speaker[];
  readonly #input: GrainSource;
  readonly #spoken: GrainSource;
  readonly #tubeCell: Float32Array[];
  readonly #outputCell: Float32Array[];
  /** Where the latest cells start and end in tube frames, oldest first. */
  readonly #cellEdges: Float64Array;
  readonly #inputDelayFrames: number;
  readonly #path = { startFrame: 0, rate: 1, age: 0, sinc: sincTableFor(1) };
  readonly #inputLevel: LevelTrack;
  readonly #outputLevel: LevelTrack;
  readonly #matching = new Ramp();
  #frame = 0;

  constructor(sampleRate: number, channelCount: number) {
    const slowest = tractSampleRate(LONGEST_TRACT_CM) / sampleRate;
    const fastest = tractSampleRate(SHORTEST_TRACT_CM) / sampleRate;
    const waitingCells = Math.ceil((sincTableFor(fastest).taps / 2 + 1) / (slowest * CELL_FRAMES));
    const tubeCellFrames = Math.ceil(fastest * CELL_FRAMES) + 1;
    this.#sampleRate = sampleRate;
    this.#inputDelayFrames = CELL_FRAMES + sincTableFor(1 / slowest).taps / 2 + 1;
    this.latencyFrames = this.#inputDelayFrames + waitingCells * CELL_FRAMES;
    this.#speakers = Array.from({ length: channelCount }, (_, index) => new Speaker(index + 1));
    this.#input = new GrainSource(channelCount, 2 * this.#inputDelayFrames);
    this.#spoken = new GrainSource(channelCount, 2 * (waitingCells + 1) * tubeCellFrames);
    this.#tubeCell = allocateChannels(channelCount, tubeCellFrames);
    this.#outputCell = allocateChannels(channelCount, CELL_FRAMES);
    this.#inputLevel = new LevelTrack(tubeCellFrames);
    this.#outputLevel = new LevelTrack(tubeCellFrames);
    this.#cellEdges = new Float64Array(waitingCells + 2);
  }

  /** `matchesLevel` holds the output at the input's level, whichever notes the formants favour. */
  set(shape: VowelShape, matchesLevel: boolean): void {
    for (let index = 0; index < this.#speakers.length; index++) this.#speakers[index].set(shape);
    this.#matching.moveTo(Number(matchesLevel), 512);
  }

  reset(): void {
    for (let index = 0; index < this.#speakers.length; index++) this.#speakers[index].reset();
    this.#inputLevel.reset();
    this.#outputLevel.reset();
    this.#input.clear();
    this.#spoken.clear();
    this.#cellEdges.fill(0);
    this.#matching.settle();
    this.#frame = 0;
  }

  process(channels: readonly Float32Array[], frames: number): void {
    for (let start = 0; start < frames;) {
      const offset = this.#frame % CELL_FRAMES;
      if (offset === 0) this.#makeCell();
      const count = Math.min(frames - start, CELL_FRAMES - offset);
      this.#input.write(this.#frame, channels, start, count);
      for (let index = 0; index < channels.length; index++) {
        copyFrames(channels[index], start, this.#outputCell[index], offset, count);
      }
      this.#frame += count;
      start += count;
    }
  }

  #makeCell(): void {
    const edges = this.#cellEdges;
    const ratio = this.#speakers[0].tract.sampleRate / this.#sampleRate;
    const from = edges[edges.length - 1];
    edges.copyWithin(0, 1);
    edges[edges.length - 1] = from + ratio * CELL_FRAMES;
    const first = Math.ceil(from);
    const count = Math.ceil(edges[edges.length - 1]) - first;
    const path = this.#path;
    path.startFrame = this.#frame - this.#inputDelayFrames + (first - from) / ratio;
    path.rate = 1 / ratio;
    this.#read(this.#input, this.#tubeCell, count);
    this.#speak(count);
    this.#spoken.write(first, this.#tubeCell, 0, count);
    path.startFrame = edges[0];
    path.rate = (edges[1] - edges[0]) / CELL_FRAMES;
    this.#read(this.#spoken, this.#outputCell, CELL_FRAMES);
  }

  #read(source: GrainSource, targets: Float32Array[], frames: number): void {
    this.#path.sinc = sincTableFor(this.#path.rate);
    for (let index = 0; index < targets.length; index++)
      source.read(targets[index], index, this.#path, frames);
  }

  #speak(frames: number): void {
    const cell = this.#tubeCell;
    const before = this.#inputLevel;
    const after = this.#outputLevel;
    before.follow(cell, frames);
    for (let index = 0; index < cell.length; index++) this.#speakers[index].process(cell[index], frames);
    after.follow(cell, frames);
    for (let frame = 0; frame < frames; frame++) {
      const ceiling = Math.min((MAX_PEAK_RATIO * before.peaks[frame]) / after.peaks[frame], MAX_MAKE_UP_GAIN);
      const makeUp = Math.min(Math.sqrt(before.powers[frame] / after.powers[frame]), ceiling);
      const gain = 1 + this.#matching.next() * (makeUp - 1);
      for (let index = 0; index < cell.length; index++) cell[index][frame] *= gain;
    }
  }
}
