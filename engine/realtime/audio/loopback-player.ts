import type { LoopbackTest } from '../protocol.ts';

/** Plays a test signal in place of the mix, and keeps what the inputs hear at the same frames. */
export class LoopbackPlayer {
  readonly #test: LoopbackTest;
  readonly #startFrame: number;

  /** Nothing has yet been written to the stream from `startFrame` on. */
  constructor(test: LoopbackTest, startFrame: number) {
    this.#test = test;
    this.#startFrame = startFrame;
  }

  play(output: Float32Array, channelCount: number, streamFrame: number, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      const sample = this.#test.signal[streamFrame + frame - this.#startFrame] ?? 0;
      for (let channel = 0; channel < channelCount; channel++)
        output[frame * channelCount + channel] =
          (this.#test.cables?.outputs.includes(channel) ?? true) ? sample : 0;
    }
  }

  /** Returns true once the signal is over. */
  hear(input: Float32Array, channelCount: number, streamFrame: number, frames: number): boolean {
    const { heard, cables } = this.#test;
    const first = streamFrame - this.#startFrame;
    for (let frame = Math.max(0, -first); frame < Math.min(frames, heard.length - first); frame++) {
      for (let channel = 0; channel < channelCount; channel++)
        if (cables?.inputs.includes(channel) ?? true)
          heard[first + frame] += input[frame * channelCount + channel];
    }
    return first + frames >= heard.length;
  }
}
