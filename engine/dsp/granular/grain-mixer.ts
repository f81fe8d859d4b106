import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, allocateFloat32, allocateFloat64 } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { azimuthGain, stereoPanGain } from '../azimuth.ts';
import { MAX_BLOCK_FRAMES } from '../ramp.ts';
import type { GrainSource } from './grain-source.ts';
import { WINDOW_STEPS, grainWindowTable, type GrainWindow } from './grain-windows.ts';
import { PeakGuard } from './peak-guard.ts';
import { sincTableFor, type SincTable } from './sinc-tables.ts';

const LEVEL_SMOOTHING_SECONDS = 0.012;

/** One windowed piece of a source, on its way to the outputs. */
export class Grain {
  startFrame = 0;
  /** Source frames for each output frame. Negative plays backwards. */
  rate = 1;
  lengthFrames = 0;
  age = 0;
  /** It starts again each time that it ends. */
  loops = false;
  /** From -1 to 1: left to right, or half a turn each way. */
  pan = 0;
  sinc: SincTable = sincTableFor(1);
  /** The gain from each source channel (a row) to each output. */
  readonly gains: Float32Array;
  readonly #sourceCount: number;
  readonly #outputCount: number;

  constructor(sourceCount: number, outputCount: number) {
    this.#sourceCount = sourceCount;
    this.#outputCount = outputCount;
    this.gains = new Float32Array(sourceCount * outputCount);
  }

  /** The source frame that plays next. */
  get position(): number {
    return this.startFrame + this.rate * this.age;
  }

  /** Two outputs pan a mono source and balance a stereo one. More turn the source's channels around a ring. */
  place(pan: number, gain = 1): void {
    const sources = this.#sourceCount;
    const outputs = this.#outputCount;
    this.pan = pan;
    for (let source = 0; source < sources; source++) {
      for (let output = 0; output < outputs; output++) {
        let share: number;
        if (outputs !== 2) share = azimuthGain(180 * pan + (360 * source) / sources, output, outputs);
        else if (sources === 1) share = stereoPanGain(pan, output);
        else share = source % 2 === output ? Math.SQRT2 * stereoPanGain(pan, output) : 0;
        this.gains[source * outputs + output] = share * gain;
      }
    }
  }
}

export interface GrainMixerOptions {
  sampleRate: number;
  outputCount: number;
  maxGrains: number;
  window: GrainWindow;
  /**
   * Where the windows sum to at least this, the output has the power of the source; below it, it fades
   * with them. Null adds the grains as they are.
   */
  fullWeight: number | null;
  /** Gives the mixer a `guard`, whose cells the caller must end. */
  holdsPeaks?: boolean;
}

/** Plays overlapping grains of a source. */
export class GrainMixer {
  /** The first `activeCount` are sounding, oldest first. */
  readonly grains: Grain[];
  activeCount = 0;
  readonly guard: PeakGuard | null;
  readonly #source: GrainSource;
  readonly #windowTable: Float32Array;
  readonly #fullWeight: number | null;
  readonly #smoothing: number;
  readonly #sums: Float32Array[];
  /** The summed windows, their summed squares, the grains' summed power, and the power of their sum. */
  readonly #totals = allocateChannels(4, MAX_BLOCK_FRAMES);
  readonly #window = allocateFloat32(MAX_BLOCK_FRAMES);
  readonly #samples = allocateFloat32(MAX_BLOCK_FRAMES);
  readonly #levelState = allocateFloat64(4);

  constructor(
    source: GrainSource,
    { sampleRate, outputCount, maxGrains, window, fullWeight, holdsPeaks }: GrainMixerOptions,
  ) {
    this.grains = Array.from({ length: maxGrains }, () => new Grain(source.channels.length, outputCount));
    this.guard = holdsPeaks ? new PeakGuard(sampleRate, outputCount) : null;
    this.#source = source;
    this.#windowTable = grainWindowTable(window);
    this.#fullWeight = fullWeight;
    this.#smoothing = 1 - Math.exp(-1 / (LEVEL_SMOOTHING_SECONDS * sampleRate));
    this.#sums = allocateChannels(outputCount, MAX_BLOCK_FRAMES);
  }

  /** Starts a grain with the next frame. Returns false if all are in use: cutting one short would click. */
  start(startFrame: number, rate: number, lengthFrames: number, pan = 0, gain = 1): boolean {
    if (this.activeCount === this.grains.length) return false;
    const grain = this.grains[this.activeCount++];
    grain.startFrame = startFrame;
    grain.rate = rate;
    grain.lengthFrames = lengthFrames;
    grain.age = 0;
    grain.loops = false;
    grain.sinc = sincTableFor(rate);
    grain.place(pan, gain);
    return true;
  }

  /** The height of a sounding grain's window. */
  levelOf(grain: Grain): number {
    return this.#windowTable[Math.floor((WINDOW_STEPS * grain.age) / grain.lengthFrames)];
  }

  reset(): void {
    this.activeCount = 0;
    this.#levelState.fill(0);
    this.guard?.reset();
  }

  /** The most frames that `render` can take now: a grain starts again only between calls. */
  get longestRenderFrames(): number {
    let frames = MAX_BLOCK_FRAMES;
    for (let index = 0; index < this.activeCount; index++) {
      const { loops, lengthFrames, age } = this.grains[index];
      if (loops) frames = Math.min(frames, lengthFrames - age);
    }
    return frames;
  }

  /** Writes at most `longestRenderFrames` to `targets`, from `start`. */
  render(targets: readonly Float32Array[], start: number, frames: number): void {
    const sums = this.#sums;
    for (let index = 0; index < sums.length; index++) kernels().clear(sums[index].byteOffset, frames);
    for (let index = 0; index < 4; index++) kernels().clear(this.#totals[index].byteOffset, frames);

    let kept = 0;
    for (let index = 0; index < this.activeCount; index++) {
      const grain = this.grains[index];
      this.#add(grain, Math.min(frames, grain.lengthFrames - grain.age));
      if (grain.loops) grain.age %= grain.lengthFrames;
      if (grain.age === grain.lengthFrames) continue;
      this.grains[index] = this.grains[kept];
      this.grains[kept++] = grain;
    }
    this.activeCount = kept;

    if (this.#fullWeight !== null) this.#normalise(frames, this.#fullWeight);
    this.guard?.process(sums, frames);
    for (let index = 0; index < sums.length; index++)
      copyFrames(targets[index], start, sums[index], 0, frames);
  }

  #add(grain: Grain, frames: number): void {
    const kernel = kernels();
    const totals = this.#totals;
    const sums = this.#sums;
    const window = this.#window.byteOffset;
    const samples = this.#samples.byteOffset;
    kernel.grainWindow(
      window,
      totals[0].byteOffset,
      totals[1].byteOffset,
      this.#windowTable.byteOffset,
      WINDOW_STEPS / grain.lengthFrames,
      grain.age,
      frames,
    );
    for (let channel = 0; channel < this.#source.channels.length; channel++) {
      this.#source.read(this.#samples, channel, grain, frames);
      this.guard?.hearSource(this.#samples, frames);
      kernel.multiply(samples, samples, window, frames);
      let power = 0;
      for (let output = 0; output < sums.length; output++) {
        const gain = grain.gains[channel * sums.length + output];
        if (gain !== 0) kernel.addScaled(sums[output].byteOffset, samples, frames, gain);
        power += gain * gain;
      }
      kernel.grainAddPower(totals[2].byteOffset, samples, frames, power);
    }
    grain.age += frames;
  }

  #normalise(frames: number, fullWeight: number): void {
    const kernel = kernels();
    const totals = this.#totals;
    const sums = this.#sums;
    const gains = totals[0].byteOffset;
    for (let index = 0; index < sums.length; index++) {
      kernel.grainAddPower(totals[3].byteOffset, sums[index].byteOffset, frames, 1);
    }
    kernel.grainNormalise(
      gains,
      totals[1].byteOffset,
      totals[2].byteOffset,
      totals[3].byteOffset,
      frames,
      fullWeight,
      this.#smoothing,
      this.#levelState.byteOffset,
    );
    for (let index = 0; index < sums.length; index++) {
      kernel.multiply(sums[index].byteOffset, sums[index].byteOffset, gains, frames);
    }
  }
}
