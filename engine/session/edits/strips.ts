// Edits that add, remove and reorder tracks, buses and VCAs.
import { everyEffect } from '../../effects/nesting.ts';
import * as z from 'zod/mini';
import { WavedeskError } from '../../errors.ts';
import { defaultFader, defaultStrip, defaultTrack, merged } from '../defaults.ts';
import { folderFinder, hasFolders } from '../folders.ts';
import { noteClips } from '../notes/schema.ts';
import { makeNoteParts } from '../notes/track.ts';
import { sendParam } from '../params.ts';
import { makeChain } from '../effect-slots.ts';
import { clipIdSequence, inOrderOfStart, makeClip } from '../parts.ts';
import {
  TRACK_COLORS,
  colorOf,
  faderById,
  fadersOf,
  isTrack,
  isStrip,
  stripById,
  stripsOf,
  trackById,
  unusedName,
} from '../queries.ts';
import * as part from '../schema.ts';
import { id, ids, index, name } from '../schema.ts';
import { MASTER_ID, USUAL_LAYOUT, type Fader, type Session, type Strip, type Track } from '../types.ts';
import { fields } from '../validation.ts';
import { forgetInChecks } from './checks.ts';
import { defineEdit } from './define.ts';
import { fitAmongNeighbours, renest } from './nesting.ts';
import { count, nameOf } from './words.ts';

/** An id, a name and a colour that set a new strip apart from the others. */
export function identityFor(session: Session, wantedName: string): Pick<Fader, 'id' | 'name' | 'color'> {
  const faders = fadersOf(session);
  const names = new Set(faders.map(({ name }) => name));
  const ids = new Set(faders.map(({ id }) => id));
  const name = unusedName(wantedName.slice(0, 248), (candidate) => names.has(candidate));
  const colors = faders.flatMap((fader) => (fader.id === MASTER_ID ? [] : colorOf(session, fader)));
  const uses = TRACK_COLORS.map((color) => colors.filter((other) => other === color).length);
  return {
    id: unusedName(name, (id) => ids.has(id)),
    name,
    color: TRACK_COLORS[uses.indexOf(Math.min(...uses))],
  };
}

/** Drops the automation, the modulation, the ranges and the MIDI bindings of parameters that no longer exist. */
export function forgetParams(draft: Session, fader: Fader, isGone: (param: string) => boolean): void {
  fader.automation = fader.automation.filter(({ param }) => !isGone(param));
  for (const modulator of isStrip(fader) ? fader.modulators : [])
    if (modulator.targets.some(({ param }) => isGone(param)))
      modulator.targets = modulator.targets.filter(({ param }) => !isGone(param));
  if (isStrip(fader) && fader.variedRanges.length > 0)
    fader.variedRanges = fader.variedRanges.filter(({ param }) => !isGone(param));
  draft.midi = draft.midi.filter(({ strip, param }) => strip !== fader.id || !isGone(param));
}

/** The channels of a new bus that is put in the way to a strip, so that nothing sounds different. */
export function shapeOfBusInto(destination: Strip | undefined): Pick<Strip, 'channels' | 'layout'> {
  const { channels = null, layout = null } = destination ?? {};
  return { channels, layout: layout ?? ((channels ?? 2) > 2 ? null : USUAL_LAYOUT) };
}

export const stripEdits = {
  /** A name that is taken gets a number. Unless `folder` is given, a track that is put among a folder's joins it. */
  addTrack: defineEdit({
    fields: fields(
      { name },
      {
        index,
        folder: z.nullable(id),
        settings: fields({}, part.trackSettings),
        clips: part.clips,
        effects: part.effects,
        instrument: part.instrument,
        noteClips,
      },
    ),
    label: (edit) => `Add track ${edit.name}`,
    apply(
      draft,
      { name, index = draft.tracks.length, folder, settings, clips = [], effects = [], ...notes },
      base,
    ) {
      const identity = identityFor(base, name);
      const nextId = clipIdSequence(base.tracks);
      draft.tracks.splice(index, 0, {
        ...merged<Track>(
          { ...defaultTrack(identity.id, identity.name), color: identity.color, layout: USUAL_LAYOUT },
          settings,
        ),
        clips: inOrderOfStart(clips.map((clip) => makeClip(clip, nextId()))),
        effects: makeChain(effects),
        ...makeNoteParts(notes, nextId),
      });
      if (!hasFolders(base) && !folder) return;
      const track = trackById(draft, identity.id);
      if (folder === undefined) fitAmongNeighbours(draft, track);
      else renest(draft, () => (track.folder = folder));
    },
    example: (draw) => ({
      name: draw.pick(['Voice', 'master', 'a.b', 'Бас']),
      clips: [draw.newClip(), draw.newClip()],
      index: draw.upTo(3),
    }),
  }),

  /** `members` are routed into the new bus. If they all went to one place, it goes there, so they sound the same. */
  addBus: defineEdit({
    fields: fields({ name }, { members: ids, effects: part.effects }),
    label: (edit) => `Add bus ${edit.name}`,
    apply(draft, { name, members = [], effects = [] }, base) {
      const identity = identityFor(base, name);
      const outputs = new Set(members.map((member) => stripById(base, member).output));
      const [output] = outputs.size === 1 ? outputs : [MASTER_ID];
      for (const member of members) stripById(draft, member).output = identity.id;
      draft.buses.push({
        ...defaultStrip(identity.id, identity.name),
        color: identity.color,
        output,
        ...shapeOfBusInto(output === null || members.length === 0 ? undefined : stripById(base, output)),
        effects: makeChain(effects),
      });
    },
    example: (draw) => ({ name: 'Bus', members: draw.some(draw.session.tracks) }),
  }),

  addVca: defineEdit({
    fields: fields({ name }, { members: ids }),
    label: (edit) => `Add VCA ${edit.name}`,
    apply(draft, { name, members = [] }, base) {
      const identity = identityFor(base, name);
      for (const member of members) stripById(draft, member).vca = identity.id;
      draft.vcas.push({ ...defaultFader(identity.id, identity.name), color: identity.color });
    },
    example: (draw) => ({ name: 'VCA', members: [draw.strip().id] }),
  }),

  removeStrips: defineEdit({
    fields: fields({ strips: ids }),
    label: ({ strips }, session) =>
      `Remove ${strips.length === 1 ? nameOf(session, strips[0]) : count(strips, 'track')}`,
    apply(draft, { strips }, base) {
      const gone = new Set<string | null>(strips.map((id) => faderById(base, id).id));
      if (gone.has(MASTER_ID)) throw new WavedeskError('The master cannot be removed.');
      const foldersAround = folderFinder(base);
      // What a removed folder held stays, in the folder around that one.
      for (const fader of fadersOf(draft))
        if (gone.has(fader.folder))
          fader.folder = foldersAround(fader).find(({ id }) => !gone.has(id))?.id ?? null;
      draft.tracks = draft.tracks.filter(({ id }) => !gone.has(id));
      draft.buses = draft.buses.filter(({ id }) => !gone.has(id));
      draft.vcas = draft.vcas.filter(({ id }) => !gone.has(id));
      draft.midi = draft.midi.filter(({ strip }) => !gone.has(strip));
      forgetInChecks(draft, gone);
      for (const job of draft.exports) {
        if (Array.isArray(job.stems)) job.stems = job.stems.filter((id) => !gone.has(id));
        if (job.tracks) job.tracks = job.tracks.filter((id) => !gone.has(id));
      }
      for (const strip of stripsOf(draft)) {
        // What fed a removed bus goes where the bus went.
        while (strip.output !== null && gone.has(strip.output))
          strip.output = stripById(base, strip.output).output;
        if (gone.has(strip.vca)) strip.vca = null;
        for (const effect of everyEffect(strip.effects))
          if (gone.has(effect.sidechain)) effect.sidechain = null;
        // A follower that turned to its own strip would do something quite else, so it is switched off.
        for (const modulator of strip.modulators)
          if (gone.has(modulator.sidechain)) Object.assign(modulator, { sidechain: null, bypass: true });
        const deadSends = strip.sends.filter(({ to }) => gone.has(to)).map(({ to }) => sendParam(to));
        if (deadSends.length === 0) continue;
        strip.sends = strip.sends.filter(({ to }) => !gone.has(to));
        forgetParams(draft, strip, (param) => deadSends.includes(param));
      }
    },
    example: (draw) => ({ strips: [draw.pick(fadersOf(draw.session)).id] }),
  }),

  /** `index` is its place among its own kind afterwards. */
  moveStrip: defineEdit({
    fields: fields({ strip: id, index }),
    label: ({ strip }, session) => `Reorder ${nameOf(session, strip)}`,
    apply(draft, { strip, index }, base) {
      const lists: Fader[][] = [draft.tracks, draft.buses, draft.vcas];
      const fader = faderById(draft, strip);
      const list = lists.find((faders) => faders.includes(fader));
      if (!list) throw new WavedeskError('The master cannot be moved.');
      list.splice(index, 0, ...list.splice(list.indexOf(fader), 1));
      if (isTrack(fader) && hasFolders(base)) fitAmongNeighbours(draft, fader);
    },
    example: (draw) => ({ strip: draw.strip().id, index: draw.upTo(4) }),
  }),

  duplicateTrack: defineEdit({
    fields: fields({ track: id }),
    label: ({ track }, session) => `Duplicate ${nameOf(session, track)}`,
    apply(draft, edit, base) {
      const track = trackById(base, edit.track);
      const nextId = clipIdSequence(base.tracks);
      draft.tracks.splice(base.tracks.indexOf(track) + 1, 0, {
        ...track,
        ...identityFor(base, track.name),
        color: colorOf(base, track),
        armed: false,
        clips: track.clips.map((clip) => ({ ...clip, id: nextId() })),
        takes: track.takes.map((take) => ({ ...take, id: nextId() })),
        noteClips: track.noteClips.map((clip) => ({ ...clip, id: nextId() })),
        noteTakes: track.noteTakes.map((take) => ({ ...take, id: nextId() })),
      });
    },
    example: (draw) => ({ track: draw.track().id }),
  }),
};
