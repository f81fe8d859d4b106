import type { InputAligner } from './input-aligner.ts';
import type { StreamHandler } from './types.ts';

/** Output is rendered from `advance`, so it waits for a late input only this long, or for two blocks. */
const PATIENCE_SECONDS = 0.05;

export type FrameHandler = Pick<StreamHandler, 'advance' | 'gap'>;

/** Hands over each frame that the output has reached, once and in order, together with its input or as a gap. */
export class FrameFeed {
  /** The next frame to hand over. */
  frame = NaN;
  /** How long an open input has given nothing, and silence has stood in for it. */
  absentFrames = 0;
  readonly #handler: FrameHandler;
  readonly #maxFrames: number;
  readonly #patienceFrames: number;
  #input: InputAligner | null = null;
  #samples = new Float32Array(0);
  #reachedFrame = NaN;
  #originSeconds = 0;

  constructor(handler: FrameHandler, sampleRate: number, maxFrames: number) {
    this.#handler = handler;
    this.#maxFrames = maxFrames;
    this.#patienceFrames = maxFrames + Math.max(PATIENCE_SECONDS * sampleRate, 2 * maxFrames);
  }

  setInput(input: InputAligner | null, channelCount: number): void {
    this.#input = input;
    this.#samples = new Float32Array(channelCount * this.#maxFrames);
    this.absentFrames = 0;
  }

  /** The device has run from `start` to `end`, and lost whatever lies between the last `end` and `start`. */
  reach(start: number, end: number, originSeconds: number): void {
    if (Number.isNaN(this.frame)) this.frame = this.#reachedFrame = start;
    if (start > this.#reachedFrame) {
      // An input of its own may have gone on, and its frames are worth keeping.
      if (this.#input === null) this.#lose(start - this.frame);
      else if (this.#input.lostFrames === 0) this.#lose(0);
    }
    this.#reachedFrame = end;
    this.#originSeconds = originSeconds;
    this.flow();
  }

  /** Call it when more input has come. */
  flow(): void {
    while (this.frame < this.#reachedFrame) {
      const dueFrames = this.#reachedFrame - this.frame;
      if (this.#input?.hasBegun) {
        if (!this.#flowFrom(this.#input, dueFrames)) return;
      } else this.#standIn(dueFrames);
    }
  }

  /** Returns false if it must wait. */
  #flowFrom(input: InputAligner, dueFrames: number): boolean {
    if (input.steer(this.frame, this.#originSeconds)) this.#lose(0);
    const { lostFrames, readableFrames } = input;
    if (lostFrames > 0) this.#lose(Math.min(lostFrames, dueFrames));
    else if (readableFrames > 0) {
      const frames = Math.min(readableFrames, dueFrames, this.#maxFrames);
      this.absentFrames = 0;
      input.read(this.#samples, frames);
      this.#advance(frames);
    } else if (dueFrames - readableFrames - input.heldFrames <= this.#patienceFrames) return false;
    else if (this.absentFrames === 0) this.#lose((this.absentFrames = dueFrames));
    else this.#standIn(dueFrames);
    return true;
  }

  #standIn(dueFrames: number): void {
    const frames = Math.min(dueFrames, this.#maxFrames);
    if (this.#input) this.absentFrames += frames;
    this.#samples.fill(0);
    this.#input?.skip(frames);
    this.#advance(frames);
  }

  #advance(frames: number): void {
    this.frame += frames;
    this.#handler.advance(this.frame - frames, this.#samples, frames);
  }

  #lose(frames: number): void {
    if (frames > 0) this.#input?.skip(frames);
    this.frame += frames;
    this.#handler.gap(this.frame - frames, frames);
  }
}
