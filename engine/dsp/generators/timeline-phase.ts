import type { TempoMap } from '../../tempo/tempo-map.ts';

/**
 * A phase that is a function of the timeline, so that playback from any point agrees with an export. When its
 * speed changes it goes on from where it was, and does not jump.
 */
export class TimelinePhase {
  #step = NaN;
  #anchorFrame = 0;
  #anchorPhase = 0;
  #tempo: TempoMap | null = null;
  #cycleBeats = 1;

  /** Sets the speed, in cycles a frame, from `frame` on. */
  setStep(step: number, frame: number): void {
    if (step === this.#step) return;
    if (!Number.isNaN(this.#step)) {
      this.#anchorPhase = this.at(frame);
      this.#anchorFrame = frame;
    }
    this.#step = step;
  }

  /** While the tempo is one that changes, makes each cycle last so many of its beats, whatever the step. 0 is free. */
  keepTo(tempo: TempoMap | undefined, cycleBeats: number, frame: number): void {
    const followed = tempo && !tempo.isSteady && cycleBeats > 0 ? tempo : null;
    if (this.#tempo && !followed) {
      this.#anchorPhase = this.at(frame);
      this.#anchorFrame = frame;
    }
    this.#tempo = followed;
    this.#cycleBeats = cycleBeats;
  }

  /** From 0 up to 1. */
  at(frame: number): number {
    const phase = this.#tempo
      ? this.#tempo.beatAt(frame) / this.#cycleBeats
      : this.#anchorPhase + (frame - this.#anchorFrame) * this.#step;
    return phase - Math.floor(phase);
  }

  /** Starts again, having run `cycles` by `frame`. Null means that it has always had the speed that is set next. */
  locate(frame: number, cycles: number | null): void {
    this.#step = NaN;
    this.#tempo = null;
    this.#anchorFrame = cycles === null ? 0 : frame;
    this.#anchorPhase = cycles ?? 0;
  }
}
