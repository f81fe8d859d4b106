// Changes that any record or list can have. Whatever has no words of its own is told by these, so nothing is missed.
import { areEqual, isContainer } from '../diff.ts';
import { within, type PartChange } from './change.ts';
import { plainText, spelt } from './words.ts';

export type FieldWords<Part> = {
  readonly [Name in keyof Part]?: (was: Part[Name], is: Part[Name]) => string;
};

/** Each field that differs, but for those that are told of elsewhere. */
export function fieldChanges<Part extends object>(
  before: Part,
  after: Part,
  toldElsewhere: readonly string[] = [],
  words: FieldWords<Part> = {},
): PartChange<Part>[] {
  const names = [...new Set([...Object.keys(before), ...Object.keys(after)])] as (keyof Part & string)[];
  return names.flatMap((name) => {
    const [was, is] = [before[name], after[name]];
    if (toldElsewhere.includes(name) || areEqual(was, is)) return [];
    const how = isContainer(was) || isContainer(is) ? 'changed' : `${plainText(was)} → ${plainText(is)}`;
    const own = Object.hasOwn(words, name) ? words[name] : undefined;
    const takeBack = (later: Part): Part => {
      const { [name]: _gone, ...rest } = later;
      return Object.hasOwn(before, name) ? { ...later, [name]: was } : (rest as Part);
    };
    return { text: own?.(was, is) ?? `${spelt(name)} ${how}`, takeBack };
  });
}

export interface ListWords<Item> {
  keyOf(item: Item): string | number;
  nameOf(item: Item): string;
  /** Of an item that is in both lists. */
  changesOf(before: Item, after: Item): PartChange<Item>[];
  /** Where order matters, the words for a new one. */
  readonly reordered?: string;
}

export function listChanges<Item>(
  before: readonly Item[],
  after: readonly Item[],
  { keyOf, nameOf, changesOf, reordered }: ListWords<Item>,
): PartChange<Item[]>[] {
  if (before === after) return [];
  const [was, is] = [before, after].map((list) => new Map(list.map((item) => [keyOf(item), item])));
  const changes: PartChange<Item[]>[] = [];
  for (const [index, item] of before.entries()) {
    if (!is.has(keyOf(item)))
      changes.push({
        text: `${nameOf(item)} removed`,
        takeBack: (later) => [...later.slice(0, index), item, ...later.slice(index)],
      });
  }
  for (const [key, item] of is) {
    const earlier = was.get(key);
    if (earlier === undefined) {
      changes.push({
        text: `${nameOf(item)} added`,
        takeBack: (later) => later.filter((each) => keyOf(each) !== key),
      });
    } else if (!areEqual(earlier, item)) {
      const inList = (later: Item[], takeBack: (item: Item) => Item): Item[] =>
        later.map((each) => (keyOf(each) === key ? takeBack(each) : each));
      changes.push(...within(changesOf(earlier, item), '', inList));
    }
  }
  const order = [...was.keys()].filter((key) => is.has(key));
  if (
    reordered !== undefined &&
    !areEqual(
      order,
      [...is.keys()].filter((key) => was.has(key)),
    )
  ) {
    const takeBack = (later: Item[]): Item[] => {
      const kept = order.flatMap((key) => later.filter((item) => keyOf(item) === key));
      return later.map((item) => (was.has(keyOf(item)) ? (kept.shift() ?? item) : item));
    };
    changes.push({ text: reordered, takeBack });
  }
  return changes;
}

/** The changes of one field, as those of its holder. */
export function ofField<Holder, Name extends keyof Holder>(
  name: Name,
  changes: readonly PartChange<Holder[Name]>[],
  prefix = '',
): PartChange<Holder>[] {
  return within(changes, prefix, (holder: Holder, takeBack) => ({
    ...holder,
    [name]: takeBack(holder[name]),
  }));
}

export const prefixed = <Part>(prefix: string, changes: readonly PartChange<Part>[]): PartChange<Part>[] =>
  changes.map((change) => ({ ...change, text: prefix + change.text }));
