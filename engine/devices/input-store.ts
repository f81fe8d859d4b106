/** The latest input of a device, by the device's own count, and where that count has jumped. */
export class InputStore {
  /** Just past the latest frame. */
  endFrame = -Infinity;
  readonly #channelCount: number;
  readonly #capacity: number;
  readonly #samples: Float32Array;
  readonly #losses: { readonly start: number; readonly end: number }[] = [];
  #firstFrame = Infinity;

  constructor(channelCount: number, capacityFrames: number) {
    this.#channelCount = channelCount;
    this.#capacity = capacityFrames;
    this.#samples = new Float32Array(capacityFrames * channelCount);
  }

  push(frame: number, samples: Float32Array, frames: number): void {
    if (this.#firstFrame === Infinity) this.#firstFrame = this.endFrame = frame;
    if (frame > this.endFrame) {
      this.#losses.push({ start: this.endFrame, end: frame });
      const lostFrames = Math.min(this.#capacity, frame - this.endFrame);
      this.#put(frame - lostFrames, null, lostFrames);
    }
    this.#put(frame, samples, frames);
    this.endFrame = frame + frames;
    this.#firstFrame = Math.max(this.#firstFrame, this.endFrame - this.#capacity);
  }

  /** The first loss that ends after `frame`. Those before it are forgotten. */
  lossAfter(frame: number): { readonly start: number; readonly end: number } | undefined {
    while (this.#losses.length > 0 && this.#losses[0].end <= frame) this.#losses.shift();
    return this.#losses.at(0);
  }

  /** Writes one channel to every `stride`th place of `target` from `at`, with silence for frames that are not held. */
  copy(
    channel: number,
    frame: number,
    frames: number,
    target: Float32Array,
    at: number,
    stride: number,
  ): void {
    const samples = this.#samples;
    const step = this.#channelCount;
    const first = Math.min(frames, Math.max(0, this.#firstFrame - frame));
    const end = Math.min(frames, this.endFrame - frame);
    let from = ((frame + first) % this.#capacity) * step + channel;
    for (let index = 0; index < frames; index++, at += stride) {
      if (index < first || index >= end) target[at] = 0;
      else {
        target[at] = samples[from];
        if ((from += step) >= samples.length) from = channel;
      }
    }
  }

  #put(frame: number, source: Float32Array | null, frames: number): void {
    const samples = this.#samples;
    let at = (frame % this.#capacity) * this.#channelCount;
    for (let index = 0; index < frames * this.#channelCount; index++) {
      samples[at] = source ? source[index] : 0;
      if (++at === samples.length) at = 0;
    }
  }
}
