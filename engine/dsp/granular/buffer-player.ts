import { WavedeskError } from '../../errors.ts';
import { checkChoice, checkRange, checkWhole } from '../filters/checks.ts';
import { cubicInterpolate } from '../delays/interpolate.ts';
import { sincTableFor, sincTables } from './sinc-tables.ts';

const INTERPOLATIONS = ['none', 'linear', 'quadratic', 'cubic', 'sinc'] as const;
export type PlayerInterpolation = (typeof INTERPOLATIONS)[number];

export interface BufferPlayerOptions {
  /** Buffer frames for each output frame. Negative plays backwards. The default is 1. */
  rate?: number;
  loop?: boolean;
  /** The range to play. The default is the whole buffer. */
  startFrame?: number;
  frames?: number;
  /** The buffer's channel that goes to the first output. */
  firstChannel?: number;
  /** The default is `cubic`. Only `sinc` filters out what a high rate would alias. */
  interpolation?: PlayerInterpolation;
  /** Joins the buffer's end to its start, as a wavetable needs. Otherwise there is silence beyond its ends. */
  wrap?: boolean;
}

/** Plays a sound in memory at any rate. It starts at once, and again at each `trigger`. */
export class BufferPlayer {
  loop: boolean;
  readonly #buffer: readonly Float32Array[];
  readonly #firstChannel: number;
  readonly #interpolation: PlayerInterpolation;
  readonly #wraps: boolean;
  #rate = 1;
  #startFrame = 0;
  #frames = 0;
  /** From the start of the range. */
  #offset = 0;
  #isPlaying = false;

  constructor(buffer: readonly Float32Array[], options: BufferPlayerOptions = {}) {
    const { rate = 1, loop = false, firstChannel = 0, interpolation = 'cubic', wrap = false } = options;
    if (!buffer[0]?.length) throw new WavedeskError('The buffer is empty.');
    this.#buffer = buffer;
    this.#firstChannel = checkWhole('firstChannel', firstChannel, 0, buffer.length - 1);
    this.#interpolation = checkChoice('interpolation', interpolation, INTERPOLATIONS);
    if (interpolation === 'sinc') sincTables();
    this.#wraps = wrap;
    this.loop = loop;
    this.rate = rate;
    this.trigger(options.startFrame ?? 0, options.frames);
  }

  get rate(): number {
    return this.#rate;
  }

  set rate(rate: number) {
    this.#rate = checkRange('rate', rate, -1024, 1024);
  }

  get isPlaying(): boolean {
    return this.#isPlaying;
  }

  /** How far through its range the player is, from 0 to 1. */
  get phase(): number {
    return Math.min(1, Math.max(0, this.#offset / this.#frames));
  }

  /** Starts again, from the range's end if the rate is negative. Without arguments, the range stays. */
  trigger(startFrame?: number, frames?: number): void {
    const length = this.#buffer[0].length;
    if (startFrame !== undefined) {
      this.#startFrame = checkWhole('startFrame', startFrame, 0, length - 1);
      this.#frames = length - startFrame;
    }
    if (frames !== undefined) this.#frames = checkWhole('frames', frames, 1, Number.MAX_SAFE_INTEGER);
    this.#offset = this.#rate < 0 ? this.#frames - 1 : 0;
    this.#isPlaying = true;
  }

  /** Fills the channels. Those that the buffer lacks are silent, as are all once it has ended. */
  read(channels: readonly Float32Array[], frames = channels[0].length): void {
    for (let frame = 0; frame < frames; frame++) {
      for (let index = 0; index < channels.length; index++) {
        const channel = this.#firstChannel + index;
        channels[index][frame] =
          this.#isPlaying && channel < this.#buffer.length ? this.#interpolate(this.#buffer[channel]) : 0;
      }
      if (!this.#isPlaying) continue;
      this.#offset += this.#rate;
      if (this.loop) this.#offset -= Math.floor(this.#offset / this.#frames) * this.#frames;
      else this.#isPlaying = this.#offset >= 0 && this.#offset < this.#frames;
    }
  }

  #at(samples: Float32Array, frame: number): number {
    if (frame >= 0 && frame < samples.length) return samples[frame];
    return this.#wraps ? samples[frame - Math.floor(frame / samples.length) * samples.length] : 0;
  }

  #interpolate(samples: Float32Array): number {
    const frame = this.#startFrame + Math.floor(this.#offset);
    const fraction = this.#offset - Math.floor(this.#offset);
    const here = this.#at(samples, frame);
    const next = this.#at(samples, frame + 1);
    switch (this.#interpolation) {
      case 'none':
        return here;
      case 'linear':
        return here + fraction * (next - here);
      case 'quadratic': {
        const bend = here - 2 * next + this.#at(samples, frame + 2);
        return here + fraction * (next - here + ((fraction - 1) * bend) / 2);
      }
      case 'cubic':
        return cubicInterpolate(
          this.#at(samples, frame - 1),
          here,
          next,
          this.#at(samples, frame + 2),
          fraction,
        );
      case 'sinc': {
        const { rows, taps, phases } = sincTableFor(this.#rate);
        const row = Math.round(fraction * phases) * taps;
        let sum = 0;
        for (let tap = 0; tap < taps; tap++)
          sum += rows[row + tap] * this.#at(samples, frame + tap + 1 - taps / 2);
        return sum;
      }
    }
  }
}
