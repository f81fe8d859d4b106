/**
 * A phase that is a function of the timeline, so that playback from any point agrees with an export. When its
 * speed changes it goes on from where it was, and does not jump.
 */
export class TimelinePhase {
  #step = NaN;
  #anchorFrame = 0;
  #anchorPhase = 0;

  /** Sets the speed, in cycles a frame, from `frame` on. */
  setStep(step: number, frame: number): void {
    if (step === this.#step) return;
    if (!Number.isNaN(this.#step)) {
      this.#anchorPhase = this.at(frame);
      this.#anchorFrame = frame;
    }
    this.#step = step;
  }

  /** From 0 up to 1. */
  at(frame: number): number {
    const phase = this.#anchorPhase + (frame - this.#anchorFrame) * this.#step;
    return phase - Math.floor(phase);
  }

  /** Starts again, having run `cycles` by `frame`. Null means that it has always had the speed that is set next. */
  locate(frame: number, cycles: number | null): void {
    this.#step = NaN;
    this.#anchorFrame = cycles === null ? 0 : frame;
    this.#anchorPhase = cycles ?? 0;
  }
}
