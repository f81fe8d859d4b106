import type { Channels } from '../../graph/channels.ts';
import type { TakeGrowth } from '../types.ts';

const FRAMES_PER_BIN = 256;

/** The waveform of one pass on one track, handed out as it grows. */
export class GrowingPeaks {
  readonly #trackId: string;
  readonly #startFrame: number;
  #peaks: number[] = [];
  #firstBin = 0;
  #filledFrames = 0;
  #lowest = 0;
  #highest = 0;

  constructor(trackId: string, startFrame: number) {
    this.#trackId = trackId;
    this.#startFrame = startFrame;
  }

  add(channels: Channels, frames: number): void {
    for (let start = 0; start < frames;) {
      const end = Math.min(frames, start + FRAMES_PER_BIN - this.#filledFrames);
      for (const channel of channels) {
        for (let frame = start; frame < end; frame++) {
          if (channel[frame] < this.#lowest) this.#lowest = channel[frame];
          if (channel[frame] > this.#highest) this.#highest = channel[frame];
        }
      }
      this.#filledFrames += end - start;
      start = end;
      if (this.#filledFrames < FRAMES_PER_BIN) return;
      this.#peaks.push(this.#lowest, this.#highest);
      this.#filledFrames = this.#lowest = this.#highest = 0;
    }
  }

  /** The bins that are new since the last call. */
  drain(): TakeGrowth {
    const peaks = Float32Array.from(this.#peaks);
    const firstBin = this.#firstBin;
    this.#firstBin += peaks.length / 2;
    this.#peaks = [];
    return {
      trackId: this.#trackId,
      startFrame: this.#startFrame,
      framesPerBin: FRAMES_PER_BIN,
      firstBin,
      peaks,
    };
  }
}
