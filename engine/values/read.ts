import { clamp } from '../dsp/units.ts';
import { WavedeskError } from '../errors.ts';
import { meaningsOf, type Meaning, type Quantity } from './meanings.ts';
import { plainText } from './numerals.ts';
import { NOTATIONS, writeValue } from './units.ts';

export type { Quantity } from './meanings.ts';

/** Why a text gives no value. The message is whole sentences, fit to follow the name of a field or an option. */
export type Misreading =
  | { readonly kind: 'unreadable'; readonly message: string }
  | { readonly kind: 'outOfRange'; readonly message: string; readonly nearest: number }
  | { readonly kind: 'ambiguous'; readonly message: string; readonly values: readonly number[] };

export type Reading =
  { readonly kind: 'value'; readonly value: number; readonly isBare: boolean } | Misreading;

const MAX_CHARACTERS = 64;

const isWhole = ({ integer, unit }: Quantity): boolean => integer ?? unit === 'frames';

function nearestTo(value: number, quantity: Quantity): number {
  const { min = Number.MIN_SAFE_INTEGER, max = Number.MAX_SAFE_INTEGER } = quantity;
  return clamp(isWhole(quantity) ? Math.round(value) : value, min, max);
}

function outOfRange(quoted: string, { value, isTime }: Meaning, quantity: Quantity): Misreading {
  const { unit, min, max, sampleRate = 1 } = quantity;
  const write = (number: number): string =>
    isTime ? writeValue(number / sampleRate, 's') : writeValue(number, unit);
  const nearest = nearestTo(value, quantity);
  const refusal = (message: string): Misreading => ({ kind: 'outOfRange', nearest, message });
  if (nearest === Math.round(value) && isWhole(quantity)) return refusal(`${quoted} is not a whole number.`);

  const limit = `${value < nearest ? 'at least' : 'at most'} ${write(nearest)}`;
  const range = min === undefined || max === undefined ? limit : `from ${write(min)} to ${write(max)}`;
  const lacksMinus = max !== undefined && max <= 0 && nearestTo(-value, quantity) === -value;
  const hint = lacksMinus ? ` Did you mean ${write(-value)}?` : '';
  return refusal(`${quoted} is out of range: it must be ${range}.${hint}`);
}

/**
 * Reads what a person types, such as `44.1k`, `−14,5 LUFS`, `1m30s` or `L 30`. It never guesses and never clamps: of
 * several meanings it takes the one in range, and where that leaves none or two, it says so.
 */
export function readValue(text: string, quantity: Quantity): Reading {
  const typed = text.trim();
  const isTooLong = typed.length > MAX_CHARACTERS;
  const quoted = `"${isTooLong ? `${typed.slice(0, MAX_CHARACTERS)}…` : typed}"`;
  const meanings = isTooLong ? [] : meaningsOf(plainText(typed), quantity);
  if (meanings.length === 0) {
    const fault = typed === '' ? 'A value is needed' : `${quoted} cannot be read`;
    return { kind: 'unreadable', message: `${fault}: it must be ${NOTATIONS[quantity.unit].example}.` };
  }

  const inRange = meanings.filter(({ value }) => nearestTo(value, quantity) === value);
  if (inRange.length === 0) return outOfRange(quoted, meanings[0], quantity);
  const likely = inRange.filter(({ isUnlikely }) => !isUnlikely);
  const values = [...new Set((likely.length > 0 ? likely : inRange).map(({ value }) => value))];
  if (values.length === 1) return { kind: 'value', value: values[0], isBare: inRange[0].isBare ?? false };
  const choices = values.map((value) => writeValue(value, quantity.unit)).join(' or ');
  return { kind: 'ambiguous', values, message: `${quoted} could mean ${choices}. Which do you mean?` };
}

/** As `readValue`, but it throws the message. */
export function requireValue(text: string, quantity: Quantity): number {
  const reading = readValue(text, quantity);
  if (reading.kind !== 'value') throw new WavedeskError(reading.message);
  return reading.value;
}
