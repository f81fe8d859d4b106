// Switches, choices and whole parameters as people type them.
import type { Param, ParamValue } from '../effects/parameters.ts';
import { WavedeskError } from '../errors.ts';
import { readValue, type Quantity } from './read.ts';

const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');

export function readSwitch(text: string): boolean | undefined {
  if (['true', 'yes', 'on', '1'].includes(plain(text))) return true;
  return ['false', 'no', 'off', '0'].includes(plain(text)) ? false : undefined;
}

/** The choice that a text names, in any letter case, with or without hyphens and spaces. */
export function readChoice<Choice>(text: string, choices: readonly Choice[]): Choice | undefined {
  return choices.find((choice) => plain(String(choice)) === plain(text));
}

/** Undefined for a text that is no such quantity at all. One that is, but is unclear or out of range, is refused. */
export function readNumber(text: string, quantity: Quantity, subject: string): number | undefined {
  const reading = readValue(text, quantity);
  if (reading.kind === 'value') return reading.value;
  if (reading.kind === 'unreadable') return undefined;
  throw new WavedeskError(`${subject}: ${reading.message}`);
}

/** A text that cannot be read comes back as it is, for the parameter's own check to refuse. */
export function readParam(text: string, param: Param, subject: string): ParamValue {
  switch (param.kind) {
    case 'number':
      return (
        readNumber(
          text,
          param.unit === 'dB' && param.min <= -96 ? { ...param, silence: param.min } : param,
          subject,
        ) ?? text
      );
    case 'toggle':
      return readSwitch(text) ?? text;
    case 'choice':
      return (
        readChoice(
          text,
          param.options.map(({ value }) => value),
        ) ?? text
      );
    case 'file':
      return text;
  }
}
