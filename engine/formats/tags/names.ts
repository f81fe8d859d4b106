import type { Tags } from '../types.ts';

/** What one kind of file calls each tag. */
export type TagKeys = Readonly<Record<string, string>>;

/** Collects tags under our names, in lower case. Empty values are dropped, and repeated ones joined. */
export function tagsFrom(entries: Iterable<readonly [key: string, value: string]>, keys: TagKeys = {}): Tags {
  const names = new Map(Object.entries(keys).map(([name, key]) => [key.toLowerCase(), name]));
  const values = new Map<string, Set<string>>();
  for (const [key, value] of entries) {
    const name = names.get(key.toLowerCase()) ?? key.toLowerCase();
    if (value !== '') values.set(name, (values.get(name) ?? new Set<string>()).add(value));
  }
  return Object.fromEntries([...values].map(([name, texts]) => [name, [...texts].join('; ')]));
}

/** The tags that a kind of file has a key for, under those keys. */
export function keyedTags(tags: Tags, keys: TagKeys): [key: string, value: string][] {
  return Object.entries(keys).flatMap(([name, key]) =>
    tags[name] ? [[key, tags[name]] as [string, string]] : [],
  );
}

/** All tags, for a kind of file that takes any key. */
export function renamedTags(tags: Tags, keys: TagKeys): [key: string, value: string][] {
  const renamed = new Map(Object.entries(keys));
  return Object.entries(tags).map(([name, value]) => [renamed.get(name) ?? name, value]);
}
