import { allocateChannels } from '../../kernels/memory.ts';
import { GrainSource } from '../granular/grain-source.ts';
import { sincTableFor } from '../granular/sinc-tables.ts';
import { RNNOISE_FRAMES, RNNOISE_RATE, Rnnoise } from './rnnoise.ts';

/** What RNNoise makes of a stream at any rate. Each of its frames is read at 48 kHz, and the result read back. */
export class SpeechGuide {
  readonly latencyFrames: number;
  readonly #network: Rnnoise;
  readonly #input: GrainSource;
  readonly #cleaned: GrainSource;
  readonly #piece: Float32Array[];
  readonly #inward;
  readonly #outward;
  #frame = 0;
  #pieceCount = 0;

  /** `process` is given at most `maxFrames`. */
  constructor(sampleRate: number, channelCount: number, maxFrames: number) {
    const pathAt = (rate: number) => ({ startFrame: 0, rate, age: 0, sinc: sincTableFor(rate) });
    const inward = (this.#inward = pathAt(sampleRate / RNNOISE_RATE));
    const outward = (this.#outward = pathAt(RNNOISE_RATE / sampleRate));
    // One piece is gathered, one is inside the network, and each reading looks ahead by half of its sinc.
    this.latencyFrames = Math.ceil(
      (2 * RNNOISE_FRAMES + outward.sinc.taps / 2 + 1) * inward.rate + inward.sinc.taps / 2 + 1,
    );
    const keptFrames = maxFrames + 2 * this.latencyFrames;
    this.#network = new Rnnoise(channelCount);
    this.#input = new GrainSource(channelCount, keptFrames);
    this.#cleaned = new GrainSource(channelCount, Math.ceil(keptFrames * outward.rate));
    this.#piece = allocateChannels(channelCount, RNNOISE_FRAMES);
  }

  reset(): void {
    this.#network.reset();
    this.#input.clear();
    this.#cleaned.clear();
    this.#frame = this.#pieceCount = 0;
  }

  /** All is in kernel memory. The result depends a little on `frames`, so always give the same number. */
  process(channels: readonly Float32Array[], frames: number): void {
    const inward = this.#inward;
    const outward = this.#outward;
    this.#input.write(this.#frame, channels, 0, frames);
    outward.startFrame = (this.#frame - this.latencyFrames) * outward.rate + RNNOISE_FRAMES;
    this.#frame += frames;
    while ((this.#pieceCount + 1) * RNNOISE_FRAMES * inward.rate + inward.sinc.taps / 2 < this.#frame)
      this.#clean();
    for (let index = 0; index < channels.length; index++)
      this.#cleaned.read(channels[index], index, outward, frames);
  }

  #clean(): void {
    const piece = this.#piece;
    const first = this.#pieceCount++ * RNNOISE_FRAMES;
    this.#inward.startFrame = first * this.#inward.rate;
    for (let index = 0; index < piece.length; index++) {
      this.#input.read(piece[index], index, this.#inward, RNNOISE_FRAMES);
      this.#network.process(index, piece[index]);
    }
    this.#cleaned.write(first, piece, 0, RNNOISE_FRAMES);
  }
}
