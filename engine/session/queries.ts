import { everyEffect } from '../effects/nesting.ts';
import { WavedeskError } from '../errors.ts';
import { allClipsOf } from './notes/placed.ts';
import type { Clip, EffectSlot, Fader, Session, Strip, Track } from './types.ts';

/** Hues that stay apart from each other, and show on dark and light surfaces. */
export const TRACK_COLORS: readonly string[] = [
  '#e8806b',
  '#e3b053',
  '#7fc572',
  '#4fc4b8',
  '#5fa9ee',
  '#a08cf0',
  '#e282c1',
  '#b9c25a',
  '#8fa3bd',
  '#d99a6c',
];

/** Tracks, then buses, then the master: the order of the mixer and of the meters. */
export function stripsOf(session: Session): Strip[] {
  return [...session.tracks, ...session.buses, session.master];
}

export function fadersOf(session: Session): Fader[] {
  return [...stripsOf(session), ...session.vcas];
}

export function isStrip(fader: Fader): fader is Strip {
  return 'effects' in fader;
}

export function isTrack(fader: Fader): fader is Track {
  return 'clips' in fader;
}

export function findStrip(session: Session, id: string): Strip | undefined {
  return stripsOf(session).find((strip) => strip.id === id);
}

export function findFader(session: Session, id: string): Fader | undefined {
  return fadersOf(session).find((fader) => fader.id === id);
}

/** The item with this id, or an error that says what kind of thing is missing. */
export function byId<Item extends { id: string }>(items: readonly Item[], id: string, kind: string): Item {
  const item = items.find((candidate) => candidate.id === id);
  if (!item) throw new WavedeskError(`There is no ${kind} "${id}".`);
  return item;
}

export const trackById = (session: Session, id: string): Track => byId(session.tracks, id, 'track');
export const stripById = (session: Session, id: string): Strip => byId(stripsOf(session), id, 'track or bus');
export const faderById = (session: Session, id: string): Fader =>
  byId(fadersOf(session), id, 'track, bus or VCA');

/** A strip's chain, after its instrument if it has one. */
export function chainOf(strip: Strip): EffectSlot[] {
  return isTrack(strip) && strip.instrument ? [strip.instrument, ...strip.effects] : strip.effects;
}

export const effectById = (strip: Strip, id: string): EffectSlot =>
  byId(everyEffect(strip.effects), id, 'effect');
/** An effect, or with INSTRUMENT_ID the instrument. */
export const findSlot = (strip: Strip | undefined, id: string | null): EffectSlot | undefined =>
  everyEffect(strip ? chainOf(strip) : []).find((slot) => slot.id === id);

export interface PlacedClip {
  readonly track: Track;
  readonly trackIndex: number;
  readonly clip: Clip;
}

/** The clips with these ids, in the order of tracks and then of time. Unknown ids are passed over. */
export function findClips(session: Session, ids: Iterable<string>): PlacedClip[] {
  const wanted = new Set(ids);
  return session.tracks.flatMap((track, trackIndex) =>
    track.clips.filter((clip) => wanted.has(clip.id)).map((clip) => ({ track, trackIndex, clip })),
  );
}

/** The end of the last clip. */
export function endFrameOf(session: Session): number {
  let end = 0;
  for (const track of session.tracks)
    for (const clip of allClipsOf(session, track)) end = Math.max(end, clip.start + clip.length);
  return end;
}

export function colorOf(session: Session, fader: Fader): string {
  return (
    fader.color ??
    TRACK_COLORS[
      Math.max(
        0,
        fadersOf(session).findIndex(({ id }) => id === fader.id),
      ) % TRACK_COLORS.length
    ]
  );
}

/** `wanted`, or the first of `wanted 2`, `wanted 3` … that is not taken. */
export function unusedName(wanted: string, isTaken: (name: string) => boolean, separator = ' '): string {
  if (!isTaken(wanted)) return wanted;
  const [, stem, digits] = new RegExp(`^(.*?)(?:${separator}(\\d{1,6}))?$`, 's').exec(wanted) ?? [];
  let number = Number(digits ?? 1) + 1;
  while (isTaken(`${stem}${separator}${number}`)) number++;
  return `${stem}${separator}${number}`;
}
