import { WavedeskError } from '../../errors.ts';
import type { AudioMetadata } from '../../formats/types.ts';
import { marksFault } from '../../session/fault-markers.ts';
import { allClipsOf, anyClipName, type AnyClip } from '../../session/notes/placed.ts';
import type { FrameRange, Session, Track } from '../../session/types.ts';
import type { ExportOptions } from '../types.ts';
import { stripsNamed } from './stems.ts';

/** A part of the timeline that becomes a file. */
export interface Span {
  /** The region's or clip's name, or ''. */
  readonly name: string;
  /** From 1: regions in order of time, and clips track by track. */
  readonly number: number;
  /** Present if only this clip is heard. */
  readonly clip?: { readonly track: Track; readonly clip: AnyClip };
  /** An end of Infinity is the end of the last clip. */
  readonly range: FrameRange;
}

export function checkRange({ start, end }: FrameRange): void {
  if (!(Number.isSafeInteger(start) && Number.isSafeInteger(end) && start >= 0 && end > start))
    throw new WavedeskError(
      `A range must start at frame 0 or later and end after its start, unlike ${start} to ${end}.`,
    );
}

function regionSpans({ markers }: Session): Span[] {
  const regions = markers.filter((marker) => marker.length > 0 && !marksFault(marker));
  if (regions.length === 0)
    throw new WavedeskError('The session has no regions to export. A region is a marker with a length.');
  return regions
    .sort((first, second) => first.at - second.at)
    .map(({ name, at, length }, index) => ({
      name: name.trim() === '' ? `Region ${index + 1}` : name,
      number: index + 1,
      range: { start: at, end: at + length },
    }));
}

function clipSpans(session: Session, { tracks: names, clips: ids }: ExportOptions): Span[] {
  const tracks = names ? stripsNamed(session.tracks, names, 'track') : session.tracks;
  const all = tracks.flatMap((track) => allClipsOf(session, track).map((clip) => ({ track, clip })));
  const wanted = new Set(ids);
  const chosen = all.filter(({ clip }) => (ids ? wanted.delete(clip.id) : !clip.mute));
  if (wanted.size > 0) throw new WavedeskError(`There is no clip "${[...wanted][0]}".`);
  if (chosen.length === 0) throw new WavedeskError('There are no clips to export. Muted ones are left out.');
  return chosen.map((place, index) => ({
    name: anyClipName(place.clip).trim() || `Clip ${index + 1}`,
    number: index + 1,
    clip: place,
    range: { start: place.clip.start, end: Infinity },
  }));
}

export function spansOf(session: Session, options: ExportOptions): Span[] {
  const { span = { start: 0, end: Infinity } } = options;
  if (span === 'regions') return regionSpans(session);
  if (span === 'clips') return clipSpans(session, options);
  checkRange(span.end === Infinity ? { ...span, end: Number.MAX_SAFE_INTEGER } : span);
  return [{ name: '', number: 1, range: span }];
}

/** The markers that a recording leaves at its gaps are notes for whoever edits it, and no part of the music. */
export function faultWarnings({ markers }: Session, spans: readonly Span[]): string[] {
  const faults = markers.filter(marksFault);
  const inside = faults.filter(({ at }) =>
    spans.some(({ range, clip }) => !clip && at >= range.start && at < range.end),
  );
  if (inside.length === 0) return [];
  const count = inside.length === 1 ? '1 marker says' : `${inside.length} markers say`;
  const names = [...new Set(inside.map(({ name }) => `"${name}"`))].join(', ');
  return [`${count} that a recording had a gap (${names}). Such markers are not exported.`];
}

/** The tags of a span's files, with the markers and the loop that lie within it, counted from its start. */
export function metadataOf(
  session: Session,
  name: string,
  { start, end }: FrameRange,
  tags: ExportOptions['tags'],
): AudioMetadata {
  const { loop } = session;
  const isOwnRegion = (at: number, length: number): boolean =>
    name !== '' && at === start && at + length === end;
  const hasLoop = loop.enabled && loop.start >= start && loop.end <= end && loop.end > loop.start;
  const allTags = Object.entries({ ...session.tags, ...tags, ...(name !== '' && { title: name }) });
  return {
    tags: Object.fromEntries(allTags.filter(([, value]) => value !== '')),
    markers: session.markers
      .filter((marker) => !marksFault(marker))
      .filter(({ at, length }) => at >= start && at < end && !isOwnRegion(at, length))
      .map(({ name, at, length }) => ({ name, frame: at - start, lengthFrames: Math.min(length, end - at) })),
    loops: hasLoop ? [{ startFrame: loop.start - start, endFrame: loop.end - start }] : [],
    // A file with no time starts at 0 anyway.
    timeReferenceFrames: start > 0 ? start : undefined,
  };
}
