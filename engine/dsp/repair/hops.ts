import { allocateChannels } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';

/** Turns blocks of any length into even hops, for a process that looks at a sliding window. */
export abstract class HopProcess {
  /** Each channel's latest input, with the newest hop at the end. */
  protected readonly windows: Float32Array[];
  /** What `hop` leaves at the start of these is played during the next hop. */
  protected readonly outputs: Float32Array[];
  protected readonly windowFrames: number;
  protected readonly hopFrames: number;
  #position = 0;

  constructor(channelCount: number, windowFrames: number, hopFrames: number) {
    this.windows = allocateChannels(channelCount, windowFrames);
    this.outputs = allocateChannels(channelCount, windowFrames);
    this.windowFrames = windowFrames;
    this.hopFrames = hopFrames;
  }

  protected abstract hop(): void;

  reset(): void {
    for (let index = 0; index < this.windows.length; index++) {
      this.windows[index].fill(0);
      this.outputs[index].fill(0);
    }
    this.#position = 0;
  }

  process(channels: readonly Float32Array[], frames: number): void {
    const { windows, outputs, hopFrames } = this;
    const newest = this.windowFrames - hopFrames;
    for (let start = 0; start < frames;) {
      const position = this.#position;
      const count = Math.min(frames - start, hopFrames - position);
      for (let index = 0; index < windows.length; index++) {
        copyFrames(windows[index], newest + position, channels[index], start, count);
        copyFrames(channels[index], start, outputs[index], position, count);
      }
      start += count;
      this.#position = (position + count) % hopFrames;
      if (this.#position > 0) continue;
      this.hop();
      for (let index = 0; index < windows.length; index++)
        copyFrames(windows[index], 0, windows[index], hopFrames, newest);
    }
  }
}
