import { Control, type Curve } from '../effects/control.ts';
import { automationValueAt, countPointsUpTo } from '../session/automation.ts';
import type { AutomationPoint } from '../session/types.ts';
import type { ControlPlan } from './plan-types.ts';

/** What all the parts of one graph share. */
export interface Clock {
  readonly sampleRate: number;
  tempoBpm: number;
  /** While the transport is stopped, automation rests at this frame. */
  heldFrame: number | null;
}

export class AutomationCurve implements Curve {
  readonly #points: readonly AutomationPoint[];
  readonly #clock: Clock;
  readonly #isSwitch: boolean;

  constructor(points: readonly AutomationPoint[], clock: Clock, isSwitch = false) {
    this.#points = points;
    this.#clock = clock;
    this.#isSwitch = isSwitch;
  }

  get corners(): readonly AutomationPoint[] {
    return this.#points;
  }

  valueAt(frame: number): number {
    const value = automationValueAt(this.#points, this.#clock.heldFrame ?? frame);
    return this.#isSwitch ? Math.round(value) : value;
  }

  isFlat(start: number, end: number): boolean {
    if (this.#clock.heldFrame !== null) return true;
    const points = this.#points;
    const first = Math.max(0, countPointsUpTo(points, start) - 1);
    for (let index = first; index + 1 < points.length && points[index].at <= end; index++) {
      if (points[index + 1].value !== points[index].value) return false;
    }
    return true;
  }
}

/** The few controls behind one set of gains, which move together. */
export class ControlBank {
  readonly #controls: Control[] = [];
  readonly #clock: Clock;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** A control that is set for the first time starts at its value; later it glides there. */
  set(index: number, { value, points }: ControlPlan, isSwitch = false): void {
    this.#controls[index] ??= new Control(value, this.#clock.sampleRate);
    this.#controls[index].set(value, points && new AutomationCurve(points, this.#clock, isSwitch));
  }

  value(index: number): number {
    return this.#controls[index].value;
  }

  settle(frame: number): void {
    for (let index = 0; index < this.#controls.length; index++) this.#controls[index].settle(frame);
  }

  areStill(frame: number, frames: number): boolean {
    for (let index = 0; index < this.#controls.length; index++)
      if (!this.#controls[index].isStill(frame, frames)) return false;
    return true;
  }

  step(frame: number): boolean {
    let hasChanged = false;
    for (let index = 0; index < this.#controls.length; index++)
      hasChanged = this.#controls[index].step(frame) || hasChanged;
    return hasChanged;
  }
}
