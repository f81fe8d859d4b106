import { MAX_BLOCK_FRAMES } from '../../dsp/ramp.ts';
import { usualMask } from '../../dsp/speakers.ts';
import { remix, type Channels } from '../../graph/channels.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { MAX_STRIP_CHANNELS } from '../../session/meters.ts';

/** Gathers the inputs that a track listens to, and that the device has, into finite channels in kernel memory. */
export class InputPicker {
  readonly #buffers = allocateChannels(MAX_STRIP_CHANNELS, MAX_BLOCK_FRAMES);
  readonly #firstOnes = Array.from({ length: MAX_STRIP_CHANNELS + 1 }, (_, count) =>
    this.#buffers.slice(0, count),
  );
  #count = 0;

  clear(): void {
    this.#count = 0;
  }

  /** Adds a channel of every `stride`th sample from `start`, which wraps around the end of `samples`. */
  pick(samples: Float32Array, start: number, stride: number, frames: number): void {
    if (this.#count === MAX_STRIP_CHANNELS) return;
    const target = this.#buffers[this.#count++];
    let at = start - samples.length * Math.floor(start / samples.length);
    for (let frame = 0; frame < frames; frame++, at += stride) {
      if (at >= samples.length) at -= samples.length;
      target[frame] = samples[at];
    }
    kernels().zeroNonFinite(target.byteOffset, frames);
  }

  /** Overwrites a track's channels as a take of these inputs would play there. Returns false if none was picked. */
  writeTo(channels: Channels, frames: number, speakerMask: number | undefined): boolean {
    const inputMask = speakerMask === undefined ? undefined : usualMask(this.#count);
    remix(channels, this.#firstOnes[this.#count], frames, inputMask, speakerMask);
    return this.#count > 0;
  }
}
