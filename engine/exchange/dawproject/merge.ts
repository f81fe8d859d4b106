// A three-way merge of session files. It needs no list of fields, so whatever a session holds survives a round trip.
import { areAlike, isItem, type Item } from './alike.ts';

/** What tells that two items of a list are the same thing, from the surest sign to the weakest. */
const LIKENESSES: readonly (readonly string[])[] = [
  ['id'],
  ['param'],
  ['to'],
  ['file', 'start', 'offset', 'length'],
  ['file', 'offset', 'length'],
  ['file', 'start'],
  ['file', 'name'],
  ['at', 'name'],
  ['at', 'length'],
  ['name', 'length'],
];

const TIMING = ['speed', 'stretch', 'stretchMode', 'semitones', 'warp', 'speedCurve'];
/** These count in frames that the timing decides, or are our own account of it. */
const AFTER_TIMING = ['offset', 'loop', 'pace', 'bpm', 'kit'];

/** Fields that make sense only as a set: where one has changed, all are theirs. */
const TOGETHER: readonly (readonly string[])[] = [
  ['file', 'reverse', 'channel'],
  ['changes'],
  ['fadeIn', 'fadeInBefore'],
  ['fadeOut', 'fadeOutAfter'],
];

/** A list of tracks, clips, lanes and the like, but not one of points or notes, which mean something only together. */
const isListOfThings = (value: unknown): value is Item[] =>
  Array.isArray(value) && value.every((item) => isItem(item) && !('value' in item) && !('key' in item));

/** For each of `items` that has one, its counterpart among `others`. */
function pair(items: readonly Item[], others: readonly Item[]): Map<Item, Item> {
  const pairs = new Map<Item, Item>();
  const free = new Set(others);
  for (const fields of LIKENESSES) {
    const signOf = (item: Item): string =>
      fields.every((field) => item[field] !== undefined)
        ? JSON.stringify(fields.map((field) => item[field]))
        : '';
    const waiting = new Map<string, Item[]>();
    for (const other of [...free].reverse()) {
      const sign = signOf(other);
      if (sign !== '' && !waiting.get(sign)?.push(other)) waiting.set(sign, [other]);
    }
    for (const item of items) {
      const other = pairs.has(item) ? undefined : waiting.get(signOf(item))?.pop();
      if (other && free.delete(other)) pairs.set(item, other);
    }
  }
  return pairs;
}

function mergeLists(base: Item[], theirs: Item[], ours: Item[]): Item[] {
  const oursByBase = pair(base, ours);
  const baseByTheirs = pair(theirs, base);
  const written = new Set(oursByBase.values());
  const unwritten = ours.filter((item) => !written.has(item));
  const replaced = new Set(
    pair(
      theirs.filter((item) => !baseByTheirs.has(item)),
      unwritten,
    ).values(),
  );
  const merged = theirs.map((item) => {
    const original = baseByTheirs.get(item);
    const own = original && oursByBase.get(original);
    if (!original || !own) return item;
    return { ...(merge(original, item, own) as Item), ...('id' in own && { id: own.id }) };
  });
  return [...merged, ...unwritten.filter((item) => !replaced.has(item))];
}

/**
 * `base` is what the standard elements said when we wrote them, and `theirs` what they say now. Where the two agree,
 * `ours` stands, with all that the format cannot say. Where they differ, theirs does.
 */
export function merge(base: unknown, theirs: unknown, ours: unknown): unknown {
  if (areAlike(base, theirs)) return ours;
  const ownList = ours ?? [];
  if (isListOfThings(base) && isListOfThings(theirs) && isListOfThings(ownList))
    return mergeLists(base, theirs, ownList);
  if (!isItem(base) || !isItem(theirs)) return theirs;
  const own = isItem(ours) ? ours : {};
  const differs = (key: string): boolean => !areAlike(base[key], theirs[key]);
  const isRetimed = TIMING.some(differs) || ('kit' in own && differs('offset'));
  const taken = [
    ...TOGETHER.filter((keys) => keys.some(differs)).flat(),
    ...(isRetimed ? [...TIMING, ...AFTER_TIMING] : []),
  ];
  const entries = Object.keys({ ...own, ...theirs }).map((key) => [
    key,
    taken.includes(key) ? theirs[key] : merge(base[key], theirs[key], own[key]),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
