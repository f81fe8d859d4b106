import { allocateFloat64 } from '../../kernels/memory.ts';

/** A kernel's settings, which move to new values in a straight line. */
export class GlidingValues {
  /** Where the caller writes the next values, before `start`. */
  readonly wanted: Float64Array;
  /** In kernel memory: the targets, then the step that each takes in a frame. */
  readonly table: Float64Array;
  /** A value is its target less this many steps. */
  framesLeft = 0;

  constructor(count: number) {
    this.wanted = new Float64Array(count);
    this.table = allocateFloat64(2 * count);
  }

  /** Whether `wanted` differs from the targets. */
  get hasChanged(): boolean {
    for (let index = 0; index < this.wanted.length; index++) {
      if (this.wanted[index] !== this.table[index]) return true;
    }
    return false;
  }

  start(frames: number): void {
    const { wanted, table } = this;
    for (let index = 0; index < wanted.length; index++) {
      const now = table[index] - table[index + wanted.length] * this.framesLeft;
      table[index] = wanted[index];
      table[index + wanted.length] = (wanted[index] - now) / Math.max(1, frames);
    }
    this.framesLeft = frames;
  }

  advance(frames: number): void {
    this.framesLeft = Math.max(0, this.framesLeft - frames);
  }

  settle(): void {
    this.framesLeft = 0;
  }
}
