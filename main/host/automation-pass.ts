import { toPosition } from '../../engine/effects/parameters.ts';
import type { EditOf } from '../../engine/session/edits/types.ts';
import type { ParamInfo } from '../../engine/session/params.ts';
import { thinPoints } from '../../engine/session/thin-points.ts';
import type { AutomationPoint, ParamRef } from '../../engine/session/types.ts';

/** A pause longer than this between two moves is a hold, and not a slow slope. */
const HOLD_SECONDS = 0.1;
/** Thinning leaves a hold of this length exactly as it was played. */
const REST_SECONDS = 0.4;
/** How long a recorded value takes to join the lane that was there, at either end. */
const JOIN_SECONDS = 0.02;
/** How far the thinned lane may stray from the moves: about one pixel of a fader, or half a MIDI step. */
const TOLERANCE_DB = 0.25;
const TOLERANCE_OF_TRAVEL = 0.005;

/** The moves of one parameter during one stretch of play. */
export class AutomationPass {
  readonly ref: ParamRef;
  readonly spec: ParamInfo['spec'];
  readonly #sampleRate: number;
  /** Up to the last rest, thinned. */
  readonly #settled: AutomationPoint[] = [];
  /** Since then, as played. */
  #recent: AutomationPoint[];

  constructor(ref: ParamRef, spec: ParamInfo['spec'], frame: number, value: number, sampleRate: number) {
    this.ref = ref;
    this.spec = spec;
    this.#sampleRate = sampleRate;
    this.#recent = [{ at: frame, value, curve: 0 }];
  }

  get value(): number {
    return this.#last.value;
  }

  get hasMoved(): boolean {
    return this.#settled.length + this.#recent.length > 1;
  }

  move(frame: number, value: number): void {
    const last = this.#last;
    if (value === last.value) return;
    const at = Math.max(frame, last.at + 1);
    const pausedSeconds = (at - last.at) / this.#sampleRate;
    if (pausedSeconds > REST_SECONDS) {
      for (const point of this.#thinned()) this.#settled.push(point);
      this.#recent = [];
    }
    if (this.spec.kind === 'toggle' || pausedSeconds > HOLD_SECONDS)
      this.#recent.push({ ...last, at: at - this.#joinFrames });
    this.#recent.push({ at, value, curve: 0 });
  }

  /** The edit that writes the pass, with its last value held until `endFrame`. */
  editUntil(endFrame: number): EditOf<'setAutomation'> {
    const end = Math.max(endFrame, this.#last.at);
    const points = [...this.#settled, ...this.#thinned(), { ...this.#last, at: end }];
    const range = { start: Math.max(0, points[0].at - this.#joinFrames), end: end + this.#joinFrames };
    return { type: 'setAutomation', ...this.ref, points, range };
  }

  #thinned(): AutomationPoint[] {
    const { spec } = this;
    if (spec.kind === 'toggle') return this.#recent;
    if (spec.unit === 'dB') return thinPoints(this.#recent, (db) => db, TOLERANCE_DB);
    return thinPoints(this.#recent, (value) => toPosition(spec, value), TOLERANCE_OF_TRAVEL);
  }

  get #last(): AutomationPoint {
    return this.#recent[this.#recent.length - 1];
  }

  get #joinFrames(): number {
    return this.spec.kind === 'toggle' ? 0 : Math.round(JOIN_SECONDS * this.#sampleRate);
  }
}
