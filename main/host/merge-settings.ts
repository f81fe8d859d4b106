// Another running copy may have stored presets since this one read them, so a list is never written back whole.
import { areEqual, isContainer } from '../../engine/session/diff.ts';

type Entries = Map<string, unknown>;

/** What is stored, with only the differences between what this copy knew and what it wants. */
function mergeEntries(stored: Entries, known: Entries, wanted: Entries): Entries {
  const changed = [...wanted].filter(([key, value]) => !areEqual(known.get(key), value));
  const kept = [...stored].filter(([key]) => wanted.has(key) || !known.has(key));
  return new Map([...kept, ...changed]);
}

export function mergeRecord(stored: unknown, known: object, wanted: object): object {
  const entriesOf = (record: unknown): Entries => new Map(isContainer(record) ? Object.entries(record) : []);
  return Object.fromEntries(mergeEntries(entriesOf(stored), entriesOf(known), entriesOf(wanted)));
}

/** Presets of different effects may share a name. */
function keyOf(preset: unknown): string {
  if (!isContainer(preset)) return JSON.stringify(preset);
  const { type, plugin } = isContainer(preset.effect) ? preset.effect : { type: null, plugin: null };
  return JSON.stringify([preset.name, type, isContainer(plugin) && [plugin.format, plugin.id]]);
}

export function mergePresets(
  stored: unknown,
  known: readonly object[],
  wanted: readonly object[],
): unknown[] {
  const entriesOf = (list: unknown): Entries =>
    new Map(Array.isArray(list) ? list.map((preset) => [keyOf(preset), preset]) : []);
  return [...mergeEntries(entriesOf(stored), entriesOf(known), entriesOf(wanted)).values()];
}
