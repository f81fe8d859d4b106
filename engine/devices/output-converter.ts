import { deinterleave, hasSound, interleave } from './interleave.ts';
import { CHUNK_FRAMES, LiveResampler, lookaheadFrames } from './live-resampler.ts';

type Sink = (frame: number, samples: Float32Array, frames: number) => void;

const greatestDivisor = (first: number, second: number): number =>
  second === 0 ? first : greatestDivisor(second, first % second);

/** Takes stamped output to a device's rate. Frame 0 is the same moment at both rates. */
export class OutputConverter {
  /** This much of what has been written is held until more follows. */
  readonly heldFrames: number;
  readonly #live: LiveResampler;
  readonly #sink: Sink;
  readonly #samples: Float32Array;
  /** The shortest time that is a whole number of frames at both rates. */
  readonly #cycle: { readonly from: number; readonly to: number };
  #fromFrame = 0;
  #toFrame = 0;

  constructor(channelCount: number, fromRate: number, toRate: number, sink: Sink) {
    const divisor = greatestDivisor(fromRate, toRate);
    this.heldFrames = lookaheadFrames(fromRate, toRate);
    this.#live = new LiveResampler(channelCount, fromRate, toRate);
    this.#sink = sink;
    this.#samples = new Float32Array(CHUNK_FRAMES * channelCount);
    this.#cycle = { from: fromRate / divisor, to: toRate / divisor };
  }

  write(frame: number, samples: Float32Array, frames: number): void {
    const cycles = Math.floor((frame - this.heldFrames) / this.#cycle.from);
    const restartFrame = cycles * this.#cycle.from;
    if (restartFrame > this.#fromFrame + 2 * this.heldFrames) {
      this.#convert(null, 2 * this.heldFrames);
      this.#live.resampler.reset();
      this.#fromFrame = restartFrame;
      this.#toFrame = cycles * this.#cycle.to;
    }
    this.#convert(null, frame - this.#fromFrame);
    this.#convert(samples, frames);
  }

  release(): void {
    this.#live.release();
  }

  /** Null is silence. None is passed on, since the filling of a pause would be counted as late. */
  #convert(samples: Float32Array | null, frames: number): void {
    const { resampler, source, target } = this.#live;
    for (let done = 0; done < frames;) {
      const count = Math.min(CHUNK_FRAMES, frames - done);
      if (samples) deinterleave(source, samples, done, count);
      else for (const channel of source) channel.fill(0);
      const taken = resampler.write(source, count);
      done += taken;
      this.#fromFrame += taken;
      for (let made; (made = resampler.read(target, CHUNK_FRAMES)) > 0; this.#toFrame += made) {
        interleave(this.#samples, target, 0, made);
        if (hasSound(this.#samples, made * target.length)) this.#sink(this.#toFrame, this.#samples, made);
      }
    }
  }
}
