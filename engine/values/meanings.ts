import { asDecimal, asGrouped, NUMERAL } from './numerals.ts';
import { NOTATIONS, SECONDS, type ValueUnit } from './units.ts';

/** What is asked for. An effect's `NumberParam` is one. */
export interface Quantity {
  readonly unit: ValueUnit;
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
  /** The suffixes that a bare number may be short for, such as `['s', 'ms']`. Without any, it is in `unit`. */
  readonly bare?: readonly string[];
  /** Lets a time stand for `frames`. */
  readonly sampleRate?: number;
  /** The value that `-inf` stands for. */
  readonly silence?: number;
}

/** One way to understand a text. */
export interface Meaning {
  readonly value: number;
  /** The text has no unit. */
  readonly isBare?: boolean;
  /** A count of frames that was given as a time. */
  readonly isTime?: boolean;
  /** It counts only if no other meaning is in range. */
  readonly isUnlikely?: boolean;
}

const AMOUNT = new RegExp(`^(${NUMERAL})(.*)$`);
const CLOCK = /^(\d+:){1,2}\d+([.,]\d*)?$/;
const TIME_PART = /(\d+(?:[.,]\d+)?) ?([a-zμ]*) ?/gy;

const own = (table: Readonly<Record<string, number>>, name: string): number | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;

/** Without the stray last digits that a factor such as 0.001 leaves. */
const scaled = (number: number, factor: number): number =>
  factor === 1 ? number : Number((number * factor).toPrecision(15));

/** `1:30`, or parts from large to small, as in `1m30s`. The seconds after minutes may lack their `s`. */
function compoundSeconds(text: string): number | null {
  if (CLOCK.test(text)) return text.split(':').reduce((sum, part) => 60 * sum + (asDecimal(part) ?? 0), 0);
  const parts = [...text.matchAll(TIME_PART)];
  if (parts.length < 2 || parts.map(([whole]) => whole).join('') !== text) return null;
  let [seconds, larger] = [0, Infinity];
  for (const [, numeral, suffix] of parts) {
    const factor = suffix === '' && larger === 60 ? 1 : own(SECONDS, suffix);
    if (factor === undefined || factor >= larger) return null;
    seconds += scaled(asDecimal(numeral) ?? 0, factor);
    larger = factor;
  }
  return seconds;
}

function numbersOf(numeral: string, unit: ValueUnit, isCount: boolean): Meaning[] {
  const [decimal, grouped] = [asDecimal(numeral), asGrouped(numeral)];
  if (decimal === null) return grouped === null ? [] : [{ value: grouped }];
  if (grouped === null) return [{ value: decimal }];
  if (numeral.includes(',')) return isCount ? [{ value: grouped }] : [{ value: decimal }, { value: grouped }];
  // Wavedesk itself writes 1.500 for one and a half. Only a frequency is often written 44.100 for thousands.
  return unit === 'Hz' ? [{ value: decimal }, { value: grouped, isUnlikely: true }] : [{ value: decimal }];
}

function unsignedMeanings(text: string, quantity: Quantity): Meaning[] {
  const { unit, sampleRate, bare = [''] } = quantity;
  const timed = (seconds: number): Meaning[] => {
    if (unit === 's') return [{ value: seconds }];
    return unit === 'frames' && sampleRate ? [{ value: Math.round(seconds * sampleRate), isTime: true }] : [];
  };
  const seconds = compoundSeconds(text);
  if (seconds !== null && timed(seconds).length > 0) return timed(seconds);

  const [, numeral, rest] = AMOUNT.exec(text) ?? [];
  if (numeral === undefined) return [];
  const isBare = rest === '';
  const meaningsWith = (suffix: string): Meaning[] => {
    const factor = suffix === '' ? 1 : own(NOTATIONS[unit].suffixes, suffix);
    const isCount = factor === 1 && (quantity.integer ?? unit === 'frames');
    return numbersOf(numeral, unit, isCount).flatMap((number) => {
      if (factor !== undefined) return [{ ...number, value: scaled(number.value, factor) }];
      return Object.hasOwn(SECONDS, suffix) ? timed(number.value * SECONDS[suffix]) : [];
    });
  };
  return (isBare ? bare : [rest.replaceAll(' ', '')])
    .flatMap(meaningsWith)
    .map((one) => ({ ...one, isBare }));
}

/** `C`, `L 30`, `30R`, or `left` for all the way. */
function panMeanings(text: string): Meaning[] | null {
  if (/^(c|centre|center)$/.test(text)) return [{ value: 0 }];
  const side = /^(left|right|l|r)|(left|right|l|r)$/.exec(text)?.[0];
  if (side === undefined) return null;
  const amounts = unsignedMeanings(text.replace(side, '').trim() || '100', { unit: 'pan', bare: ['%'] });
  return amounts.map(({ value }) => ({ value: side.startsWith('l') ? 0 - value : value }));
}

/** Every value that a `plainText` may stand for, whether in range or not. */
export function meaningsOf(text: string, quantity: Quantity): Meaning[] {
  if (quantity.unit === 'dB' && /^- ?(inf|infinity|∞) ?(db)?$/.test(text))
    return [{ value: quantity.silence ?? -Infinity }];
  const sided = quantity.unit === 'pan' ? panMeanings(text) : null;
  if (sided) return sided;
  const meanings = unsignedMeanings(text.replace(/^[+-] ?/, ''), quantity);
  return text.startsWith('-') ? meanings.map((one) => ({ ...one, value: 0 - one.value })) : meanings;
}
