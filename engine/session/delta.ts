// A change to plain data that can be made in either direction, and costs what is new in it: a ripple that moves ten
// thousand clips by the same amount is one number and a count.
import { areEqual, isContainer, type Container } from './diff.ts';

interface Swap<Value> {
  readonly was?: Value;
  readonly now?: Value;
}

/** Passes over that many items, changes that many alike, or takes some out and puts others in. */
type Stretch = number | { readonly count: number; readonly each: Delta } | Required<Swap<unknown[]>>;

/** What is added to a number, one value in place of another, or the changes within an object or a list. */
export type Delta =
  | number
  | Swap<unknown>
  | { readonly fields: Readonly<Record<string, Delta>> }
  | { readonly items: readonly Stretch[] };

export type Direction = 'forward' | 'back';

const idOf = (item: unknown): unknown => (isContainer(item) ? item.id : undefined);

/** Gathers a list's changes, item by item, into the fewest stretches. */
class Stretches {
  readonly all: (number | { count: number; each: Delta } | Required<Swap<unknown[]>>)[] = [];

  pair(before: unknown, after: unknown): void {
    const each = deltaBetween(before, after);
    const last = this.all.at(-1);
    if (each === null && typeof last === 'number') this.all[this.all.length - 1] = last + 1;
    else if (each === null) this.all.push(1);
    else if (typeof last === 'object' && 'each' in last && areEqual(last.each, each)) last.count++;
    else this.all.push({ count: 1, each });
  }

  alone(side: 'was' | 'now', item: unknown): void {
    const last = this.all.at(-1);
    if (typeof last === 'object' && 'was' in last) last[side].push(item);
    else this.all.push({ was: [], now: [], [side]: [item] });
  }
}

function alignByIds(before: unknown[], after: unknown[], stretches: Stretches): void {
  let sharedEnd = 0;
  const shorter = Math.min(before.length, after.length);
  while (sharedEnd < shorter && before.at(-1 - sharedEnd) === after.at(-1 - sharedEnd)) sharedEnd++;
  // Only what lies between the first difference and the last is looked up, which is little in a long list.
  const placesIn = (list: unknown[], first: number): Map<unknown, number> => {
    const places = new Map<unknown, number>();
    for (let at = first; at <= list.length - sharedEnd && at < list.length; at++)
      places.set(idOf(list[at]), at);
    return places;
  };
  const distance = (place = -1, from: number): number => (place < from ? Infinity : place - from);
  let places: Map<unknown, number>[] | undefined;
  for (let from = 0, to = 0; from < before.length || to < after.length;) {
    if (from === before.length) stretches.alone('now', after[to++]);
    else if (to === after.length) stretches.alone('was', before[from++]);
    else if (idOf(before[from]) === idOf(after[to])) stretches.pair(before[from++], after[to++]);
    else {
      // Of two items that are out of step, the one that has gone further is the one that was moved.
      const [inBefore, inAfter] = (places ??= [placesIn(before, from), placesIn(after, to)]);
      if (distance(inAfter.get(idOf(before[from])), to) >= distance(inBefore.get(idOf(after[to])), from))
        stretches.alone('was', before[from++]);
      else stretches.alone('now', after[to++]);
    }
  }
}

/** Items without ids are taken to come or go at the first difference, as points do when time is cut out. */
function alignByEnds(before: unknown[], after: unknown[], stretches: Stretches): void {
  let from = 0;
  while (from < Math.min(before.length, after.length) && areEqual(before[from], after[from])) from++;
  if (from > 0) stretches.all.push(from);
  let to = from;
  while (before.length - from > after.length - to) stretches.alone('was', before[from++]);
  while (after.length - to > before.length - from) stretches.alone('now', after[to++]);
  while (from < before.length) stretches.pair(before[from++], after[to++]);
}

function listDelta(before: unknown[], after: unknown[]): Delta | null {
  const stretches = new Stretches();
  (idOf(before[0]) === undefined ? alignByEnds : alignByIds)(before, after, stretches);
  return stretches.all.every((stretch) => typeof stretch === 'number') ? null : { items: stretches.all };
}

function objectDelta(before: Container, after: Container): Delta | null {
  const fields: Record<string, Delta> = {};
  for (const name in after) {
    const delta = deltaBetween(fieldOf(before, name), after[name]);
    if (delta !== null) fields[name] = delta;
  }
  for (const name in before)
    if (before[name] !== undefined && !Object.hasOwn(after, name)) fields[name] = { was: before[name] };
  return Object.keys(fields).length === 0 ? null : { fields };
}

/** A tag may be called "constructor". */
const fieldOf = (holder: Container, name: string): unknown =>
  Object.hasOwn(holder, name) ? holder[name] : undefined;

/** Whether adding their difference, and taking it away again, rounds nothing. */
function isExactStep(before: number, after: number): boolean {
  const step = after - before;
  return Math.abs(step) <= Number.MAX_SAFE_INTEGER && before + step === after && after - step === before;
}

/** Null if they are equal. Shared parts are passed over. */
export function deltaBetween(before: unknown, after: unknown): Delta | null {
  if (before === after) return null;
  if (typeof before === 'number' && typeof after === 'number' && isExactStep(before, after))
    return after - before;
  if (Array.isArray(before) && Array.isArray(after)) return listDelta(before, after);
  if (isContainer(before) && isContainer(after) && !Array.isArray(before) && !Array.isArray(after))
    return objectDelta(before, after);
  return { was: before, now: after };
}

function misfit(): never {
  throw new RangeError('The change does not fit the value.');
}

const sidesOf = <Value>({ was, now }: { was: Value; now: Value }, direction: Direction): Value[] =>
  direction === 'forward' ? [was, now] : [now, was];

function applyToList(list: unknown[], stretches: readonly Stretch[], direction: Direction): unknown[] {
  const result: unknown[] = [];
  let at = 0;
  const take = (): unknown => (at < list.length ? list[at++] : misfit());
  for (const stretch of stretches) {
    if (typeof stretch === 'number') for (let left = stretch; left > 0; left--) result.push(take());
    else if ('each' in stretch)
      for (let left = stretch.count; left > 0; left--)
        result.push(applyDelta(take(), stretch.each, direction));
    else {
      const [going, coming] = sidesOf(stretch, direction);
      for (const item of going) if (idOf(item) !== idOf(take())) misfit();
      for (const item of coming) result.push(item);
    }
  }
  return at === list.length ? result : misfit();
}

function applyToObject(
  holder: Container,
  fields: Readonly<Record<string, Delta>>,
  direction: Direction,
): Container {
  // A spread would give each copy a hidden class of its own once it is frozen.
  const result = Object.assign({}, holder);
  for (const name in fields) {
    const value =
      name === '__proto__' ? misfit() : applyDelta(fieldOf(holder, name), fields[name], direction);
    if (value === undefined) Reflect.deleteProperty(result, name);
    else result[name] = value;
  }
  return result;
}

/** The value after the change, or before it. It shares what is untouched. Throws if the change is for another value. */
export function applyDelta<Value>(value: Value, delta: Delta, direction: Direction): Value;
export function applyDelta(value: unknown, delta: Delta, direction: Direction): unknown {
  if (typeof delta === 'number')
    return typeof value === 'number' ? value + (direction === 'forward' ? delta : -delta) : misfit();
  if ('items' in delta) return Array.isArray(value) ? applyToList(value, delta.items, direction) : misfit();
  if ('fields' in delta) return isContainer(value) ? applyToObject(value, delta.fields, direction) : misfit();
  return direction === 'forward' ? delta.now : delta.was;
}
