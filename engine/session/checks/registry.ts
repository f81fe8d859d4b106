import { areEqual } from '../diff.ts';
import type { ExportSettings } from '../export-settings.ts';
import { clicks } from './clicks.ts';
import { chapters, missing, tags } from './contents.ts';
import { loudness, truePeak } from './levels.ts';
import { mono } from './mono.ts';
import type { Field, Rule } from './rule.ts';
import { silence } from './silence.ts';
import { speech } from './speech.ts';
import type { Check, CheckType } from './types.ts';

type Values = Record<string, Field['default']>;

const RULES: { readonly [Type in CheckType]: Rule<Type> } = {
  loudness,
  'true-peak': truePeak,
  clicks,
  silence,
  mono,
  speech,
  tags,
  chapters,
  missing,
};

export const CHECK_TYPES = Object.keys(RULES) as CheckType[];

export const ruleOf = (type: CheckType): Rule<CheckType, Values> =>
  RULES[type] as unknown as Rule<CheckType, Values>;

/** Every field of a check, with the default of each that it leaves out. */
export function valuesOf({ type, ...given }: Check): Values {
  const fields = Object.entries(ruleOf(type).fields);
  return Object.fromEntries(fields.map(([name, field]) => [name, (given as Values)[name] ?? field.default]));
}

export const areSameCheck = (one: Check, other: Check): boolean =>
  one.type === other.type && areEqual(valuesOf(one), valuesOf(other));

/** The first list, and those of the second whose kind it lacks. */
export const withOtherKinds = (own: readonly Check[], others: readonly Check[]): Check[] => [
  ...own,
  ...others.filter(({ type }) => !own.some((check) => check.type === type)),
];

/** Those that an export with these settings does not see to by itself. */
export const leftOpenBy = (settings: ExportSettings, checks: readonly Check[]): Check[] =>
  checks.filter((check) => !ruleOf(check.type).isMetBy?.(valuesOf(check), settings));
