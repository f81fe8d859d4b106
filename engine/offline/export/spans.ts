import { WavedeskError } from '../../errors.ts';
import type { AudioMetadata } from '../../formats/types.ts';
import type { FrameRange, Session } from '../../session/types.ts';
import type { ExportOptions } from '../types.ts';

/** A part of the timeline that becomes a file. */
export interface Span {
  /** The region's name, or ''. */
  readonly name: string;
  /** An end of Infinity is the end of the last clip. */
  readonly range: FrameRange;
}

export function checkRange({ start, end }: FrameRange): void {
  if (!(Number.isSafeInteger(start) && Number.isSafeInteger(end) && start >= 0 && end > start))
    throw new WavedeskError(
      `A range must start at frame 0 or later and end after its start, unlike ${start} to ${end}.`,
    );
}

export function spansOf(session: Session, span: ExportOptions['span']): Span[] {
  if (span !== 'regions') {
    const range = span ?? { start: 0, end: Infinity };
    checkRange(range.end === Infinity ? { ...range, end: Number.MAX_SAFE_INTEGER } : range);
    return [{ name: '', range }];
  }
  const regions = session.markers.filter(({ length }) => length > 0);
  if (regions.length === 0)
    throw new WavedeskError('The session has no regions to export. A region is a marker with a length.');
  return regions.map(({ name, at, length }, index) => ({
    name: name.trim() === '' ? `Region ${index + 1}` : name,
    range: { start: at, end: at + length },
  }));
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
      .filter(({ at, length }) => at >= start && at < end && !isOwnRegion(at, length))
      .map(({ name, at, length }) => ({ name, frame: at - start, lengthFrames: Math.min(length, end - at) })),
    loops: hasLoop ? [{ startFrame: loop.start - start, endFrame: loop.end - start }] : [],
    // A file with no time starts at 0 anyway.
    timeReferenceFrames: start > 0 ? start : undefined,
  };
}
