import type { Session } from './types.ts';

const MAX_STEPS = 1000;

export interface Step {
  readonly label: string;
  readonly session: Session;
}

/** Every state that undo and redo can reach. States share their unchanged parts, so they are cheap to keep. */
export class History {
  /** The first has no label: it is where the history starts. */
  readonly #steps: Step[];
  #position = 0;

  constructor(session: Session) {
    this.#steps = [{ label: '', session }];
  }

  get steps(): readonly Step[] {
    return this.#steps;
  }

  /** How many steps are in force. */
  get position(): number {
    return this.#position;
  }

  get session(): Session {
    return this.#steps[this.#position].session;
  }

  get labels(): string[] {
    return this.#steps.slice(1).map(({ label }) => label);
  }

  has(position: number): boolean {
    return Number.isInteger(position) && position >= 0 && position < this.#steps.length;
  }

  /** Adds a step in place of whatever could have been redone. */
  push(label: string, session: Session): void {
    this.#steps.splice(this.#position + 1, Infinity, { label, session });
    if (this.#steps.length > MAX_STEPS + 1) this.#steps.shift();
    this.#position = this.#steps.length - 1;
  }

  goTo(position: number): void {
    if (!this.has(position)) throw new RangeError(`The history has no position ${position}.`);
    this.#position = position;
  }
}
