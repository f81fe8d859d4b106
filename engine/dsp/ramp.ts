import { kernels } from '../kernels/instance.ts';

/** The most frames that an effect is handed at once. Export uses all of them, which saves calls to read files. */
export const MAX_BLOCK_FRAMES = 4096;

/** Parameters move only at timeline frames that are multiples of this, whatever the block size. */
export const CONTROL_FRAMES = 32;

/** How many frames lie between `frame` and the next control point after it. */
export function framesToNextControl(frame: number): number {
  return CONTROL_FRAMES - (frame - Math.floor(frame / CONTROL_FRAMES) * CONTROL_FRAMES);
}

/**
 * A value that moves to each new target in a straight line, so that a gain has no steps. Read it one sample
 * at a time with `next`, or apply it to a block of each channel with `scale` or `add` and then `advance`.
 */
export class Ramp {
  // A field that starts as undefined is boxed by V8, which then allocates at every change.
  #from = 0;
  #target = 0;
  #step = 0;
  #lengthFrames = 0;
  #elapsedFrames = 0;

  constructor(value = 0) {
    this.#from = this.#target = value;
  }

  get target(): number {
    return this.#target;
  }

  get isMoving(): boolean {
    return this.#elapsedFrames < this.#lengthFrames;
  }

  get value(): number {
    return this.isMoving ? this.#from + this.#step * this.#elapsedFrames : this.#target;
  }

  /** True while the value rests at `value`. */
  restsAt(value: number): boolean {
    return this.#target === value && !this.isMoving;
  }

  moveTo(target: number, frames = CONTROL_FRAMES): void {
    if (target === this.#target) return;
    this.#from = this.value;
    this.#target = target;
    this.#step = (target - this.#from) / frames;
    this.#lengthFrames = frames;
    this.#elapsedFrames = 0;
  }

  /** Jumps to the target. */
  settle(): void {
    this.#elapsedFrames = this.#lengthFrames;
  }

  next(): number {
    if (!this.isMoving) return this.#target;
    return this.#from + this.#step * this.#elapsedFrames++;
  }

  /** Writes the next `frames` values. */
  fill(target: Float64Array, frames: number): void {
    for (let frame = 0; frame < frames; frame++) target[frame] = this.next();
  }

  advance(frames: number): void {
    this.#elapsedFrames = Math.min(this.#lengthFrames, this.#elapsedFrames + frames);
  }

  /** target = source * ramp, for addresses in kernel memory. */
  scale(target: number, source: number, frames: number): void {
    const moving = Math.min(frames, this.#lengthFrames - this.#elapsedFrames);
    if (moving > 0) kernels().scaleRamp(target, source, moving, this.#from, this.#step, this.#elapsedFrames);
    if (moving === frames || (this.#target === 1 && target === source)) return;
    kernels().scale(target + moving * 4, source + moving * 4, frames - moving, this.#target);
  }

  /** target += source * ramp, for addresses in kernel memory. */
  add(target: number, source: number, frames: number): void {
    const moving = Math.min(frames, this.#lengthFrames - this.#elapsedFrames);
    if (moving > 0) kernels().addRamp(target, source, moving, this.#from, this.#step, this.#elapsedFrames);
    if (moving === frames || this.#target === 0) return;
    kernels().addScaled(target + moving * 4, source + moving * 4, frames - moving, this.#target);
  }

  /** Scales channels in kernel memory in place, and advances. */
  applyTo(channels: readonly Float32Array[], frames: number): void {
    if (this.restsAt(1)) return;
    for (let index = 0; index < channels.length; index++) {
      this.scale(channels[index].byteOffset, channels[index].byteOffset, frames);
    }
    this.advance(frames);
  }
}
