import type { Command } from './table.ts';

/** A command that turns a preference on and off. */
export function switchFor(
  preference: { value: boolean },
  id: string,
  label: string,
  keys: readonly string[] = [],
): Command {
  return {
    id,
    label,
    keys,
    checked: () => preference.value,
    run: () => (preference.value = !preference.value),
  };
}
