import { scaleOfParam } from '../controls/param-control.svelte.ts';
import type { Scale } from '../controls/scales.ts';
import type { RowOf } from './rows.ts';

const MARGIN = 6;

/** Maps an automation lane's values to heights, with the taper of the parameter's own control. */
export class LaneScale {
  readonly scale: Scale;
  readonly #bottom: number;
  readonly #travel: number;

  constructor(row: RowOf<'automation'>) {
    this.scale = scaleOfParam(row.info);
    this.#bottom = row.top + row.height - MARGIN - 1;
    this.#travel = row.height - 2 * MARGIN - 1;
  }

  yOf(value: number): number {
    return this.#bottom - this.scale.toPosition(value) * this.#travel;
  }

  valueAt(y: number): number {
    return this.scale.fromPosition((this.#bottom - y) / this.#travel);
  }
}
