import type { Control } from './control.ts';
import type { ParamValue, ParamValues } from './parameters.ts';

const CONTROLS = Symbol('controls');

interface Backed {
  readonly [CONTROLS]: readonly Control[];
}

/** One for each index, so that effects of one kind with the same parameters moving share a hidden class. */
const getters: ((this: Backed) => number)[] = [];

/**
 * A copy of an effect's values in which some are read straight from their controls, whose indices `moving` gives.
 * V8 would allocate for each fraction that was stored under a name, 1,500 times a second.
 */
export function withMovingValues(
  values: ParamValues,
  controls: readonly Control[],
  moving: ReadonlyMap<string, number>,
): Record<string, ParamValue> {
  const result = Object.defineProperty({}, CONTROLS, { value: controls });
  for (const [name, value] of Object.entries(values)) {
    const index = moving.get(name);
    if (index === undefined) {
      // A field that has held only numbers is unboxed, and then each read under a computed name would allocate.
      Object.defineProperty(result, name, { value: null, enumerable: true, writable: true });
      Object.assign(result, { [name]: value });
    } else {
      const get = (getters[index] ??= function () {
        return this[CONTROLS][index].value;
      });
      Object.defineProperty(result, name, { get, enumerable: true });
    }
  }
  return result;
}
