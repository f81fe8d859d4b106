import { completeSession } from '../session/complete.ts';
import { applyDelta, deltaBetween, type Delta, type Direction } from '../session/delta.ts';
import type { Session } from '../session/types.ts';
import { bodyOf, valueIn, type Body } from './journal-file.ts';

const MAX_STEPS = 1000;

/** A step holds the change and not the edit, so that it does not depend on how a later version applies edits. */
export interface Step {
  readonly label: string;
  /** A `Delta`, which is read only when the step is taken. */
  readonly body: Body;
}

export function stepBetween(label: string, before: Session, after: Session): Step {
  return { label, body: bodyOf(deltaBetween(before, after) ?? { fields: {} }) };
}

/** The state on the other side of a step. It may lack fields that are newer than the step. Throws if that is damaged. */
export function takeStep(session: Session, { body }: Step, direction: Direction): Session {
  const delta = valueIn(body) as Delta;
  try {
    return applyDelta(session, delta, direction);
  } catch {
    // An older step may have brought in a part without the field that this one changes.
    return applyDelta(completeSession(session) ?? session, delta, direction);
  }
}

/** The steps that undo and redo can take. It holds no state of the session, so its memory does not grow with that. */
export class History {
  readonly #steps: Step[];
  #position: number;

  constructor(steps: Step[] = [], position = steps.length) {
    this.#steps = steps;
    this.#position = position;
  }

  get steps(): readonly Step[] {
    return this.#steps;
  }

  /** How many steps are in force. */
  get position(): number {
    return this.#position;
  }

  has(position: number): boolean {
    return Number.isInteger(position) && position >= 0 && position <= this.#steps.length;
  }

  /** Adds a step in place of whatever could have been redone. */
  push(step: Step): void {
    this.#steps.splice(this.#position, Infinity, step);
    if (this.#steps.length > MAX_STEPS) this.#steps.shift();
    this.#position = this.#steps.length;
  }

  goTo(position: number): void {
    if (!this.has(position)) throw new RangeError(`The history has no position ${position}.`);
    this.#position = position;
  }

  /** The steps that lead to a position, in the order in which they are taken. */
  routeTo(position: number): { steps: Step[]; direction: Direction } {
    return position < this.#position
      ? { steps: this.#steps.slice(position, this.#position).reverse(), direction: 'back' }
      : { steps: this.#steps.slice(this.#position, position), direction: 'forward' };
  }

  /** The state at a position, given the present one. */
  stateAt(position: number, present: Session): Session {
    const { steps, direction } = this.routeTo(position);
    return steps.reduce((state, step) => takeStep(state, step, direction), present);
  }
}
