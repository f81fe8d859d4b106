import { Ramp } from '../dsp/ramp.ts';
import { addRouted, type Route } from './routing.ts';

/** A change of volume glides, so that it does not click. */
const GLIDE_FRAMES = 512;

/** A stream's way into a mix. */
export class Fader {
  readonly #gain = new Ramp();
  #hasSounded = false;

  /** The next block starts at its gain, with no glide. */
  reset(): void {
    this.#hasSounded = false;
  }

  /** Scales `block` in place, and adds it to `bus`. */
  add(
    bus: readonly Float32Array[],
    block: readonly Float32Array[],
    routes: readonly Route[],
    frames: number,
    gain: number,
  ): void {
    this.#gain.moveTo(gain, GLIDE_FRAMES);
    if (!this.#hasSounded) this.#gain.settle();
    this.#hasSounded = true;
    this.#gain.applyTo(block, frames);
    addRouted(bus, block, routes, { frames });
  }
}
