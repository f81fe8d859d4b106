import { MAX_THREADS } from '../../scheduler/pace.ts';
import { PAGES_AHEAD } from './page-ring.ts';

/** Each render thread has the desk of its number, and these two have the next. */
export const DISK_DESK = MAX_THREADS;
export const PREPARING_DESK = MAX_THREADS + 1;
const DESKS = MAX_THREADS + 2;
const NO_PAGE = -1;

/** Tells the audio thread whether all the others have caught up with the programme, so that a start can wait. */
export class Readiness {
  readonly memory: SharedArrayBuffer;
  readonly #asked: Int32Array;
  readonly #done: Int32Array;
  readonly #pages: Int32Array;

  constructor(memory?: SharedArrayBuffer) {
    this.memory = memory ?? new SharedArrayBuffer(4 * (2 * DESKS + PAGES_AHEAD));
    this.#asked = new Int32Array(this.memory, 0, DESKS);
    this.#done = new Int32Array(this.memory, 4 * DESKS, DESKS);
    this.#pages = new Int32Array(this.memory, 8 * DESKS);
    if (!memory) this.#pages.fill(NO_PAGE);
  }

  get isSettled(): boolean {
    for (let desk = 0; desk < DESKS; desk++) {
      if (Atomics.load(this.#done, desk) !== this.#asked[desk]) return false;
    }
    return true;
  }

  /** Main thread: gives the ticket to send with a piece of work. */
  expect(desk: number): number {
    return (Atomics.add(this.#asked, desk, 1) + 1) | 0;
  }

  /** Without a ticket, it writes off all that was asked, as for a worker that has died. */
  confirm(desk: number, ticket = this.#asked[desk]): void {
    Atomics.store(this.#done, desk, ticket);
  }

  /** Disk worker: the pages that every track's ring holds. */
  setFilledPages(pages: readonly number[]): void {
    for (let place = 0; place < PAGES_AHEAD; place++)
      Atomics.store(this.#pages, place, pages[place] ?? NO_PAGE);
  }

  areFilled(pages: Int32Array): boolean {
    for (let index = 0; index < pages.length; index++) if (!this.#pages.includes(pages[index])) return false;
    return true;
  }
}
