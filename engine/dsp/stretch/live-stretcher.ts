import { RecentAudio } from '../listening/held-audio.ts';
import { MAX_BLOCK_FRAMES } from '../ramp.ts';
import { AttackWarp } from './attack-warp.ts';
import { Vocoder, hopFramesAt } from './vocoder.ts';

const REACH_HOPS = 8;
const KEPT_SECONDS = 0.5;

/** Plays a stream faster or slower at the same pitch, a hop at a time. Nothing here allocates as it runs. */
export class LiveStretcher {
  readonly hopFrames: number;
  /** How far `input` must reach past the frame that a hop ends on. */
  readonly lookAheadFrames: number;
  readonly input: RecentAudio;
  readonly #warp: AttackWarp;
  readonly #vocoder: Vocoder;

  constructor(sampleRate: number, channelCount: number) {
    const hopFrames = (this.hopFrames = hopFramesAt(sampleRate));
    const keptFrames = Math.max(Math.ceil(KEPT_SECONDS * sampleRate), 64 * hopFrames) + MAX_BLOCK_FRAMES;
    this.input = new RecentAudio(channelCount, keptFrames);
    this.#warp = new AttackWarp(this.input, sampleRate);
    this.#vocoder = new Vocoder(this.input, sampleRate, REACH_HOPS);
    this.lookAheadFrames = Math.max(
      REACH_HOPS * hopFrames + this.#warp.greatestBendFrames + 1,
      this.#warp.lookAheadFrames,
    );
  }

  /** Holds the latest hop. */
  get output(): RecentAudio {
    return this.#vocoder.stream;
  }

  /** Forgets all audio. The first hop ends on `inputFrame`, and is only the way in. */
  restart(inputFrame: number): void {
    this.input.reset(inputFrame);
    this.#warp.restart(inputFrame);
    this.#vocoder.restart(0);
  }

  /** Adds a hop that ends on this frame of the input, and returns where in `output` it lies. */
  step(inputFrame: number, speed: number): number {
    const { output } = this;
    this.#vocoder.step(this.#warp.bend(inputFrame, 1 / speed), this.#warp.attackFrame);
    return output.hold(output.endFrame - this.hopFrames);
  }
}
