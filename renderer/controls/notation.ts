import { readValue, type Quantity, type Reading } from '../../engine/values/read.ts';
import { writeValue, type ValueUnit } from '../../engine/values/units.ts';

/** How a value is shown, and how what is typed in its place is read. */
export interface Notation {
  format(value: number): string;
  read(text: string): Reading;
  /** For a text that a plug-in may know better. If it gives a promise of a value, that comes before `read`. */
  lookUp?(text: string): Promise<number | null> | undefined;
}

/** Controls show these in another unit than the session holds, or in one of two. */
const BARE_UNITS: Readonly<Partial<Record<ValueUnit, readonly string[]>>> = {
  s: ['s', 'ms'],
  fraction: ['%'],
  pan: ['%'],
};

/** Takes a bare number in any unit that the window shows for the quantity. */
export function readTyped(text: string, quantity: Quantity): Reading {
  return readValue(text, { bare: BARE_UNITS[quantity.unit], ...quantity });
}

export function notationOf(quantity: Quantity): Notation {
  return { format: (value) => writeValue(value, quantity.unit), read: (text) => readTyped(text, quantity) };
}
