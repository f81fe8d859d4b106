import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { Ramp } from '../ramp.ts';
import { dbToGain } from '../units.ts';
import { GrainSource } from './grain-source.ts';

/** The recorder takes audio, and makes its decisions, in cells of at most this many frames. */
export const CELL_FRAMES = 256;

const AUDIBLE_PEAK = dbToGain(-54);
/** A silence this long ends a sound. */
const GAP_SECONDS = 0.25;

/** Keeps the latest audio for grains to read. It can pause, and fades at the splice so that none clicks. */
export class GrainRecorder {
  readonly source: GrainSource;
  /** The next frame to be written. */
  headFrame = 0;
  /** How long the input has been sounding, or 0 in a silence. */
  soundFrames = 0;
  readonly #cellPeaks: Float32Array;
  readonly #faded: Float32Array[];
  readonly #gain = new Ramp(1);
  readonly #gapFrames: number;
  #quietFrames = 0;
  #cellFrames = 0;
  #cellPeak = 0;

  constructor(sampleRate: number, channelCount: number, seconds: number) {
    this.#cellPeaks = new Float32Array(Math.ceil((seconds * sampleRate) / CELL_FRAMES) + 8);
    this.source = new GrainSource(channelCount, this.#cellPeaks.length * CELL_FRAMES);
    this.#faded = allocateChannels(channelCount, CELL_FRAMES);
    this.#gapFrames = GAP_SECONDS * sampleRate;
  }

  reset(): void {
    this.source.clear(this.headFrame);
    this.#cellPeaks.fill(0);
    this.headFrame = this.soundFrames = this.#quietFrames = this.#cellFrames = this.#cellPeak = 0;
    this.#gain.moveTo(1);
    this.#gain.settle();
  }

  /** Takes part of a cell, from kernel memory. */
  write(channels: readonly Float32Array[], start: number, frames: number): void {
    if (this.#gain.restsAt(0)) return;
    for (let index = 0; index < this.#faded.length; index++) {
      const faded = this.#faded[index].byteOffset;
      this.#gain.scale(faded, channels[index].byteOffset + start * 4, frames);
      this.#cellPeak = Math.max(this.#cellPeak, kernels().peak(faded, frames));
    }
    this.#gain.advance(frames);
    this.source.write(this.headFrame, this.#faded, 0, frames);
    this.headFrame += frames;
    this.#cellFrames += frames;
  }

  endCell(): void {
    if (this.#cellFrames === 0) return;
    this.#cellPeaks[Math.floor((this.headFrame - 1) / CELL_FRAMES) % this.#cellPeaks.length] = this.#cellPeak;
    this.#quietFrames = this.#cellPeak < AUDIBLE_PEAK ? this.#quietFrames + this.#cellFrames : 0;
    if (this.#quietFrames > this.#gapFrames) this.soundFrames = 0;
    else if (this.soundFrames > 0 || this.#quietFrames === 0) this.soundFrames += this.#cellFrames;
    this.#cellPeak = this.#cellFrames = 0;
  }

  /** Call it between cells. */
  setRecording(isRecording: boolean): void {
    this.#gain.moveTo(isRecording ? 1 : 0, CELL_FRAMES);
  }

  /** The highest sample of a cell, counted from the first one recorded. */
  peakOfCell(cell: number): number {
    return cell < 0 ? 0 : this.#cellPeaks[cell % this.#cellPeaks.length];
  }
}
