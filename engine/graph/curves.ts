import { curveSegment } from '../dsp/envelopes/shapes.ts';
import { clamp, dbToGain, gainToDb } from '../dsp/units.ts';
import { Control, ControlGroup, type Curve } from '../effects/control.ts';
import type { Param } from '../effects/parameters.ts';
import type { Clock } from './clock.ts';
import { AT, CURVE, POINT_FIGURES, VALUE, isModulated } from './lanes.ts';
import type { ControlPlan, Lane, PointLane } from './lanes.ts';
import { ModulatedCurve } from './modulation/modulated-curve.ts';

/** A step in a lane is rounded off over this long, from its point on. Any shorter and it clicks. */
const STEP_SECONDS = 0.01;

/** The measure in which a step is crossed evenly. */
export interface Easing {
  readonly stepSeconds?: number;
  toEven(value: number): number;
  fromEven(even: number): number;
}

export const AS_IT_IS: Easing = { toEven: (value) => value, fromEven: (even) => even };
/** Evenly in decibels, a step up from silence would stay unheard, and then rise all at once. */
export const AS_AMPLITUDE: Easing = { toEven: dbToGain, fromEven: gainToDb };
const AS_OCTAVES: Easing = { toEven: Math.log, fromEven: Math.exp };

/** Null for a parameter that has no values in between. */
export function easingOf(param: Param): Easing | null {
  if (param.kind !== 'number' || param.integer) return null;
  const measure = param.unit === 'dB' ? AS_AMPLITUDE : param.taper === 'log' ? AS_OCTAVES : AS_IT_IS;
  return { ...measure, stepSeconds: param.stepSeconds };
}

/** A lane as it is heard: exact along its ramps, with each step rounded into half a cosine. */
export class AutomationCurve implements Curve {
  value = 0;
  readonly lane: PointLane;
  readonly #figures: Float64Array;
  readonly #clock: Clock;
  readonly #easing: Easing;
  readonly #stepFrames: number;
  /** The place in the figures of the first point after the latest frame asked for. The next is nearly always close by. */
  #next = 0;

  constructor(lane: PointLane, clock: Clock, easing: Easing | null) {
    this.lane = lane;
    this.#figures = lane.figures;
    this.#clock = clock;
    this.#easing = easing ?? AS_IT_IS;
    this.#stepFrames = easing ? Math.round((easing.stepSeconds ?? STEP_SECONDS) * clock.sampleRate) : 0;
  }

  valueAt(frame: number): number {
    this.seek(frame);
    return this.value;
  }

  seek(frame: number): void {
    const { heldFrame } = this.#clock;
    const at = heldFrame ?? frame;
    const figures = this.#figures;
    const next = this.#pointAfter(at);
    const from = Math.max(0, next - POINT_FIGURES);
    const to = Math.min(figures.length - POINT_FIGURES, next);
    const position = to === from ? 0 : (at - figures[from + AT]) / (figures[to + AT] - figures[from + AT]);
    // Where V8 has not inlined a call, it boxes all four numbers.
    if (figures[from + CURVE] === 0)
      this.value = figures[from + VALUE] + (figures[to + VALUE] - figures[from + VALUE]) * position;
    else
      this.value = curveSegment(figures[from + VALUE], figures[to + VALUE], position, figures[from + CURVE]);
    const isNearPoint = heldFrame === null && at - figures[from + AT] < this.#stepFrames;
    if (isNearPoint) this.#roundSteps(at, from);
  }

  isFlat(start: number, end: number): boolean {
    if (this.#clock.heldFrame !== null) return true;
    const figures = this.#figures;
    let point = Math.max(0, this.#pointAfter(start) - POINT_FIGURES);
    while (point > 0 && start - figures[point + AT] < this.#stepFrames) {
      if (this.#endsStep(point)) return false;
      point -= POINT_FIGURES;
    }
    point = Math.max(0, this.#pointAfter(start) - POINT_FIGURES);
    for (; point + POINT_FIGURES < figures.length && figures[point + AT] <= end; point += POINT_FIGURES) {
      if (figures[point + POINT_FIGURES + VALUE] !== figures[point + VALUE]) return false;
    }
    return true;
  }

  cornerAfter(frame: number): number {
    const figures = this.#figures;
    const next = this.#pointAfter(frame);
    let corner = next < figures.length ? figures[next + AT] : Infinity;
    for (let point = next - POINT_FIGURES; point > 0; point -= POINT_FIGURES) {
      const endFrame = figures[point + AT] + this.#stepFrames;
      if (endFrame <= frame) break;
      if (this.#endsStep(point)) corner = Math.min(corner, endFrame);
    }
    return corner;
  }

  /** A jump within one frame. One at the very start of the timeline is never heard. */
  #endsStep(point: number): boolean {
    const figures = this.#figures;
    const before = point - POINT_FIGURES;
    const isSudden = figures[point + AT] > 0 && figures[point + AT] - figures[before + AT] <= 1;
    return isSudden && figures[point + VALUE] !== figures[before + VALUE];
  }

  /** Takes back the part of each recent step that is still to come. */
  #roundSteps(at: number, latestPoint: number): void {
    const figures = this.#figures;
    const { toEven, fromEven } = this.#easing;
    let owed = 0;
    for (let point = latestPoint; point > 0; point -= POINT_FIGURES) {
      const progress = (at - figures[point + AT]) / this.#stepFrames;
      if (progress >= 1) break;
      if (!this.#endsStep(point)) continue;
      const height = toEven(figures[point + VALUE]) - toEven(figures[point - POINT_FIGURES + VALUE]);
      owed += (height * (1 + Math.cos(Math.PI * progress))) / 2;
    }
    if (owed === 0) return;
    const { lowest, highest } = this.lane;
    this.value = clamp(fromEven(Math.max(toEven(lowest), toEven(this.value) - owed)), lowest, highest);
  }

  #pointAfter(frame: number): number {
    const figures = this.#figures;
    const next = this.#next;
    const isPast = next === 0 || figures[next - POINT_FIGURES + AT] <= frame;
    if (isPast && (next === figures.length || figures[next + AT] > frame)) return next;
    let low = 0;
    let high = figures.length / POINT_FIGURES;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (figures[middle * POINT_FIGURES + AT] <= frame) low = middle + 1;
      else high = middle;
    }
    return (this.#next = low * POINT_FIGURES);
  }
}

export type LaneCurve = AutomationCurve | ModulatedCurve;

/** The curve of a lane. It is `known` if that has the same lane, so that its control does not glide anew. */
export function curveOf(
  lane: Lane,
  known: LaneCurve | null | undefined,
  clock: Clock,
  easing: Easing | null,
): LaneCurve {
  if (known?.lane.serial === lane.serial) return known;
  if (!isModulated(lane)) return new AutomationCurve(lane, clock, easing);
  return new ModulatedCurve(lane, lane.base && new AutomationCurve(lane.base, clock, easing), clock);
}

/** The few controls behind one set of gains, which move together. */
export class ControlBank extends ControlGroup {
  readonly #clock: Clock;
  readonly #curves: (LaneCurve | null)[] = [];

  constructor(clock: Clock) {
    super();
    this.#clock = clock;
  }

  /** A control that is set for the first time starts at its value; later it glides there. */
  set(index: number, { value, lane }: ControlPlan, easing = AS_IT_IS): void {
    this.#curves[index] = lane && curveOf(lane, this.#curves[index], this.#clock, easing);
    this.controls[index] ??= new Control(value, this.#clock.sampleRate);
    this.controls[index].set(value, this.#curves[index]);
    this.wake();
  }

  value(index: number): number {
    return this.controls[index].value;
  }
}
