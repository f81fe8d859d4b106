import type { AudioStream } from '../../devices/types.ts';
import type { LoopbackTest } from '../protocol.ts';

/** Plays a test signal on every output, and keeps what every input hears. */
export class LoopbackPlayer {
  readonly #test: LoopbackTest;
  #frame = 0;

  constructor(test: LoopbackTest) {
    this.#test = test;
  }

  /** Returns true once the signal is over. */
  process(
    { format }: Pick<AudioStream, 'format'>,
    input: Float32Array,
    output: Float32Array,
    frames: number,
  ): boolean {
    const { signal, heard } = this.#test;
    const { inputChannels, outputChannels } = format;
    for (let frame = 0; frame < frames && this.#frame < signal.length; frame++, this.#frame++) {
      output.fill(signal[this.#frame], frame * outputChannels, (frame + 1) * outputChannels);
      for (let channel = 0; channel < inputChannels; channel++)
        heard[this.#frame] += input[frame * inputChannels + channel];
    }
    return this.#frame === signal.length;
  }
}
