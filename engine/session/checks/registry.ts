import { areEqual } from '../diff.ts';
import type { ExportSettings } from '../export-settings.ts';
import { clicks } from './clicks.ts';
import { chapters, missing, tags } from './contents.ts';
import { loudness, truePeak } from './levels.ts';
import { mono } from './mono.ts';
import type { Field, Rule, Verdict } from './rule.ts';
import { silence } from './silence.ts';
import { speech } from './speech.ts';
import type { Check, CheckResult, CheckType } from './types.ts';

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

export function resultOf(check: Check, { measured, findings }: Verdict): CheckResult {
  const failures = findings.map((finding) => ({ type: check.type, ...finding }));
  return { check, measured, failures: failures.sort((one, other) => (one.at ?? -1) - (other.at ?? -1)) };
}

/** The results that an export's settings decide, and the checks that are left for the mix to meet. */
export function settledBy(
  settings: ExportSettings,
  checks: readonly Check[],
): { settled: CheckResult[]; open: Check[] } {
  const verdicts = checks.map((check) => ruleOf(check.type).judgeExport?.(valuesOf(check), settings));
  return {
    settled: verdicts.flatMap((verdict, index) => (verdict ? resultOf(checks[index], verdict) : [])),
    open: checks.filter((_, index) => !verdicts[index]),
  };
}
