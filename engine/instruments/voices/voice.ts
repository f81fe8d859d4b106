import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32 } from '../../kernels/memory.ts';

/** A voice renders this many frames at a time, counted from its own start. So blocks cannot change its sound. */
export const CHUNK_FRAMES = 32;
const CHUNK_BYTES = 4 * CHUNK_FRAMES;
const CUT_SECONDS = 0.005;

export const keyToHz = (key: number): number => 440 * 2 ** ((key - 69) / 12);

/** One sounding note, or one layer of it. */
export abstract class Voice {
  key = 0;
  velocity = 0;
  /** The timeline frame at which it began, which seeds whatever is random about it. */
  startFrame = 0;
  isKeyDown = false;
  /** Its key or a pedal holds it. */
  isHeld = false;
  /** Its key was down when the sostenuto pedal was pressed. */
  isCaught = false;
  /** It is fading out fast, to make way. */
  isCut = false;
  /** The left channel and then the right. */
  protected readonly chunk = allocateFloat32(2 * CHUNK_FRAMES);
  protected readonly left = this.chunk.byteOffset;
  protected readonly right = this.left + CHUNK_BYTES;
  /** What `render` wants each channel scaled by at the end of its chunk. */
  protected leftGain = 0;
  protected rightGain = 0;
  /** While false, the left channel serves for both. */
  protected isStereo = false;
  /** The first chunk has its gains at once, where otherwise they rise from 0. */
  protected startsAtFullGain = false;
  protected isFirstChunk = true;
  readonly #cutStep: number;
  #cutGain = 1;
  #lastLeftGain = 0;
  #lastRightGain = 0;
  #framesUsed = CHUNK_FRAMES;
  #isLastChunk = false;

  constructor(sampleRate: number) {
    this.#cutStep = CHUNK_FRAMES / (CUT_SECONDS * sampleRate);
  }

  get hasEnded(): boolean {
    return this.#isLastChunk && this.#framesUsed === CHUNK_FRAMES;
  }

  /** Fills the chunk and sets the gains. Returns false if no more will follow. */
  protected abstract render(): boolean;

  begin(key: number, velocity: number, startFrame: number): void {
    this.key = key;
    this.velocity = velocity;
    this.startFrame = startFrame;
    this.isKeyDown = this.isHeld = this.isFirstChunk = true;
    this.isCaught = this.isCut = this.#isLastChunk = false;
    this.#cutGain = 1;
    this.#lastLeftGain = this.#lastRightGain = 0;
    this.#framesUsed = CHUNK_FRAMES;
  }

  /** Adds its next frames at two addresses in kernel memory. */
  addTo(left: number, right: number, frames: number, gain: number): void {
    for (let done = 0; done < frames;) {
      if (this.#framesUsed === CHUNK_FRAMES) {
        if (this.#isLastChunk) return;
        this.#nextChunk();
      }
      const count = Math.min(frames - done, CHUNK_FRAMES - this.#framesUsed);
      kernels().addScaled(left + 4 * done, this.left + 4 * this.#framesUsed, count, gain);
      kernels().addScaled(right + 4 * done, this.right + 4 * this.#framesUsed, count, gain);
      this.#framesUsed += count;
      done += count;
    }
  }

  #nextChunk(): void {
    if (this.isCut) this.#cutGain = Math.max(0, this.#cutGain - this.#cutStep);
    this.#isLastChunk = !this.render() || this.#cutGain === 0;
    const leftGain = this.leftGain * this.#cutGain;
    const rightGain = this.rightGain * this.#cutGain;
    const isSudden = this.isFirstChunk && this.startsAtFullGain;
    const leftFrom = isSudden ? leftGain : this.#lastLeftGain;
    const rightFrom = isSudden ? rightGain : this.#lastRightGain;
    const { left, right } = this;
    const source = this.isStereo ? right : left;
    kernels().scaleRamp(right, source, CHUNK_FRAMES, rightFrom, (rightGain - rightFrom) / CHUNK_FRAMES, 1);
    kernels().scaleRamp(left, left, CHUNK_FRAMES, leftFrom, (leftGain - leftFrom) / CHUNK_FRAMES, 1);
    this.#lastLeftGain = leftGain;
    this.#lastRightGain = rightGain;
    this.#framesUsed = 0;
    this.isFirstChunk = false;
  }
}
