import { visitFiles } from './files.ts';
import type { Clip, Session, SourceLookup, SourceRef, Track } from './types.ts';

export { fileParamsOf, plainSource, replaceFiles } from './files.ts';

/** Every edit and repaint looks up each clip's source, and a new string would have to be hashed each time. */
const plainKeys = new Map<string, string>();

/** Names a source: the clips that share a key play the same samples. */
export function sourceKey({ file, speed, stretch, reverse }: SourceRef): string {
  const isPlain = speed === 1 && stretch === 1 && !reverse;
  const known = isPlain && plainKeys.get(file);
  if (known) return known;
  const key = `${speed}:${stretch}:${reverse ? 'reverse' : 'forward'}:${file}`;
  if (isPlain) plainKeys.set(file, key);
  return key;
}

/** Every source that a session uses, by key: clips, takes, frozen tracks and effects' files. */
export function sourcesOf(session: Session): Map<string, SourceRef> {
  const sources = new Map<string, SourceRef>();
  visitFiles(session, ({ file, speed, stretch, reverse }) => {
    const source = { file, speed, stretch, reverse };
    sources.set(sourceKey(source), source);
    return file;
  });
  return sources;
}

/** Gives clips that run to the end of their source their length. Returns the same session if none can be measured. */
export function measureClips(session: Session, lookup: SourceLookup): Session {
  const lengthOf = (clip: Clip): number =>
    clip.length || Math.max(0, (lookup(clip)?.frames ?? 0) - clip.offset);
  const isStale = (clip: Clip): boolean => lengthOf(clip) !== clip.length;
  const hasStale = (track: Track): boolean => track.clips.some(isStale) || track.takes.some(isStale);
  const measure = (clips: Clip[]): Clip[] =>
    clips.map((clip) => (isStale(clip) ? { ...clip, length: lengthOf(clip) } : clip));
  if (!session.tracks.some(hasStale)) return session;
  const tracks = session.tracks.map((track) =>
    hasStale(track) ? { ...track, clips: measure(track.clips), takes: measure(track.takes) } : track,
  );
  return { ...session, tracks };
}
