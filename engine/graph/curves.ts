import { curveSegment } from '../dsp/envelopes/shapes.ts';
import { Control, ControlGroup, type Curve } from '../effects/control.ts';
import { countPointsUpTo } from '../session/automation.ts';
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
  /** How many points lay at or before the latest frame asked for. The next frame is nearly always close by. */
  #count = 0;

  constructor(points: readonly AutomationPoint[], clock: Clock, isSwitch = false) {
    this.#points = points;
    this.#clock = clock;
    this.#isSwitch = isSwitch;
  }

  get corners(): readonly AutomationPoint[] {
    return this.#points;
  }

  valueAt(frame: number): number {
    const at = this.#clock.heldFrame ?? frame;
    const points = this.#points;
    const count = this.#countUpTo(at);
    // Holding an end goes through the same arithmetic: V8 would box a result that is only sometimes computed.
    const from = points[Math.max(0, count - 1)];
    const to = points[Math.min(points.length - 1, count)];
    const value = curveSegment(
      from.value,
      to.value,
      to === from ? 0 : (at - from.at) / (to.at - from.at),
      from.curve,
    );
    return this.#isSwitch ? Math.round(value) : value;
  }

  isFlat(start: number, end: number): boolean {
    if (this.#clock.heldFrame !== null) return true;
    const points = this.#points;
    const first = Math.max(0, this.#countUpTo(start) - 1);
    for (let index = first; index + 1 < points.length && points[index].at <= end; index++) {
      if (points[index + 1].value !== points[index].value) return false;
    }
    return true;
  }

  #countUpTo(frame: number): number {
    const points = this.#points;
    const count = this.#count;
    const isSame =
      (count === 0 || points[count - 1].at <= frame) && (count === points.length || points[count].at > frame);
    return isSame ? count : (this.#count = countPointsUpTo(points, frame));
  }
}

/** The few controls behind one set of gains, which move together. */
export class ControlBank extends ControlGroup {
  readonly #clock: Clock;

  constructor(clock: Clock) {
    super();
    this.#clock = clock;
  }

  /** A control that is set for the first time starts at its value; later it glides there. */
  set(index: number, { value, points }: ControlPlan, isSwitch = false): void {
    this.controls[index] ??= new Control(value, this.#clock.sampleRate);
    this.controls[index].set(value, points && new AutomationCurve(points, this.#clock, isSwitch));
    this.wake();
  }

  value(index: number): number {
    return this.controls[index].value;
  }
}
