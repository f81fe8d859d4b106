import type { Edit } from '../../engine/session/edits/types.ts';
import type { AutomationPoint, ParamRef } from '../../engine/session/types.ts';

/** A pause longer than this between two moves is a hold, and not a slow slope. */
const HOLD_SECONDS = 0.1;
/** How long a recorded value takes to join the lane that was there, at either end. */
const JOIN_SECONDS = 0.02;

/** The moves of one parameter during one stretch of play. */
export class AutomationPass {
  readonly ref: ParamRef;
  readonly #sampleRate: number;
  readonly #isSwitch: boolean;
  readonly #points: AutomationPoint[];

  constructor(ref: ParamRef, frame: number, value: number, sampleRate: number, isSwitch: boolean) {
    this.ref = ref;
    this.#sampleRate = sampleRate;
    this.#isSwitch = isSwitch;
    this.#points = [{ at: frame, value, curve: 0 }];
  }

  get value(): number {
    return this.#last.value;
  }

  move(frame: number, value: number): void {
    const last = this.#last;
    if (value === last.value) return;
    const at = Math.max(frame, last.at + 1);
    if (this.#isSwitch) this.#points.push({ ...last, at });
    else if (at - last.at > HOLD_SECONDS * this.#sampleRate)
      this.#points.push({ ...last, at: at - this.#joinFrames });
    this.#points.push({ at, value, curve: 0 });
  }

  /** The edit that writes the pass, with its last value held until `endFrame`. */
  editUntil(endFrame: number): Edit {
    const end = Math.max(endFrame, this.#last.at);
    const range = { start: Math.max(0, this.#points[0].at - this.#joinFrames), end: end + this.#joinFrames };
    return {
      type: 'setAutomation',
      ...this.ref,
      points: [...this.#points, { ...this.#last, at: end }],
      range,
    };
  }

  get #last(): AutomationPoint {
    return this.#points[this.#points.length - 1];
  }

  get #joinFrames(): number {
    return this.#isSwitch ? 0 : Math.round(JOIN_SECONDS * this.#sampleRate);
  }
}
