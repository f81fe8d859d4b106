// Valin's RNNoise ("A Hybrid DSP/Deep Learning Approach to Real-Time Full-Band Speech Enhancement", 2018).
import { RNNOISE_BASE64 } from '../../kernels/generated/rnnoise.ts';
import { compileBase64 } from '../../kernels/instance.ts';

export const RNNOISE_RATE = 48_000;
/** It takes this many frames at a time, and gives them back one call later. */
export const RNNOISE_FRAMES = 480;
/** It was trained on 16-bit samples. */
const FULL_SCALE = 32_768;

/** The package's own loader is asynchronous, so its exports are used directly. It shortens their names. */
interface Exports {
  readonly c: WebAssembly.Memory;
  /** The constructors, rnnoise_create, rnnoise_destroy, rnnoise_process_frame and malloc. */
  d(): void;
  h(model: number): number;
  i(state: number): void;
  k(state: number, output: number, input: number): number;
  l(bytes: number): number;
}

let compiled: WebAssembly.Module | undefined;

/** A network for each channel. They have an instance to themselves, so that the collector frees their memory. */
export class Rnnoise {
  readonly #exports: Exports;
  readonly #states: Int32Array;
  readonly #samples: Float32Array;

  constructor(channelCount: number) {
    const copy = (to: number, from: number, length: number): void =>
      void bytes.copyWithin(to, from, from + length);
    // The first import would grow the heap, which starts out far larger than eight networks need.
    const imports = { a: { a: () => 0, b: copy } };
    const instance = new WebAssembly.Instance((compiled ??= compileBase64(RNNOISE_BASE64)), imports);
    const exports = (this.#exports = instance.exports as unknown as Exports);
    const bytes = new Uint8Array(exports.c.buffer);
    exports.d();
    this.#samples = new Float32Array(bytes.buffer, exports.l(4 * RNNOISE_FRAMES), RNNOISE_FRAMES);
    this.#states = Int32Array.from({ length: channelCount }, () => exports.h(0));
  }

  reset(): void {
    for (let index = 0; index < this.#states.length; index++) {
      this.#exports.i(this.#states[index]);
      this.#states[index] = this.#exports.h(0);
    }
  }

  /** Cleans RNNOISE_FRAMES of one channel in place. */
  process(channel: number, samples: Float32Array): void {
    const scaled = this.#samples;
    for (let frame = 0; frame < RNNOISE_FRAMES; frame++) scaled[frame] = FULL_SCALE * samples[frame];
    this.#exports.k(this.#states[channel], scaled.byteOffset, scaled.byteOffset);
    for (let frame = 0; frame < RNNOISE_FRAMES; frame++) samples[frame] = scaled[frame] / FULL_SCALE;
  }
}
