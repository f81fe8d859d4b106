import type { GrainRecorder } from './grain-recorder.ts';
import { OnsetFinder } from './onset-finder.ts';

/** Frozen grains scatter this far if they can, because one grain repeated is a buzz. */
export const FROZEN_SPRAY_SECONDS = 0.25;
/** A note that the next one cuts short is still held if it leaves this much room to scatter in. */
const LEAST_SPRAY_SECONDS = 0.05;
/** The longest wait for a stretch with no attack in it, and the furthest look back for one. */
const PATIENCE_SECONDS = 0.75;

/**
 * Chooses the audio that a freeze holds. It waits until there is sound, so a freeze that starts in silence
 * catches what comes next; and it lets an attack pass, since one inside the drone would rattle for ever.
 */
export class FreezeCatcher {
  isHolding = false;
  /** Where the held audio ends. */
  endFrame = 0;
  /** How much sound lies before that, and how much of it follows the last attack. */
  soundFrames = 0;
  steadyFrames = 0;
  readonly #recorder: GrainRecorder;
  readonly #onsets: OnsetFinder;
  readonly #sampleRate: number;
  #isWaiting = false;
  #waitingFrom = 0;
  #searchedTo = 0;
  #steadyFrom = 0;

  constructor(recorder: GrainRecorder, sampleRate: number) {
    const { source } = recorder;
    this.#recorder = recorder;
    this.#sampleRate = sampleRate;
    this.#onsets = new OnsetFinder(
      sampleRate,
      source.channels.length,
      PATIENCE_SECONDS * sampleRate,
      (channels, start, frames) => source.copyTo(channels, start, frames),
    );
  }

  release(): void {
    this.isHolding = this.#isWaiting = false;
  }

  /** Call it after each cell while a freeze is wanted, with the frames of source that one grain covers. */
  seek(spanFrames: number): void {
    if (this.isHolding) return;
    const { headFrame, soundFrames } = this.#recorder;
    const patience = PATIENCE_SECONDS * this.#sampleRate;
    const wanted = spanFrames + FROZEN_SPRAY_SECONDS * this.#sampleRate;
    if (!this.#isWaiting || soundFrames === 0) {
      this.#isWaiting = soundFrames > 0;
      if (!this.#isWaiting) return;
      this.#waitingFrom = headFrame;
      this.#searchedTo = headFrame - Math.floor(Math.min(wanted, patience));
      this.#steadyFrom = headFrame - soundFrames;
    }
    // The finder works in cells of its own, and the last of them must have been recorded whole.
    const searchEnd = headFrame - this.#onsets.cellFrames;
    const onset = this.#onsets.findLast(this.#searchedTo, searchEnd);
    this.#searchedTo = searchEnd;
    const least = spanFrames + LEAST_SPRAY_SECONDS * this.#sampleRate;
    if (onset > this.#waitingFrom && onset - this.#steadyFrom >= least) return this.#hold(onset);

    this.#steadyFrom = Math.max(this.#steadyFrom, onset + this.#onsets.attackFrames);
    if (headFrame - this.#waitingFrom >= patience) this.#steadyFrom = headFrame - soundFrames;
    if (headFrame - this.#steadyFrom >= wanted) this.#hold(headFrame);
  }

  #hold(endFrame: number): void {
    this.isHolding = true;
    this.endFrame = endFrame;
    this.soundFrames = this.#recorder.soundFrames - (this.#recorder.headFrame - endFrame);
    this.steadyFrames = endFrame - this.#steadyFrom;
  }
}
