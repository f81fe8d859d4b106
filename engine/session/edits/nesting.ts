// What the edits that move strips among folders share.
import { folderFinder, hasFolders, inFolderOrder, isFolder, isInUse, usualOutputIn } from '../folders.ts';
import { fadersOf, isStrip, stripsOf } from '../queries.ts';
import type { Fader, Session, Track } from '../types.ts';

/** The innermost folder that holds all of these. */
export function commonFolder(session: Session, items: readonly (Fader | undefined)[]): string | null {
  const foldersAround = folderFinder(session);
  const [first = [], ...others] = items.map((item) => (item ? foldersAround(item) : []));
  return first.find((folder) => others.every((folders) => folders.includes(folder)))?.id ?? null;
}

/** Changes the nesting. Each strip that went to its folder's bus, or to the master from none, goes on doing so. */
export function renest(draft: Session, change: () => void): void {
  const usualOutputs = (): Map<string, string> => {
    const foldersAround = folderFinder(draft);
    return new Map(fadersOf(draft).map((fader) => [fader.id, usualOutputIn(foldersAround(fader))]));
  };
  const before = usualOutputs();
  change();
  const after = usualOutputs();
  for (const strip of fadersOf(draft).filter(isStrip))
    if (strip.output === before.get(strip.id)) strip.output = after.get(strip.id) ?? strip.output;
}

/** A track that has been put among the tracks of a folder joins it, and one that has been put away from its own leaves. */
export function fitAmongNeighbours(draft: Session, track: Track): void {
  const index = draft.tracks.indexOf(track);
  const neighbours = [draft.tracks[index - 1], draft.tracks[index + 1]] as (Track | undefined)[];
  const between = commonFolder(draft, neighbours);
  const isAtHome = neighbours.some((other) => commonFolder(draft, [other, track]) === track.folder);
  const isInBetween = between === null || commonFolder(draft, [...neighbours, track]) === between;
  if (!isAtHome || !isInBetween) renest(draft, () => (track.folder = between));
}

/** After any edit: the tracks are in the folders' order, and a folder that was nothing else goes with its last member. */
export function settleFolders(before: Session, after: Session): Session {
  if (!hasFolders(before)) return inFolderOrder(after);
  const isLeftOver = (vca: Fader): boolean =>
    isFolder(before, vca.id) &&
    !isFolder(after, vca.id) &&
    !isInUse(vca) &&
    !stripsOf(after).some((strip) => strip.vca === vca.id) &&
    !after.midi.some(({ strip }) => strip === vca.id);
  const vcas = after.vcas.filter((vca) => !isLeftOver(vca));
  return vcas.length === after.vcas.length ? inFolderOrder(after) : settleFolders(after, { ...after, vcas });
}
