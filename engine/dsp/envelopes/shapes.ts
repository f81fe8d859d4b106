import { WavedeskError } from '../../errors.ts';
import { checkRange, checkWhole } from '../filters/checks.ts';
import { windowFunction, type WindowType } from '../spectral/windows.ts';
import { clamp } from '../units.ts';

export const MAX_CURVE = 50;

/** From `from` at `progress` 0 to `to` at 1. A positive curve starts slowly, a negative one fast; 0 is straight. */
export function curveSegment(from: number, to: number, progress: number, curve: number): number {
  const shaped = Math.abs(curve) < 1e-9 ? progress : Math.expm1(curve * progress) / Math.expm1(curve);
  return from + (to - from) * shaped;
}

/** Rises for `rampSeconds`, holds at 1 and falls as fast, as `phase` runs from 0 to 1 over `totalSeconds`. */
export function rampEnvelope(phase: number, totalSeconds: number, rampSeconds: number): number {
  const fromEdge = Math.min(phase, 1 - phase) * totalSeconds;
  return fromEdge < 0 ? 0 : fromEdge >= rampSeconds ? 1 : fromEdge / rampSeconds;
}

/** Any window as an envelope: a function of a phase from 0 to 1, which is 0 outside. */
export function windowEnvelope(type: WindowType, beta?: number): (phase: number) => number {
  return windowFunction(type, beta);
}

/** Values at rising positions, joined by curves. */
export class Breakpoints {
  readonly #positions: readonly number[];
  readonly #values: readonly number[];
  readonly #curves: readonly number[];
  #segment = 0;

  /** The list of curves repeats if it is shorter than the list of segments. */
  constructor(positions: readonly number[], values: readonly number[], curves: readonly number[]) {
    if (values.length < 2 || positions.length !== values.length || curves.length === 0) {
      throw new WavedeskError('An envelope needs at least two values, a position for each, and a curve.');
    }
    this.#positions = positions.map((at, index) =>
      checkRange(`positions[${index}]`, at, index > 0 ? positions[index - 1] : -1e15, 1e15),
    );
    this.#values = values.map((value, index) => checkRange(`values[${index}]`, value, -1e15, 1e15));
    this.#curves = curves.map((curve, index) => checkRange(`curves[${index}]`, curve, -MAX_CURVE, MAX_CURVE));
  }

  /** `phase` runs from 0 at the first point to 1 at the last. */
  valueAt(phase: number): number {
    const positions = this.#positions;
    const last = positions.length - 1;
    if (!(phase < 1) || positions[last] === positions[0]) return this.#values[last];
    const at = positions[0] + clamp(phase, 0, 1) * (positions[last] - positions[0]);
    let segment = this.#segment;
    while (segment > 0 && at < positions[segment]) segment--;
    while (segment < last - 1 && at >= positions[segment + 1]) segment++;
    this.#segment = segment;
    const length = positions[segment + 1] - positions[segment];
    const progress = length > 0 ? (at - positions[segment]) / length : 1;
    const curve = this.#curves[segment % this.#curves.length];
    return curveSegment(this.#values[segment], this.#values[segment + 1], progress, curve);
  }
}

/**
 * Points stretched over `frames`; only the proportions of `positions` matter. Each segment follows
 * `base ** progress`, so 1 gives straight lines.
 */
export function breakpointEnvelope(
  frames: number,
  positions: readonly number[],
  values: readonly number[],
  base = 1,
): Float32Array {
  const points = new Breakpoints(positions, values, [Math.log(checkRange('base', base, 1e-20, 1e20))]);
  const length = checkWhole('frames', frames, 0, 2 ** 30);
  return Float32Array.from({ length }, (_, frame) => points.valueAt(frame / Math.max(1, frames - 1)));
}

export interface AdsrProportions {
  attack: number;
  decay: number;
  /** How long the sustain lasts. */
  hold: number;
  release: number;
  sustainLevel: number;
}

/** An ADSR stretched over `frames`. Only the proportions of its times matter, and a part of length 0 is left out. */
export function adsrShape(frames: number, proportions: AdsrProportions): Float32Array {
  const level = checkRange('sustainLevel', proportions.sustainLevel, 0, 1);
  const positions = [0];
  const values = [0];
  for (const [part, value] of [
    ['attack', 1],
    ['decay', level],
    ['hold', level],
    ['release', 0],
  ] as const) {
    positions.push(positions[positions.length - 1] + checkRange(part, proportions[part], 0, 1e12));
    values.push(value);
  }
  while (positions.length > 2 && positions.at(-1) === positions.at(-2)) {
    positions.pop();
    values.pop();
  }
  return breakpointEnvelope(frames, positions, values);
}
