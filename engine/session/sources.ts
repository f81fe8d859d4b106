import { findEffect } from '../effects/registry.ts';
import { stripsOf } from './queries.ts';
import type { Clip, EffectSlot, Session, SourceLookup, SourceRef, Strip, Track } from './types.ts';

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

/** A file as it is. */
export function plainSource(file: string): SourceRef {
  return { file, speed: 1, stretch: 1, reverse: false };
}

/** The names of an effect's parameters that hold a file. */
export function fileParamsOf({ type, params }: EffectSlot): string[] {
  const specs = findEffect(type)?.params ?? {};
  return Object.keys(specs).filter((name) => specs[name].kind === 'file' && params[name] !== '');
}

/** Every source that a session uses, by key: clips, takes, frozen tracks and effects' files. */
export function sourcesOf(session: Session): Map<string, SourceRef> {
  const sources = new Map<string, SourceRef>();
  const add = ({ file, speed, stretch, reverse }: SourceRef): void => {
    const source = { file, speed, stretch, reverse };
    sources.set(sourceKey(source), source);
  };
  for (const track of session.tracks) {
    track.clips.forEach(add);
    track.takes.forEach(add);
    if (track.frozen !== null) add(plainSource(track.frozen));
  }
  for (const effect of stripsOf(session).flatMap((strip) => strip.effects)) {
    for (const name of fileParamsOf(effect)) add(plainSource(String(effect.params[name])));
  }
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

/** The session with each file's path, wherever it is used, replaced by what `rename` gives for it. */
export function replaceFiles(session: Session, rename: (file: string) => string): Session {
  const inClip = (clip: Clip): Clip => ({ ...clip, file: rename(clip.file) });
  const inEffect = (effect: EffectSlot): EffectSlot => {
    const renamed = fileParamsOf(effect).map((name) => [name, rename(String(effect.params[name]))]);
    return { ...effect, params: { ...effect.params, ...Object.fromEntries(renamed) } };
  };
  const inStrip = <Kind extends Strip>(strip: Kind): Kind => ({
    ...strip,
    effects: strip.effects.map(inEffect),
  });
  const tracks = session.tracks.map((track) => ({
    ...inStrip(track),
    clips: track.clips.map(inClip),
    takes: track.takes.map(inClip),
    frozen: track.frozen && rename(track.frozen),
  }));
  return { ...session, tracks, buses: session.buses.map(inStrip), master: inStrip(session.master) };
}
