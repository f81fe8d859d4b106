import { SHARED_FRAME_WORDS, SharedFrame } from '../scheduler/shared-frame.ts';

export interface FrameRingMemory {
  readonly header: Int32Array;
  readonly channels: readonly Float32Array[];
}

export function allocateFrameRing(channelCount: number, frames: number): FrameRingMemory {
  return {
    header: new Int32Array(new SharedArrayBuffer(4 * SHARED_FRAME_WORDS)),
    channels: Array.from({ length: channelCount }, () => new Float32Array(new SharedArrayBuffer(4 * frames))),
  };
}

/**
 * The latest sound of some channels, by stream frame, from one writer to readers on any thread. Nobody waits, and nothing
 * is allocated: what was never written, or was written too long ago, reads as silence.
 */
export class FrameRing {
  readonly channelCount: number;
  readonly #channels: readonly Float32Array[];
  readonly #length: number;
  readonly #end: SharedFrame;

  constructor({ header, channels }: FrameRingMemory) {
    this.channelCount = channels.length;
    this.#channels = channels;
    this.#length = channels.at(0)?.length ?? 1;
    this.#end = new SharedFrame(header, 0);
  }

  /** Channels that `source` lacks are silent. */
  write(frame: number, source: readonly Float32Array[], frames: number): void {
    for (let channel = 0; channel < this.channelCount; channel++)
      this.#put(channel, frame, channel < source.length ? source[channel] : null, 0, 1, frames);
    this.#end.store(frame + frames);
  }

  writeInterleaved(frame: number, samples: Float32Array, channelCount: number, frames: number): void {
    for (let channel = 0; channel < this.channelCount; channel++)
      this.#put(channel, frame, channel < channelCount ? samples : null, channel, channelCount, frames);
    this.#end.store(frame + frames);
  }

  /** Writes one channel to every `stride`th place of `target` from `start`. */
  read(channel: number, frame: number, frames: number, target: Float32Array, start = 0, stride = 1): void {
    const length = this.#length;
    const samples = this.#channels[channel];
    const endFrame = channel < this.channelCount ? this.#end.load() : 0;
    const firstFrame = Math.max(0, endFrame - length);
    for (let index = 0; index < frames; index++, frame++, start += stride)
      target[start] = frame >= firstFrame && frame < endFrame ? samples[frame % length] : 0;
  }

  #put(
    channel: number,
    frame: number,
    source: Float32Array | null,
    from: number,
    stride: number,
    frames: number,
  ): void {
    const length = this.#length;
    const samples = this.#channels[channel];
    for (let skipped = Math.max(this.#end.load(), frame - length); skipped < frame; skipped++)
      samples[skipped % length] = 0;
    for (let index = 0, at = frame % length; index < frames; index++, from += stride) {
      samples[at] = source ? source[from] : 0;
      if (++at === length) at = 0;
    }
  }
}
