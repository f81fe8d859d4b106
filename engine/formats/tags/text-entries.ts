// For containers that have only named texts. One loop and the time reference travel under the names that are usual.
import type { AudioMetadata } from '../types.ts';
import { renamedTags, tagsFrom, type TagKeys } from './names.ts';

export type TextEntry = readonly [key: string, value: string];

export function textEntries(
  { tags, loops, timeReferenceFrames }: AudioMetadata,
  keys: TagKeys = {},
): TextEntry[] {
  const entries: TextEntry[] = renamedTags(tags, keys);
  for (const { startFrame, endFrame } of loops.slice(0, 1))
    entries.push(['loopstart', `${startFrame}`], ['looplength', `${endFrame - startFrame}`]);
  if (timeReferenceFrames !== undefined) entries.push(['time_reference', `${timeReferenceFrames}`]);
  return entries;
}

export function fromTextEntries(
  entries: Iterable<TextEntry>,
  keys: TagKeys = {},
): Pick<AudioMetadata, 'tags' | 'loops' | 'timeReferenceFrames'> {
  const tags = new Map(Object.entries(tagsFrom(entries, keys)));
  /** Takes these out of the tags if all are whole numbers. */
  const take = (...names: string[]): number[] => {
    const values = names.map((name) => tags.get(name) ?? '');
    if (!values.every((value) => /^\d{1,15}$/.test(value))) return [];
    for (const name of names) tags.delete(name);
    return values.map(Number);
  };
  const [startFrame, loopFrames] = take('loopstart', 'looplength');
  const [timeReferenceFrames] = take('time_reference');
  return {
    tags: Object.fromEntries(tags),
    loops: loopFrames ? [{ startFrame, endFrame: startFrame + loopFrames }] : [],
    timeReferenceFrames,
  };
}
