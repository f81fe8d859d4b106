// Option parsers that read values as people type them.
import { InvalidArgumentError, Option } from 'commander';
import { readChoice } from '../../../engine/values/params.ts';
import { readValue, type Quantity } from '../../../engine/values/read.ts';

export function valueOf(quantity: Quantity): (text: string) => number {
  const { min = -Infinity, max = Infinity, integer = quantity.unit === 'frames' } = quantity;
  return (text) => {
    // What a script prints, such as 1.000 or 1e3, is never in doubt.
    const plain = text.trim() === '' ? NaN : Number(text);
    if (plain >= min && plain <= max && (!integer || Number.isInteger(plain))) return plain;
    const reading = readValue(text, quantity);
    if (reading.kind !== 'value') throw new InvalidArgumentError(reading.message);
    return reading.value;
  };
}

export function numberIn(min: number, max: number, kind: 'whole' | 'any' = 'any'): (text: string) => number {
  return valueOf({ unit: '', min, max, integer: kind === 'whole' });
}

export function rateIn(min: number, max: number): (text: string) => number {
  return valueOf({ unit: 'Hz', min, max, integer: true });
}

/** An option that takes one of some names, in any letter case. */
export function choiceOption(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).argParser((text) => {
    const choice = readChoice(text, choices);
    if (choice === undefined) throw new InvalidArgumentError(`Allowed choices are ${choices.join(', ')}.`);
    return choice;
  });
}
