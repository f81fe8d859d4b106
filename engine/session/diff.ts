// Comparisons of plain data. Shared parts are passed over, so they cost what the change costs.

export type Container = Record<string | number, unknown>;

/** One step from one value to another, in the form that immer's `applyPatches` takes. */
export interface Patch {
  op: 'add' | 'remove' | 'replace';
  path: (string | number)[];
  value?: unknown;
}

export const isContainer = (value: unknown): value is Container =>
  typeof value === 'object' && value !== null;

export function areEqual(first: unknown, second: unknown): boolean {
  if (first === second) return true;
  if (!isContainer(first) || !isContainer(second) || Array.isArray(first) !== Array.isArray(second))
    return false;
  if (Array.isArray(first))
    return first.length === second.length && first.every((item, index) => areEqual(item, second[index]));
  const keys = Object.keys(first);
  return keys.length === Object.keys(second).length && keys.every((key) => areEqual(first[key], second[key]));
}

function diffLists(before: unknown[], after: unknown[], path: Patch['path'], patches: Patch[]): void {
  const shorter = Math.min(before.length, after.length);
  let tail = 0;
  while (tail < shorter && areEqual(before.at(-1 - tail), after.at(-1 - tail))) tail++;
  const paired = shorter - tail;
  const surplus = Math.abs(before.length - after.length);
  // Each insertion or removal shifts the list, so a great many are slower than one replacement.
  if (surplus > 64) return void patches.push({ op: 'replace', path, value: after });
  for (let index = 0; index < paired; index++) diffInto(before[index], after[index], path, index, patches);
  for (let count = 0; count < surplus; count++) {
    if (before.length > after.length) patches.push({ op: 'remove', path: [...path, paired] });
    else patches.push({ op: 'add', path: [...path, paired + count], value: after[paired + count] });
  }
}

function diffObjects(before: Container, after: Container, path: Patch['path'], patches: Patch[]): void {
  for (const key of Object.keys(after)) diffInto(before[key], after[key], path, key, patches);
  for (const key of Object.keys(before))
    if (!(key in after)) patches.push({ op: 'remove', path: [...path, key] });
}

function diffInto(
  before: unknown,
  after: unknown,
  parent: Patch['path'],
  key: string | number,
  patches: Patch[],
): void {
  if (before === after) return;
  const path = [...parent, key];
  if (Array.isArray(before) && Array.isArray(after)) return diffLists(before, after, path, patches);
  if (
    isContainer(before) &&
    isContainer(after) &&
    before.id === after.id &&
    areEqual(Object.keys(before), Object.keys(after))
  ) {
    return diffObjects(before, after, path, patches);
  }
  patches.push({ op: 'replace', path, value: after });
}

/** The patches that turn one object into another. */
export function diff<Value extends object>(before: Value, after: Value): Patch[] {
  const patches: Patch[] = [];
  diffObjects(before as Container, after as Container, [], patches);
  return patches;
}
