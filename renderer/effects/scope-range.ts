const QUIETEST_AMPLITUDE = 0.02;
const FALL_SECONDS = 0.8;

/** The amplitude that fills a scope. An effect's stages share one, so that a gain between them can be seen. */
export class ScopeRange {
  amplitude = QUIETEST_AMPLITUDE;
  #takenAtMs = 0;

  take(peak: number): void {
    const nowMs = performance.now();
    const fallen = this.amplitude * Math.exp((this.#takenAtMs - nowMs) / (1000 * FALL_SECONDS));
    this.amplitude = Math.max(peak, fallen, QUIETEST_AMPLITUDE);
    this.#takenAtMs = nowMs;
  }
}
