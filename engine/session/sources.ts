import { isBent, nameOfBends, needsStretcher } from './bends/names.ts';
import { visitFiles } from './files.ts';
import { sourcesOfInstrument } from './instrument-sources.ts';
import type { Clip, FrameRange, SampledRef, Session, SourceLookup, SourceRef, Track } from './types.ts';

/** Every edit and repaint looks up each clip's source, and a new string would have to be hashed each time. */
const plainKeys = new Map<string, string>();

/** A source, and how much of it is played. */
export interface SourceUse extends SampledRef {
  /** For a stretched source, which is made only where it is wanted. Absent means all of it. */
  readonly spans?: FrameRange[];
}

/** Whether it is made in slices: its length or its pitch is changed without the other, or its time is bent. */
export const isStretched = (source: SourceRef): boolean => needsStretcher(source) || isBent(source);

/** How a source is in fact stretched: transposition and bends are always `studio`, and formants matter only then. */
export function stretchingOf(
  source: SourceRef,
): Required<Pick<SourceRef, 'stretchMode' | 'semitones' | 'keepFormants'>> {
  const { stretchMode = 'grains', semitones = 0, keepFormants = false } = source;
  return semitones === 0
    ? { stretchMode: isBent(source) ? 'studio' : stretchMode, semitones, keepFormants: false }
    : { stretchMode: 'studio', semitones, keepFormants };
}

/** Whether it has the sound of the grain stretcher, which the studio one can replace. */
export const usesGrains = (source: SourceRef): boolean =>
  isStretched(source) && stretchingOf(source).stretchMode === 'grains';

/** Names what is done to a source's file. */
export function treatmentOf(source: SampledRef): string {
  const { sampled } = source;
  if (sampled) return sampled === 'whole' ? 'sampled' : `preset ${sampled.bank}/${sampled.program}`;
  const manner = isStretched(source) ? `/${Object.values(stretchingOf(source)).join('/')}` : '';
  return `${source.speed}:${source.stretch}${manner}${nameOfBends(source)}:${source.reverse ? 'reverse' : 'forward'}`;
}

/** Names a source: the clips that share a key play the same samples. */
export function sourceKey(source: SampledRef): string {
  const { file, speed, reverse } = source;
  const isPlain = speed === 1 && !isStretched(source) && !reverse && !source.sampled;
  const known = isPlain && plainKeys.get(file);
  if (known) return known;
  const key = `${treatmentOf(source)}:${file}`;
  if (isPlain) plainKeys.set(file, key);
  return key;
}

const isClip = (source: SourceRef): source is Clip => 'offset' in source;

/** The frames of its source that a clip plays. */
function spanOf({ offset, length, loop }: Clip): FrameRange {
  const end = offset + (length || Infinity);
  return loop && end > loop.end
    ? { start: Math.min(offset, loop.start), end: loop.end }
    : { start: offset, end };
}

/** Every source that a session uses, by key: clips, takes, frozen tracks, and the files of effects and instruments. */
export function sourcesOf(session: Session): Map<string, SourceUse> {
  const sources = new Map<string, SourceUse>();
  visitFiles(session, (source) => {
    const { file, speed, stretch, reverse, sampled, kit, speedCurve, warp, pace } = source;
    if (sampled) return file;
    const key = sourceKey(source);
    const stretching = isStretched(source) && { ...stretchingOf(source), spans: [] };
    const bends = isBent(source) && { kit, speedCurve, warp, pace };
    if (!sources.has(key)) sources.set(key, { file, speed, stretch, reverse, ...stretching, ...bends });
    sources.get(key)?.spans?.push(isClip(source) ? spanOf(source) : { start: 0, end: Infinity });
    return file;
  });
  for (const [, source] of session.tracks.flatMap(sourcesOfInstrument))
    sources.set(sourceKey(source), source);
  return sources;
}

/** Edits share most of their lists, so looking again costs what the edit did. */
const measuredLists = new WeakSet<readonly Clip[]>();

function isAllMeasured(clips: readonly Clip[]): boolean {
  if (measuredLists.has(clips)) return true;
  const isMeasured = clips.every(({ length }) => length > 0);
  if (isMeasured && Object.isFrozen(clips)) measuredLists.add(clips);
  return isMeasured;
}

/** Gives clips that run to the end of their source their length. Returns the same session if none can be measured. */
export function measureClips(session: Session, lookup: SourceLookup): Session {
  const lengthOf = (clip: Clip): number =>
    clip.length || Math.max(0, (lookup(clip)?.frames ?? 0) - clip.offset);
  const isStale = (clip: Clip): boolean => lengthOf(clip) !== clip.length;
  const hasStale = ({ clips, takes }: Track): boolean =>
    [clips, takes].some((list) => !isAllMeasured(list) && list.some(isStale));
  const measure = (clips: Clip[]): Clip[] =>
    clips.map((clip) => (isStale(clip) ? { ...clip, length: lengthOf(clip) } : clip));
  if (!session.tracks.some(hasStale)) return session;
  const tracks = session.tracks.map((track) =>
    hasStale(track) ? { ...track, clips: measure(track.clips), takes: measure(track.takes) } : track,
  );
  return { ...session, tracks };
}
