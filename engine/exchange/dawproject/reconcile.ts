// Brings our own copy of a session up to date with what another program has changed in the standard elements.
import { everyEffect, mapEffects } from '../../effects/nesting.ts';
import { withCrossfades } from '../../session/fades.ts';
import type { NewEffect } from '../../session/edits/types.ts';
import { effectParam, sendParam } from '../../session/params.ts';
import type { SessionFile } from '../../session/schema.ts';
import { withSuppliers } from '../../session/routing.ts';
import { sessionToJson } from '../../session/serialise.ts';
import type { Fader, Session, Strip, Track } from '../../session/types.ts';
import type { Report } from '../report.ts';
import { areAlike } from './alike.ts';
import { merge } from './merge.ts';

type BusFile = NonNullable<SessionFile['buses']>[number];
type TrackFile = NonNullable<SessionFile['tracks']>[number];

function fadersById({
  tracks = [],
  buses = [],
  vcas = [],
  master,
}: SessionFile): Map<string | undefined, TrackFile> {
  return new Map(
    [...tracks, ...buses, ...vcas, { name: '', ...master, id: 'master' }].map((fader) => [fader.id, fader]),
  );
}

/** Takes away the keys, VCAs, sends and lanes that lead to something which is no longer there. */
export function withoutLooseEnds(file: SessionFile, report: Report): SessionFile {
  const faders = fadersById(file);
  const buses = new Set(file.buses?.map(({ id }) => id));
  const tidy = <Strip extends Partial<BusFile>>(strip: Strip): Strip => {
    const kept = (id: string | null | undefined): string | null | undefined => {
      if (!id || faders.has(id)) return id;
      report.add('A sidechain or a VCA is no longer there', strip.name ?? 'Master');
      return null;
    };
    const sends = strip.sends?.filter(({ to }) => buses.has(to));
    const hasTarget = (param: string): boolean | undefined =>
      param.startsWith('sends.')
        ? sends?.some(({ to }) => param === sendParam(to))
        : !param.startsWith('effects.') ||
          everyEffect(strip.effects ?? []).some(({ id = '' }) => param.startsWith(effectParam(id, '')));
    return {
      ...strip,
      ...(sends && { sends }),
      vca: kept(strip.vca),
      effects:
        strip.effects &&
        mapEffects(strip.effects, (effect: NewEffect) => ({ ...effect, sidechain: kept(effect.sidechain) })),
      modulators: strip.modulators?.map(({ sidechain, bypass, targets, ...modulator }) => {
        const followed = kept(sidechain);
        return {
          ...modulator,
          sidechain: followed,
          bypass: followed === sidechain ? bypass : true,
          targets: targets?.filter(({ param }) => hasTarget(param)),
        };
      }),
      variedRanges: strip.variedRanges?.filter(({ param }) => hasTarget(param)),
      automation: strip.automation?.filter(({ param }) => hasTarget(param)),
    };
  };
  const holders = new Set([...(file.buses ?? []), ...(file.vcas ?? [])].map(({ id }) => id));
  const held = <Item extends Pick<BusFile, 'folder'>>(item: Item): Item =>
    item.folder && !holders.has(item.folder) ? { ...item, folder: null } : item;
  return {
    ...file,
    tracks: file.tracks?.map(tidy).map(held),
    buses: file.buses?.map(tidy).map(held),
    vcas: file.vcas?.map(held),
    master: file.master && tidy(file.master),
  };
}

/** `base` is what the standard elements said as we wrote them, and `theirs` what they say now. */
export function reconcile(
  base: SessionFile,
  theirs: SessionFile,
  ours: Session,
  report: Report,
): SessionFile {
  const [before, after] = [base, theirs].map(fadersById);
  const hasChanged = ({ id }: Fader, field: keyof TrackFile): boolean =>
    !areAlike(before.get(id)?.[field], after.get(id)?.[field]);

  // Some of our settings would hide their changes, and give way.
  const heedingLanes = <Kind extends Fader>(fader: Kind): Kind =>
    fader.automationMode === 'off' && hasChanged(fader, 'automation')
      ? { ...fader, automationMode: 'read', automation: [] }
      : fader;
  const heedingClips = (track: Track): Track => {
    const isStale =
      track.frozen !== null &&
      (['clips', 'noteClips', 'effects', 'automation'] as const).some((field) => hasChanged(track, field));
    if (isStale && after.has(track.id))
      report.add('A frozen track was changed, so it plays live again', track.name);
    const clips = hasChanged(track, 'clips')
      ? withCrossfades(track.clips).map((clip) => ({ ...clip, crossfade: false }))
      : track.clips;
    return { ...track, clips, frozen: isStale ? null : track.frozen };
  };
  const heedingInputs = (bus: Strip): Strip => {
    const hasOtherInput = (id: string): boolean => !areAlike(before.get(id), after.get(id));
    if (bus.frozen === null || ![...withSuppliers(ours, [bus.id])].some(hasOtherInput)) return bus;
    report.add('What feeds a frozen bus was changed, so it plays live again', bus.name);
    return { ...bus, frozen: null };
  };
  const yielding = sessionToJson({
    ...ours,
    tracks: ours.tracks.map(heedingLanes).map(heedingClips),
    buses: ours.buses.map(heedingLanes).map(heedingInputs),
    vcas: ours.vcas.map(heedingLanes),
    master: heedingInputs(heedingLanes(ours.master)),
  });
  // The instrument that the reader gives notes only stands in for ours.
  const played = new Set(ours.tracks.flatMap(({ id, instrument }) => (instrument ? id : [])));
  const [was, now] = [base, theirs].map((file) => ({
    ...file,
    tracks: file.tracks?.map((track) =>
      played.has(track.id ?? '') && !track.instrument?.plugin ? { ...track, instrument: undefined } : track,
    ),
  }));
  return withoutLooseEnds(merge(was, now, yielding) as SessionFile, report);
}
