import type { ImportOptions } from '../../engine/offline/types.ts';
import { unusedName } from '../../engine/session/queries.ts';
import { choosePaths } from '../dialogs/choose-paths.ts';
import { folderOf, packageKindOf } from '../dialogs/paths.ts';
import { listingOf } from '../dialogs/save-target.ts';
import { desktop } from '../host/connection.ts';
import { host } from '../host/host.svelte.ts';
import { carry } from './exchange.ts';
import { importFiles, upload } from './import-audio.ts';

export const ARCHIVE_EXTENSION = '.tar.bz2';

/** A browser cannot open a file manager, so it says where the file is. */
export function reveal(path: string): void {
  if (desktop) desktop.reveal(path);
  else host.notify({ level: 'info', text: `It is at ${path}` });
}

/** Beside the open session if it has a place of its own, and otherwise in the home folder. */
export function suggestedPath(name: string): string {
  const { document } = host.state;
  const { homeFolder, pathSeparator } = host.facts;
  const isPlaced = document && !document.isUntitled;
  const folder = isPlaced ? document.folder.slice(0, document.folder.lastIndexOf(pathSeparator)) : homeFolder;
  return folder + pathSeparator + name;
}

/** The same, numbered if that name is taken. */
export async function freePath(name: string): Promise<string> {
  const taken = (await listingOf(folderOf(suggestedPath(name))))?.entries ?? [];
  const isTaken = (wanted: string): boolean =>
    taken.some((entry) => entry.name.toLowerCase() === wanted.toLowerCase());
  return suggestedPath(unusedName(name, isTaken));
}

export async function unpack(archive: string): Promise<void> {
  const name = archive.replace(/^.*[\\/]/s, '').replace(/\.(tar\.bz2|\w+)$/i, '');
  const [folder] = await choosePaths({
    kind: 'save',
    title: 'Unpack into a new folder',
    defaultPath: await freePath(name),
  });
  // The chooser has asked about replacing.
  if (folder) await carry('unpackSession', { archive, folder, replace: true });
}

async function* partsOf(file: File): AsyncGenerator<Uint8Array> {
  const reader = file.stream().getReader();
  for (let part; !(part = await reader.read()).done;) yield part.value;
}

/** A browser hides where a file is, so the host gets a copy. */
export async function pathOf(file: File): Promise<string> {
  return desktop ? desktop.pathOfFile(file) : upload(file.name, partsOf(file));
}

export const carriesFiles = (event: DragEvent): boolean =>
  event.dataTransfer?.types.includes('Files') ?? false;

/** Opens a dropped session or archive, and imports anything else. */
export async function receiveDrop(
  { dataTransfer }: DragEvent,
  place: Pick<ImportOptions, 'at' | 'track'> = {},
): Promise<unknown> {
  const dropped = [...(dataTransfer?.files ?? [])];
  if (dropped.length === 0) return;
  const [first] = dropped;
  if (first.name === 'session.json' || dataTransfer?.items[0]?.webkitGetAsEntry()?.isDirectory) {
    if (desktop) return host.send('openSession', { path: desktop.pathOfFile(first) });
    return host.notify({
      level: 'info',
      text: 'A browser cannot open a dropped session or folder. Use File, Open.',
    });
  }
  if (!desktop && /\.rpp$/i.test(first.name))
    return host.notify({
      level: 'info',
      text: 'A browser hides the audio beside a dropped REAPER project. Open it from the File menu.',
    });
  const files: string[] = [];
  for (const file of dropped) files.push(await pathOf(file));
  if (packageKindOf(first.name) !== null) return unpack(files[0]);
  return importFiles({ files, ...place });
}
