// Edits that make folders, fill them, fold them and give them a bus.
import * as z from 'zod/mini';
import { keysOf } from '../../effects/nesting.ts';
import { WavedeskError } from '../../errors.ts';
import { summingChannels } from '../channels.ts';
import { defaultFader, defaultStrip } from '../defaults.ts';
import { folderFinder, isFolder, outlineOf, usualOutputIn } from '../folders.ts';
import { byId, findStrip, isStrip, stripById, stripsOf, trackById } from '../queries.ts';
import { id, ids, name } from '../schema.ts';
import type { Fader, Session, Strip } from '../types.ts';
import { fields, flag } from '../validation.ts';
import { defineEdit, type Draw } from './define.ts';
import { commonFolder, renest } from './nesting.ts';
import { identityFor, shapeOfBusInto } from './strips.ts';
import { count, nameOf } from './words.ts';

const holderById = ({ buses, vcas }: Session, folder: string): Fader =>
  byId([...buses, ...vcas], folder, 'folder');

/** Those of these tracks, buses and VCAs that lie in none of the others. */
function outermost(session: Session, members: readonly string[]): Fader[] {
  const foldersAround = folderFinder(session);
  const all = [...session.tracks, ...session.buses, ...session.vcas];
  return members
    .map((member) => byId(all, member, 'track, bus or VCA that can lie in a folder, named'))
    .filter((fader) => !foldersAround(fader).some(({ id }) => members.includes(id)));
}

/** The mix sounds as it did: if all in the folder went to one place, the bus goes there. */
function giveBus(draft: Session, folder: Fader): void {
  const foldersAround = folderFinder(draft);
  const isMember = (strip: Strip): boolean => foldersAround(strip).includes(folder);
  const outsider = stripsOf(draft).find((strip) => strip.vca === folder.id && !isMember(strip));
  if (outsider)
    throw new WavedeskError(`${folder.name} is also the VCA of ${outsider.name}, so it cannot be a bus.`);
  const members = stripsOf(draft).filter(isMember);
  const leaving = members.filter(({ output }) => !members.some(({ id }) => id === output));
  const outputs = new Set(leaving.map(({ output }) => output));
  const [output] = outputs.size === 1 ? outputs : [usualOutputIn(foldersAround(folder))];
  for (const member of members) if (member.vca === folder.id) member.vca = null;
  for (const member of leaving) if (member.output === output) member.output = folder.id;
  draft.vcas = draft.vcas.filter((vca) => vca !== folder);
  draft.buses.push({
    ...defaultStrip(folder.id, folder.name),
    ...folder,
    ...shapeOfBusInto(output === null ? undefined : stripById(draft, output)),
    output,
  });
}

/** What only a bus can have, in words, if this one has any of it. */
function busBelongings(session: Session, bus: Strip): string | undefined {
  const strips = stripsOf(session);
  const foldersAround = folderFinder(session);
  const isFedBy = (strip: Strip): boolean =>
    strip.sends.some(({ to }) => to === bus.id) ||
    (strip.output === bus.id && !foldersAround(strip).includes(bus));
  if (bus.effects.length > 0) return 'effects';
  if (bus.sends.length > 0 || bus.deviceOutputs?.length) return 'sends or device outputs';
  if (bus.pan !== 0 || bus.azimuth !== 0 || bus.width !== 1 || bus.invert) return 'a pan, width or polarity';
  if (bus.automation.some(({ param }) => param !== 'gainDb' && param !== 'mute')) return 'an automated pan';
  if (summingChannels(bus) !== summingChannels(findStrip(session, bus.output ?? '') ?? bus))
    return 'its own number of channels';
  if (bus.vca !== null) return 'a VCA';
  if (strips.some(isFedBy)) return 'inputs from outside the folder';
  if (strips.some(({ effects }) => keysOf(effects).includes(bus.id))) return 'a sidechain that listens to it';
}

function takeBus(draft: Session, bus: Strip, base: Session): void {
  const belongings = busBelongings(base, bus);
  if (belongings) throw new WavedeskError(`${bus.name} has ${belongings}, for which it needs its bus.`);
  const fader = Object.entries(bus).filter(([field]) => field in defaultFader('', ''));
  for (const strip of stripsOf(draft)) if (strip.output === bus.id) strip.output = bus.output;
  draft.buses = draft.buses.filter(({ id }) => id !== bus.id);
  draft.vcas.push(Object.fromEntries(fader) as unknown as Fader);
  draft.midi = draft.midi.filter(
    ({ strip, param }) => strip !== bus.id || param === 'gainDb' || param === 'mute',
  );
  // What spoke through the bus still speaks.
  const members = stripsOf(base).flatMap(({ id, output }) => (output === bus.id ? id : []));
  for (const check of draft.checks)
    if ('tracks' in check && check.tracks?.includes(bus.id))
      check.tracks = [...new Set([...check.tracks.filter((id) => id !== bus.id), ...members])];
  for (const job of draft.exports)
    if (Array.isArray(job.stems)) job.stems = job.stems.filter((stem) => stem !== bus.id);
}

const someFolder = (draw: Draw): string =>
  draw.pick(outlineOf(draw.session).filter((entry) => entry.isFolder)).fader.id;

export const folderEdits = {
  /** The folder stands where the first of `members` did. With `bus`, it sums them. */
  addFolder: defineEdit({
    fields: fields({ name, members: ids.check(z.minLength(1, 'at least one track')) }, { bus: flag }),
    label: (edit) => `Add folder ${edit.name}`,
    apply(draft, { name, members, bus }, base) {
      const identity = identityFor(base, name);
      const folder = commonFolder(base, outermost(base, members));
      const moved = outermost(draft, members);
      draft.vcas.push({ ...defaultFader(identity.id, identity.name), color: identity.color, folder });
      renest(draft, () => moved.forEach((member) => (member.folder = identity.id)));
      if (bus) giveBus(draft, holderById(draft, identity.id));
    },
    example: (draw) => ({ name: 'Folder', members: draw.some(draw.session.tracks), bus: draw.maybe() }),
  }),

  /**
   * Puts tracks and folders into a folder, or with null into none. They stand before the track `before`, or with null
   * after every track. By default they come last in the folder, or beside the one that they leave.
   */
  placeStrips: defineEdit({
    fields: fields({ strips: ids, folder: z.nullable(id) }, { before: z.nullable(id) }),
    label({ strips, folder }, session) {
      const what = strips.length === 1 ? nameOf(session, strips[0]) : count(strips, 'track');
      const [left] = outermost(session, strips).filter((fader) => fader.folder !== folder);
      if (left === undefined) return `Reorder ${what}`;
      return folder === null
        ? `Take ${what} out of ${nameOf(session, left.folder ?? '')}`
        : `Move ${what} into ${nameOf(session, folder)}`;
    },
    apply(draft, { strips, folder, before }, base) {
      if (folder !== null) holderById(base, folder);
      if (folderFinder(base)({ folder }).some(({ id }) => strips.includes(id)))
        throw new WavedeskError('A folder cannot lie in itself.');
      const outline = outlineOf(base);
      const tracksIn = (holders: readonly (string | null)[]): string[] =>
        outline.flatMap(({ fader, tracks }) =>
          holders.includes(fader.id) ? tracks.map(({ id }) => id) : [],
        );
      const order = base.tracks.map(({ id }) => id);
      const moved = new Set(tracksIn(strips));
      const last = tracksIn([folder]).at(-1) ?? [...moved].at(-1) ?? '';
      let place = before === undefined ? order.indexOf(last) + 1 : order.length;
      if (before) place = base.tracks.indexOf(trackById(base, before));
      const staying = (from: number, to?: number): Session['tracks'] =>
        draft.tracks.slice(from, to).filter(({ id }) => !moved.has(id));
      draft.tracks = [
        ...staying(0, place),
        ...draft.tracks.filter(({ id }) => moved.has(id)),
        ...staying(place),
      ];
      const members = outermost(draft, strips);
      renest(draft, () => members.forEach((member) => (member.folder = folder)));
    },
    example: (draw) => ({
      strips: [draw.pick(outlineOf(draw.session)).fader.id],
      folder: draw.maybe() ? someFolder(draw) : null,
      before: draw.pick([undefined, null, draw.track().id]),
    }),
  }),

  foldFolders: defineEdit({
    fields: fields({ folders: ids, folded: flag }),
    label: ({ folders, folded }, session) =>
      `${folded ? 'Fold' : 'Unfold'} ${folders.length === 1 ? nameOf(session, folders[0]) : count(folders, 'folder')}`,
    apply(draft, { folders, folded }) {
      for (const folder of folders) holderById(draft, folder).folded = folded;
    },
    example: (draw) => ({ folders: [someFolder(draw)], folded: draw.maybe() }),
  }),

  /** Taking the bus away is refused while anything but its level and mute depends on it. */
  setFolderBus: defineEdit({
    fields: fields({ folder: id, bus: flag }),
    label: ({ folder, bus }, session) =>
      bus ? `Give ${nameOf(session, folder)} a bus` : `Take the bus from ${nameOf(session, folder)}`,
    apply(draft, { folder, bus }, base) {
      const holder = holderById(base, folder);
      if (!isFolder(base, folder))
        throw new WavedeskError(`${holder.name} is no folder: nothing lies in it.`);
      if (bus && !isStrip(holder)) giveBus(draft, holderById(draft, folder));
      else if (!bus && isStrip(holder)) takeBus(draft, holder, base);
    },
    example: (draw) => ({ folder: someFolder(draw), bus: draw.maybe() }),
  }),
};
