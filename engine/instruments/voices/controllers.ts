import { MOD_WHEEL, RESET_CONTROLLERS, SUSTAIN } from '../../effects/note-events.ts';

export const BANK = 0;
export const VOLUME = 7;
export const PAN = 10;
export const EXPRESSION = 11;
export const SOSTENUTO = 66;
const SOFT_PEDAL = 67;
const DATA_COARSE = 6;
const DATA_FINE = 38;
const UNREGISTERED_FINE = 98;
const UNREGISTERED_COARSE = 99;
const REGISTERED_FINE = 100;
const REGISTERED_COARSE = 101;

/** The registered parameters that are heeded. */
const BEND_RANGE = 0;
const FINE_TUNING = 1;
const COARSE_TUNING = 2;
const NO_PARAMETER = 127;

const USUAL_VOLUME = 100;
const PEDAL_DOWN = 64;

/** Where the wheels, pedals and other controllers of a MIDI channel stand. */
export class Controllers {
  /** From 0 to 127, by controller number. */
  readonly values = new Uint8Array(128);
  /** From 0 to 127, by key. */
  readonly keyPressures = new Uint8Array(128);
  /** From 0 to 127. */
  pressure = 0;
  /** From -1 to just under 1. */
  bend = 0;
  /** In semitones, or -1 until a message sets it. */
  bendRange = -1;
  /** In semitones. */
  tuning = 0;
  /** What volume, expression and pan come to. Both are 1 until one of those moves. */
  leftGain = 1;
  rightGain = 1;
  /** Counts changes, so that a voice can tell when to work out again what depends on them. */
  edition = 0;
  #fineTuning = 0;
  #coarseTuning = 0;

  constructor() {
    this.reset();
  }

  isDown(pedal: number): boolean {
    return this.values[pedal] >= PEDAL_DOWN;
  }

  /** From 0 to 1. */
  pressureOn(key: number): number {
    return Math.max(this.pressure, this.keyPressures[key]) / 127;
  }

  /** The bend and the tuning, in semitones. */
  detuning(usualBendRange: number): number {
    return this.tuning + this.bend * (this.bendRange < 0 ? usualBendRange : this.bendRange);
  }

  reset(): void {
    this.values.fill(0);
    this.values[VOLUME] = USUAL_VOLUME;
    this.values[PAN] = 64;
    this.bendRange = -1;
    this.tuning = this.#fineTuning = this.#coarseTuning = 0;
    this.set(RESET_CONTROLLERS, 0);
  }

  set(controller: number, value: number): void {
    const { values } = this;
    values[controller] = value;
    if (controller === RESET_CONTROLLERS) this.#centre();
    else if (controller === DATA_COARSE || controller === DATA_FINE) this.#enterData(controller);
    else if (controller === UNREGISTERED_FINE || controller === UNREGISTERED_COARSE)
      values[REGISTERED_FINE] = values[REGISTERED_COARSE] = NO_PARAMETER;
    // General MIDI's laws: 40 log for the levels, and equal power for the pan.
    const gain = ((values[VOLUME] / USUAL_VOLUME) * (values[EXPRESSION] / 127)) ** 2;
    const right = Math.max(0, values[PAN] - 1) / 126;
    this.leftGain = right === 0.5 ? gain : gain * Math.SQRT2 * Math.sin((Math.PI / 2) * (1 - right));
    this.rightGain = right === 0.5 ? gain : gain * Math.SQRT2 * Math.sin((Math.PI / 2) * right);
    this.edition++;
  }

  /** As the MIDI association's RP-015 has it, volume, pan and what was entered as data stay. */
  #centre(): void {
    const { values } = this;
    values.fill(0, SUSTAIN, SOFT_PEDAL + 1);
    values[MOD_WHEEL] = 0;
    values[EXPRESSION] = 127;
    values[REGISTERED_FINE] = values[REGISTERED_COARSE] = NO_PARAMETER;
    this.keyPressures.fill(0);
    this.pressure = this.bend = 0;
  }

  #enterData(controller: number): void {
    const { values } = this;
    if (values[REGISTERED_COARSE] !== 0) return;
    const coarse = values[DATA_COARSE];
    const fine = controller === DATA_FINE ? values[DATA_FINE] : 0;
    const parameter = values[REGISTERED_FINE];
    if (parameter === BEND_RANGE) this.bendRange = coarse + fine / 100;
    else if (parameter === FINE_TUNING) this.#fineTuning = (coarse * 128 + fine) / 8192 - 1;
    else if (parameter === COARSE_TUNING) this.#coarseTuning = coarse - 64;
    this.tuning = this.#coarseTuning + this.#fineTuning;
  }
}
