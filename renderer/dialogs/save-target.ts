// What the two fields of a save dialog come to, however they were filled in.
import type { FolderListing } from '../../main/host/api.ts';
import { host } from '../host/host.svelte.ts';
import { baseName, folderOf, isAbsolute, joinPath } from './paths.ts';

type Entry = FolderListing['entries'][number];

export function withHome(typed: string): string {
  return typed.trim().replace(/^~(?=$|[\\/])/, () => host.facts.homeFolder);
}

/** Null if there is no such folder. */
export function listingOf(path: string): Promise<FolderListing | null> {
  return host.request('listFolder', { path, allFiles: true }).catch(() => null);
}

export async function entryAt(path: string): Promise<Entry | undefined> {
  return (await listingOf(folderOf(path)))?.entries.find(({ name }) => name === baseName(path));
}

/** A typed path, which may start from the folder that is shown. */
export function fullPath(typed: string, shownFolder: string): string {
  const path = withHome(typed).replace(/(?<=[^:\\/])[\\/]+$/, '');
  return isAbsolute(path) ? path : joinPath(shownFolder, path);
}

export interface SaveFields {
  readonly shownFolder: string;
  readonly address: string;
  readonly name: string;
  /** False while the name is still the one that was suggested. */
  readonly isNameTyped: boolean;
}

/** The path to save to. Throws what is wrong with the fields. */
export async function saveTarget({ shownFolder, address, name, isNameTyped }: SaveFields): Promise<string> {
  const folder = fullPath(address, shownFolder);
  const isPlainFolder = async (): Promise<boolean> =>
    (await listingOf(folder)) !== null && (await entryAt(folder))?.kind !== 'session';
  // People type the whole path into the first field as often as they type a folder.
  const isWholePath = !isNameTyped && folder !== shownFolder && !(await isPlainFolder());
  const path = isWholePath ? folder : fullPath(name, folder);
  if (await listingOf(folderOf(path))) return path;
  const isNameAtFault = !isWholePath && !isAbsolute(withHome(name)) && (await listingOf(folder)) !== null;
  throw new Error(
    isNameAtFault
      ? `A name cannot contain “${name.includes('/') ? '/' : '\\'}”. Try “${name.trim().replace(/[\\/]/g, '-')}”.`
      : `There is no folder ${folderOf(path)}`,
  );
}
