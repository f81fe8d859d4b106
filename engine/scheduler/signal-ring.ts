import type { Channels } from '../graph/channels.ts';
import { allocateFloat32, kernelSubarray } from '../kernels/memory.ts';
import { copyFrames } from '../kernels/staging.ts';
import { SharedFrame } from './shared-frame.ts';

const [WRITTEN, SOUND_END, LATENCY, IS_OPEN, HEADER_WORDS] = [0, 2, 4, 5, 16];

/** A ring as it crosses to another thread. */
export interface RingMemory {
  /** Tells rings apart, also once they have crossed. */
  readonly serial: number;
  readonly header: Int32Array;
  /** The channels, end to end. */
  readonly samples: Float32Array;
  readonly channelCount: number;
  readonly isInKernelMemory: boolean;
}

let ringCount = 0;

/** Kernel memory is quicker to copy, but serves only threads that share it, and has to be freed by a scope. */
export function allocateRing(channelCount: number, frames: number, isInKernelMemory: boolean): RingMemory {
  const length = channelCount * frames;
  const memory = new SharedArrayBuffer(4 * (HEADER_WORDS + (isInKernelMemory ? 0 : length)));
  const samples = isInKernelMemory ? allocateFloat32(length) : new Float32Array(memory, 4 * HEADER_WORDS);
  const header = new Int32Array(memory, 0, HEADER_WORDS);
  return { serial: ++ringCount, header, samples, channelCount, isInKernelMemory };
}

/**
 * One signal of a strip, on its way from one group to any number of others. A frame's place is its remainder, so each
 * end cuts blocks as it likes. Readers keep no cursor here: the horizon keeps the writer from lapping them.
 * The part of a block past the ring's end is copied even if empty: a rare branch would cost V8's optimised code in play.
 */
export class SignalRing {
  readonly memory: RingMemory;
  readonly #header: Int32Array;
  readonly #samples: Float32Array;
  readonly #frames: number;
  readonly #written: SharedFrame;
  readonly #soundEnd: SharedFrame;

  constructor(memory: RingMemory) {
    this.memory = memory;
    this.#header = memory.header;
    this.#samples = memory.isInKernelMemory ? kernelSubarray(memory.samples, 0) : memory.samples;
    this.#frames = memory.samples.length / memory.channelCount;
    this.#written = new SharedFrame(memory.header, WRITTEN);
    this.#soundEnd = new SharedFrame(memory.header, SOUND_END);
  }

  /** How late the signal is. It is known from the first block on. */
  get latencyFrames(): number {
    return this.#header[LATENCY];
  }

  /** From now on readers wait for the frames from `frame`. Those before it are silent. Once only. */
  open(frame: number): void {
    this.#written.store(frame);
    Atomics.store(this.#header, IS_OPEN, 1);
  }

  /** For a writer that has gone, on any thread. Readers get silence, and do not wait for it. */
  close(): void {
    Atomics.store(this.#header, IS_OPEN, 0);
  }

  /** Null is silence. */
  write(channels: Channels | null, frame: number, frames: number, latencyFrames: number): void {
    const length = this.#frames;
    const start = frame % length;
    const first = Math.min(frames, length - start);
    const isAllZeros = channels === null && frame - this.#soundEnd.load() >= length;
    for (let index = 0, at = 0; !isAllZeros && index < this.memory.channelCount; index++, at += length) {
      if (channels === null)
        this.#samples.fill(0, at + start, at + start + first).fill(0, at, at + frames - first);
      else {
        copyFrames(this.#samples, at + start, channels[index], 0, first);
        copyFrames(this.#samples, at, channels[index], first, frames - first);
      }
    }
    this.#header[LATENCY] = latencyFrames;
    if (channels) this.#soundEnd.store(frame + frames);
    this.#written.store(frame + frames);
  }

  /** Where reading has to stop for now. */
  get endFrame(): number {
    return Atomics.load(this.#header, IS_OPEN) === 1 ? this.#written.load() : Infinity;
  }

  /** Returns false, and leaves `channels` alone, if the frames are silent. */
  read(channels: Channels, frame: number, frames: number): boolean {
    // A writer that has died may have stopped within these frames.
    if (frame >= this.#soundEnd.load() || frame + frames > this.#written.load()) return false;
    const length = this.#frames;
    const start = frame % length;
    const first = Math.min(frames, length - start);
    for (let index = 0, at = 0; index < channels.length; index++, at += length) {
      copyFrames(channels[index], 0, this.#samples, at + start, first);
      copyFrames(channels[index], first, this.#samples, at, frames - first);
    }
    return true;
  }
}
