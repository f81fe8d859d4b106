import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { clamp } from '../units.ts';

/** A part of a long signal, in kernel memory. */
export interface HeldAudio {
  readonly channels: readonly Float32Array[];
  /** The index in `channels` at which these frames lie, until the next call. */
  hold(startFrame: number, frames: number): number;
}

/** A sound of any length that can be read anywhere. */
export interface SeekableAudio {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly inputFrames: number;
  /** Fills the start of each channel with the sound from `startFrame`. It is asked only for frames that exist. */
  read(channels: readonly Float32Array[], startFrame: number, frames: number): void;
}

/** Reads a sound that is silent outside its length. */
export function readPadded(
  sound: Pick<SeekableAudio, 'inputFrames' | 'read'>,
  channels: readonly Float32Array[],
  startFrame: number,
  frames: number,
): void {
  const lead = clamp(-startFrame, 0, frames);
  const count = clamp(sound.inputFrames - startFrame - lead, 0, frames - lead);
  if (count > 0) sound.read(channels, startFrame + lead, count);
  for (let index = 0; index < channels.length; index++) {
    if (lead > 0) channels[index].copyWithin(lead, 0, count).fill(0, 0, lead);
    channels[index].fill(0, lead + count, frames);
  }
}

/** For analysis: the sides count unequally, so that they never cancel. All the arrays lie in kernel memory. */
export function mixToMono(
  mono: Float32Array,
  channels: readonly Float32Array[],
  start: number,
  frames: number,
): void {
  kernels().clear(mono.byteOffset, frames);
  for (let index = 0; index < channels.length; index++)
    kernels().addScaled(
      mono.byteOffset,
      channels[index].byteOffset + 4 * start,
      frames,
      index % 2 === 0 ? 0.6 : 0.4,
    );
}

/** Channels in memory, as a sound to be read. */
export function seekable(input: readonly Float32Array[], sampleRate: number): SeekableAudio {
  return {
    sampleRate,
    channelCount: input.length,
    inputFrames: input[0]?.length ?? 0,
    read: (channels, start, frames) =>
      channels.forEach((channel, index) => channel.set(input[index].subarray(start, start + frames))),
  };
}

/** Holds the part of a sound that is being worked on. It suits a reader that mostly moves forwards. */
export class FetchedAudio implements HeldAudio {
  readonly channels: readonly Float32Array[];
  readonly #sound: SeekableAudio;
  readonly #reachFrames: number;
  #startFrame = -Infinity;

  /** `reachFrames` is the most that is held at once, and how far back a reader may step at no cost. */
  constructor(sound: SeekableAudio, reachFrames: number) {
    this.channels = allocateChannels(sound.channelCount, 4 * reachFrames);
    this.#sound = sound;
    this.#reachFrames = reachFrames;
  }

  hold(startFrame: number, frames: number): number {
    const capacity = this.channels[0].length;
    if (startFrame < this.#startFrame || startFrame + frames > this.#startFrame + capacity) {
      this.#startFrame = startFrame - this.#reachFrames;
      readPadded(this.#sound, this.channels, this.#startFrame, capacity);
    }
    return startFrame - this.#startFrame;
  }
}

/** Holds the latest frames of a stream. Nothing here allocates. */
export class RecentAudio implements HeldAudio {
  readonly channels: readonly Float32Array[];
  /** The frame that follows the latest. */
  endFrame = 0;
  readonly #keptFrames: number;
  #heldFrames: number;

  /** No more than `keptFrames` may be appended at once. */
  constructor(channelCount: number, keptFrames: number) {
    this.channels = allocateChannels(channelCount, 3 * keptFrames);
    this.#keptFrames = this.#heldFrames = keptFrames;
  }

  hold(startFrame: number): number {
    return this.#heldFrames - (this.endFrame - startFrame);
  }

  append(channels: readonly Float32Array[], frames: number): void {
    const kept = this.#keptFrames;
    const isFull = this.#heldFrames + frames > 3 * kept;
    for (let index = 0; index < this.channels.length; index++) {
      const held = this.channels[index];
      if (isFull) copyFrames(held, 0, held, this.#heldFrames - kept, kept);
      copyFrames(held, isFull ? kept : this.#heldFrames, channels[index], 0, frames);
    }
    this.#heldFrames = (isFull ? kept : this.#heldFrames) + frames;
    this.endFrame += frames;
  }

  /** All before `endFrame` is silence. */
  reset(endFrame = 0): void {
    for (let index = 0; index < this.channels.length; index++)
      this.channels[index].fill(0, 0, this.#keptFrames);
    this.#heldFrames = this.#keptFrames;
    this.endFrame = endFrame;
  }
}
