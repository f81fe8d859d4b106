import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32 } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';

/** One step of a conversion. After its input has ended it goes on for ever, as if silence followed. */
export interface Stage {
  readonly input: InputWindow;
  /** Writes up to `frames` from `start`, and returns how many. Fewer means that it needs input. */
  read(output: readonly Float32Array[], start: number, frames: number): number;
  reset(): void;
}

/** Channels that lie one after another in a single allocation. */
export class ChannelBlock {
  readonly samples: Float32Array;
  readonly channels: Float32Array[];

  constructor(channelCount: number, frames: number) {
    this.samples = allocateFloat32(channelCount * frames);
    this.channels = Array.from({ length: channelCount }, (_, index) =>
      this.samples.subarray(index * frames, (index + 1) * frames),
    );
  }

  copyTo(output: readonly Float32Array[], outputStart: number, start: number, frames: number): void {
    for (let index = 0; index < this.channels.length; index++) {
      copyFrames(output[index], outputStart, this.channels[index], start, frames);
    }
  }
}

/** The stretch of a stream that a stage still needs, with silence before the stream's start and after its end. */
export class InputWindow extends ChannelBlock {
  readonly capacity: number;
  /** The stream's frames at index 0, and just past the last that is held. */
  firstFrame = 0;
  endFrame = 0;
  hasEnded = false;
  readonly #leadFrames: number;

  constructor(channelCount: number, capacity: number, leadFrames: number) {
    super(channelCount, capacity);
    this.capacity = capacity;
    this.#leadFrames = leadFrames;
    this.reset();
  }

  get heldFrames(): number {
    return this.endFrame - this.firstFrame;
  }

  get room(): number {
    return this.capacity - this.heldFrames;
  }

  reset(): void {
    kernels().clear(this.samples.byteOffset, this.samples.length);
    this.firstFrame = -this.#leadFrames;
    this.endFrame = 0;
    this.hasEnded = false;
  }

  write(input: readonly Float32Array[], start: number, frames: number): number {
    const taken = Math.min(frames, this.room);
    for (let index = 0; index < this.channels.length; index++) {
      copyFrames(this.channels[index], this.heldFrames, input[index], start, taken);
    }
    this.endFrame += taken;
    return taken;
  }

  /** Whether the frames up to `to` are here. If they are not, it makes room by dropping those before `from`. */
  covers(from: number, to: number): boolean {
    if (to <= this.endFrame) return true;
    const dropped = Math.min(from, this.endFrame) - this.firstFrame;
    const mustDrop = dropped > 0 && (to > this.firstFrame + this.capacity || 2 * dropped >= this.heldFrames);
    if (mustDrop) this.firstFrame += dropped;
    for (let index = 0; index < this.channels.length; index++) {
      const address = this.channels[index].byteOffset;
      if (mustDrop) kernels().copy(address, address + dropped * 4, this.heldFrames);
      if (this.hasEnded) kernels().clear(address + this.heldFrames * 4, this.room);
    }
    if (this.hasEnded) this.endFrame += this.room;
    return to <= this.endFrame;
  }
}
