import { Ramp } from '../ramp.ts';
import { clamp, flushDenormal } from '../units.ts';

const TIME_FADE_SECONDS = 0.04;

/**
 * A feedback delay of whole frames, so that repeats lose no treble unless they are damped. A new time fades
 * in on a second tap, which neither clicks nor bends the pitch.
 */
export class Echo {
  readonly feedback = new Ramp();
  /** From 0, where each channel repeats itself, to 1, where their mix passes from each channel to the next. */
  readonly crossing = new Ramp();
  /** The pole of the low-pass that each repeat after the first goes through. */
  dampingPole = 0;
  readonly #rings: Float32Array[];
  readonly #taps: Float64Array;
  readonly #damped: Float64Array;
  readonly #fadeFrames: number;
  #head = 0;
  /** How much of the rings has been written since the last reset; the rest counts as silence. */
  #filledFrames = 0;
  #delayFrames = 0;
  #oldDelayFrames = 0;
  #fadeFramesLeft = 0;

  constructor(sampleRate: number, channelCount: number, maxSeconds: number) {
    const frames = Math.ceil(maxSeconds * sampleRate);
    this.#rings = Array.from({ length: channelCount }, () => new Float32Array(frames));
    this.#taps = new Float64Array(channelCount);
    this.#damped = new Float64Array(channelCount);
    this.#fadeFrames = Math.round(TIME_FADE_SECONDS * sampleRate);
  }

  reset(): void {
    this.#damped.fill(0);
    this.#head = this.#filledFrames = this.#delayFrames = this.#fadeFramesLeft = 0;
    this.feedback.settle();
    this.crossing.settle();
  }

  /** Replaces the channels with their echoes. */
  process(channels: readonly Float32Array[], frames: number, delayFrames: number): void {
    const size = this.#rings[0].length;
    const wanted = clamp(Math.round(delayFrames), 1, size);
    this.#delayFrames ||= wanted;
    for (let frame = 0; frame < frames; frame++) {
      if (wanted !== this.#delayFrames && this.#fadeFramesLeft === 0) {
        this.#oldDelayFrames = this.#delayFrames;
        this.#delayFrames = wanted;
        this.#fadeFramesLeft = this.#fadeFrames;
      }
      this.#readTaps();
      this.#exchange(channels, frame);
      if (++this.#head === size) this.#head = 0;
      if (this.#filledFrames < size) this.#filledFrames++;
    }
  }

  #tap(ring: Float32Array, delayFrames: number): number {
    if (delayFrames > this.#filledFrames) return 0;
    return ring[this.#head - delayFrames + (this.#head < delayFrames ? ring.length : 0)];
  }

  #readTaps(): void {
    // Equal gain, since an equal-power fade could lift the loop's gain above 1.
    const oldShare = this.#fadeFramesLeft > 0 ? --this.#fadeFramesLeft / this.#fadeFrames : 0;
    for (let index = 0; index < this.#rings.length; index++) {
      let tap = this.#tap(this.#rings[index], this.#delayFrames);
      if (oldShare > 0) tap += oldShare * (this.#tap(this.#rings[index], this.#oldDelayFrames) - tap);
      this.#taps[index] = tap;
      this.#damped[index] = flushDenormal(tap + this.dampingPole * (this.#damped[index] - tap));
    }
  }

  #exchange(channels: readonly Float32Array[], frame: number): void {
    const count = channels.length;
    const feedback = this.feedback.next();
    const crossing = this.crossing.next();
    let sum = 0;
    for (let index = 0; index < count; index++) sum += channels[index][frame];
    for (let index = 0; index < count; index++) {
      const own = channels[index][frame] + feedback * this.#damped[index];
      const passed =
        index === 0 ? sum / count + feedback * this.#damped[count - 1] : feedback * this.#damped[index - 1];
      this.#rings[index][this.#head] = own + crossing * (passed - own);
      channels[index][frame] = this.#taps[index];
    }
  }
}
