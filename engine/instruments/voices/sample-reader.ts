import {
  MAX_SINC_TAPS,
  SINC_REACH_FRAMES,
  sincTableFor,
  type SincTable,
} from '../../dsp/granular/sinc-tables.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, allocateFloat64 } from '../../kernels/memory.ts';
import { CHUNK_FRAMES } from './voice.ts';

/** Eight octaves up. A sample that would be read faster is silent. */
const FASTEST_RATE = 256;
export const NO_SAMPLES = new Float32Array(0);

/** Samples lie in memory that all threads share, and kernels cannot read that. Each read passes through this. */
export class SampleWindow {
  readonly frames = allocateFloat32(CHUNK_FRAMES * FASTEST_RATE + MAX_SINC_TAPS + 1);
  readonly motion = allocateFloat64(2);
}

/** Plays a part of a recording at any rate, through a windowed sinc, and round a loop. */
export class SampleReader {
  left: Float32Array = NO_SAMPLES;
  /** Null for mono. */
  right: Float32Array | null = null;
  /** Frames of the recording for each one that is played. */
  rate = 0.5;
  #start = 0;
  #end = 0;
  #loopStart = 0;
  /** 0 while there is no loop. */
  #loopFrames = 0;
  /** Past the loop's end it counts on through the loop's turns, so that a read across the seam finds both sides. */
  #position = 0.5;
  #sinc: SincTable | null = null;
  #sincRate = 0.5;
  readonly #window: SampleWindow;

  constructor(window: SampleWindow) {
    this.#window = window;
  }

  get hasMore(): boolean {
    return this.#loopFrames > 0 || this.#position < this.#end;
  }

  /** Begins at `start`. All else than the frames from there to `end` is silence. */
  cue(start: number, end: number): void {
    this.#position = this.#start = start;
    this.#end = end;
    this.#loopFrames = 0;
  }

  /** Call it after `cue`. The loop may begin before the start. */
  loop(start: number, end: number): void {
    this.#start = Math.min(this.#start, start);
    this.#loopStart = start;
    this.#loopFrames = end - start;
  }

  /** Plays on from this turn of the loop to the end. */
  leaveLoop(): void {
    if (this.#loopFrames > 0 && this.#position > this.#loopStart)
      this.#position = this.#loopStart + ((this.#position - this.#loopStart) % this.#loopFrames);
    this.#loopFrames = 0;
  }

  /** Writes one chunk at each address, or only the first for mono. */
  read(left: number, right: number): void {
    this.#readChannel(this.left, left);
    if (this.right) this.#readChannel(this.right, right);
    this.#position += CHUNK_FRAMES * this.rate;
    const frames = this.#loopFrames;
    const excess = this.#position - SINC_REACH_FRAMES - this.#loopStart;
    if (frames > 0 && excess >= frames) this.#position -= frames * Math.floor(excess / frames);
  }

  #readChannel(samples: Float32Array, target: number): void {
    if (this.rate > FASTEST_RATE) return kernels().clear(target, CHUNK_FRAMES);
    if (this.#sinc === null || this.rate !== this.#sincRate)
      this.#sinc = sincTableFor((this.#sincRate = this.rate));
    const { rows, taps, phases } = this.#sinc;
    const { frames, motion } = this.#window;
    const whole = Math.floor(this.#position) | 0;
    motion[0] = this.#position - whole;
    motion[1] = this.rate;
    this.#gather(samples, whole - (taps >> 1) + 1, (taps + 1 + (CHUNK_FRAMES - 1) * this.rate) | 0);
    kernels().sampleRead(target, frames.byteOffset, motion.byteOffset, rows.byteOffset, taps, phases);
  }

  #gather(samples: Float32Array, first: number, count: number): void {
    const { frames } = this.#window;
    const loopFrames = this.#loopFrames;
    const end = loopFrames > 0 ? this.#loopStart + loopFrames : this.#end;
    let done = 0;
    for (; done < count && first + done < this.#start; done++) frames[done] = 0;
    while (done < count) {
      let from = first + done;
      if (from >= end && loopFrames === 0) break;
      if (from >= end) from = this.#loopStart + ((from - end) % loopFrames);
      for (const stop = Math.min(count, done + end - from); done < stop; done++)
        frames[done] = samples[from++];
    }
    for (; done < count; done++) frames[done] = 0;
  }
}
