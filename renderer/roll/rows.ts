// Which keys have a row in the piano roll, and what they are called.
import { clamp } from '../../engine/dsp/units.ts';
import { MAX_KEY } from '../../engine/session/notes/types.ts';
import { keyLabel } from '../instruments/keys.ts';

const ALL_KEYS = Array.from({ length: MAX_KEY + 1 }, (_, key) => key);
/** What most beats need of General MIDI's 47 drums: kick, snare, clap, hi-hats, two toms, crash and ride. */
const USUAL_DRUMS = [36, 38, 39, 42, 45, 46, 48, 49, 51];

export const pitchClassName = (key: number): string => keyLabel(key).replace(/-?\d$/, '');

/** Row 0 is the highest key. */
export class Rows {
  readonly keys: readonly number[];
  readonly #rows = new Int16Array(MAX_KEY + 1).fill(-1);

  constructor(keys: Iterable<number> = ALL_KEYS) {
    this.keys = [...new Set(keys)].sort((first, second) => second - first);
    this.keys.forEach((key, row) => (this.#rows[key] = row));
  }

  get isFolded(): boolean {
    return this.keys.length <= MAX_KEY;
  }

  /** -1 for a key that has none. */
  rowOf(key: number): number {
    return this.#rows[key];
  }

  nearestRowOf(key: number): number {
    const row = this.keys.findIndex((other) => other <= key);
    return row < 0 ? this.keys.length - 1 : row;
  }

  keyAt(row: number): number {
    return this.keys[clamp(row, 0, this.keys.length - 1)];
  }
}

/** The keys in use, with a kit's own or a scale's. With none of those, nothing is folded away. */
export function foldedRows(
  used: Iterable<number>,
  kit: { readonly keys: Iterable<number>; readonly isGeneral: boolean } | null,
  scale: ReadonlySet<number> | null,
): Rows {
  const offered = kit
    ? kit.isGeneral
      ? USUAL_DRUMS
      : kit.keys
    : ALL_KEYS.filter((key) => scale?.has(key % 12));
  const keys = [...used, ...offered];
  return new Rows(keys.length > 0 ? keys : ALL_KEYS);
}
