import type { Curve } from '../../effects/control.ts';

/** A moving rate is looked at once in this many frames. */
const PANEL_FRAMES = 256;
/** Cycles are summed in whole units of this size, so that a sum is exact, whichever way it was reached. */
const UNITS_IN_CYCLE = 2 ** 30;
/** A jump of more than six hours is crossed in strides, and is then only near what playing through would give. */
const MOST_PANELS = 2 ** 22;

/** The cycles that a moving rate has run since frame 0. It walks from where it was, so playing costs a step at a time. */
export class CycleCounter {
  cycles = 0;
  readonly #unitsPerHertz: number;
  #panel = 0;
  /** Before the panel, and within it. */
  #unitsBefore = 0;
  #unitsWithin = 0;
  #isPanelKnown = false;

  constructor(sampleRate: number) {
    this.#unitsPerHertz = (UNITS_IN_CYCLE * PANEL_FRAMES) / sampleRate;
  }

  /** Counts from 0 at the panel of this frame. */
  restartAt(frame: number): void {
    this.#panel = Math.floor(frame / PANEL_FRAMES);
    this.#unitsBefore = 0;
    this.#isPanelKnown = false;
  }

  /** A rate that follows a sound is known only up to now, so it is taken at a panel's start and not its middle. */
  seek(frame: number, rate: Curve, followsSound: boolean): void {
    const panel = Math.floor(frame / PANEL_FRAMES);
    const lead = followsSound ? 0 : PANEL_FRAMES / 2;
    if (!this.#isPanelKnown) this.#measure(rate, lead);
    const stride = Math.ceil(Math.abs(panel - this.#panel) / MOST_PANELS);
    while (this.#panel !== panel) {
      const count = Math.max(-stride, Math.min(stride, panel - this.#panel));
      if (count > 0) this.#unitsBefore += count * this.#unitsWithin;
      this.#panel += count;
      this.#measure(rate, lead);
      if (count < 0) this.#unitsBefore += count * this.#unitsWithin;
    }
    this.cycles = (this.#unitsBefore + this.#unitsWithin * (frame / PANEL_FRAMES - panel)) / UNITS_IN_CYCLE;
  }

  #measure(rate: Curve, lead: number): void {
    rate.seek(this.#panel * PANEL_FRAMES + lead);
    this.#unitsWithin = Math.round(rate.value * this.#unitsPerHertz);
    this.#isPanelKnown = true;
  }
}
