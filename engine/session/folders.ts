// A folder is a bus or a VCA that other strips name as their `folder`. It stands where its first track does.
import { WavedeskError } from '../errors.ts';
import { isStrip } from './queries.ts';
import { MASTER_ID, type Fader, type Session, type Strip, type Track } from './types.ts';

/** A track, bus or VCA in the order of the screen. */
export interface OutlineEntry {
  readonly fader: Fader;
  /** The folders around it, the innermost first. */
  readonly folders: readonly Fader[];
  readonly isFolder: boolean;
  /** Itself if it is a track, or else all that lie in it, however deep. */
  readonly tracks: readonly Track[];
}

const nestable = ({ tracks, buses, vcas }: Session): Fader[] => [...tracks, ...buses, ...vcas];

export const hasFolders = (session: Session): boolean => nestable(session).some(({ folder }) => folder);

export const isFolder = (session: Session, id: string): boolean =>
  nestable(session).some(({ folder }) => folder === id);

/** Whether a VCA, or a folder with no bus, does anything to the sound. */
export const isInUse = ({ gainDb, mute, solo, automation }: Fader): boolean =>
  gainDb !== 0 || mute || solo || automation.length > 0;

/** Gives the folders around anything, the innermost first. */
export function folderFinder({ buses, vcas }: Session): (item: Pick<Fader, 'folder'>) => Fader[] {
  const holders = new Map<string | null, Fader>([...buses, ...vcas].map((fader) => [fader.id, fader]));
  return ({ folder }) => {
    const around = new Set<Fader>();
    for (let next = holders.get(folder); next && !around.has(next); next = holders.get(next.folder))
      around.add(next);
    return [...around];
  };
}

/** Where a strip within these folders goes, unless it is routed by hand: to the nearest that is a bus. */
export const usualOutputIn = (folders: readonly Fader[]): string => folders.find(isStrip)?.id ?? MASTER_ID;

/**
 * Gives the faders that set a strip's level, and those that can mute it, its own first. A folder's mute reaches all that
 * is in it, sends too. A folder with no bus works as a VCA, except on what has already been summed within it.
 */
export function fadersOver(session: Session): (strip: Strip) => Record<'levels' | 'mutes', Fader[]> {
  const foldersAround = folderFinder(session);
  return (strip) => {
    const own = [strip, ...session.vcas.filter(({ id }) => id === strip.vca)];
    const folders = foldersAround(strip).filter((folder) => !own.includes(folder));
    const summedAt = folders.findIndex(({ id }) => id === strip.output);
    const unsummed = summedAt < 0 ? folders : folders.slice(0, summedAt);
    return {
      levels: [...own, ...unsummed.filter((folder) => !isStrip(folder))],
      mutes: [...own, ...folders],
    };
  };
}

/** Each folder above what it holds. Buses and VCAs with no track in them come last, in their folder or in the whole. */
export function outlineOf(session: Session): OutlineEntry[] {
  const foldersAround = folderFinder(session);
  const contents = new Map<string | null, Set<Fader>>();
  for (const fader of nestable(session))
    for (const item of [fader, ...foldersAround(fader)])
      contents.set(item.folder, (contents.get(item.folder) ?? new Set()).add(item));
  const ownTracks = new Map<Fader, Track[]>(session.tracks.map((track) => [track, [track]]));
  const entries: OutlineEntry[] = [];
  const list = (fader: Fader, folders: readonly Fader[]): Track[] => {
    const tracks = ownTracks.get(fader) ?? [];
    entries.push({ fader, folders, isFolder: contents.has(fader.id), tracks });
    for (const item of contents.get(fader.id) ?? []) tracks.push(...list(item, [fader, ...folders]));
    return tracks;
  };
  for (const fader of contents.get(null) ?? []) list(fader, []);
  return entries;
}

/** Without what a folded folder hides. */
export const shownOutlineOf = (session: Session): OutlineEntry[] =>
  outlineOf(session).filter(({ folders }) => !folders.some(({ folded }) => folded));

function checkFolders(session: Session): void {
  const foldersAround = folderFinder(session);
  for (const kind of ['tracks', 'buses', 'vcas'] as const) {
    session[kind].forEach((fader, index) => {
      const folders = foldersAround(fader);
      if (fader.folder !== null && folders.length === 0)
        throw new WavedeskError(
          `${kind}[${index}].folder must be the id of a bus or a VCA, not "${fader.folder}".`,
        );
      if (folders.includes(fader)) throw new WavedeskError(`The folder ${fader.name} cannot lie in itself.`);
    });
  }
}

/** Checks the folders, and puts the tracks of each side by side, as the screen has them. */
export function inFolderOrder(session: Session): Session {
  if (!hasFolders(session)) return session;
  checkFolders(session);
  const tracks = outlineOf(session).flatMap((entry) => (entry.folders.length === 0 ? entry.tracks : []));
  return tracks.every((track, index) => track === session.tracks[index]) ? session : { ...session, tracks };
}
