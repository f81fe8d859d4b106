import { defaultSession } from '../session/defaults.ts';
import { resolve } from 'node:path';
import { CancelledError, WavedeskError } from '../errors.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import { pluginsOf } from '../session/plugins.ts';
import { isTrack, stripsOf } from '../session/queries.ts';
import { measureClips, sourceKey, sourcesOf } from '../session/sources.ts';
import type { Session, SourceLookup, Strip } from '../session/types.ts';
import { checkpoint, stepOf, type JobControl } from './job-control.ts';
import { findInPlace, nameOfSource, pathOfSource, reasonFor } from './playable.ts';
import { isRewritten } from './stamp.ts';

export interface PrepareOptions extends JobControl {
  /** With `warn`, a missing or damaged file is silent. The default is `fail`. */
  readonly unusable?: 'fail' | 'warn';
}

export interface PreparedSources {
  readonly lookup: SourceLookup<PlayableSource>;
  /** With every clip measured. */
  readonly session: Session;
  readonly warnings: readonly string[];
  /** Those of the warnings that would have been errors. */
  readonly unusable: readonly { readonly message: string; readonly file?: string }[];
  /** Throws if a file that plays from its own place has been written to. Call it before keeping what was rendered. */
  checkUnchanged(): void;
}

function usesFile(session: Session, strip: Strip, file: string): boolean {
  const alone = isTrack(strip) ? { tracks: [strip], buses: [] } : { tracks: [], buses: [strip] };
  const sources = sourcesOf({ ...session, ...alone, master: defaultSession().master });
  return [...sources.values()].some((source) => source.file === file);
}

function describeUse(session: Session, file: string): string {
  const strip = stripsOf(session).find((candidate) => usesFile(session, candidate, file)) ?? session.master;
  if (strip === session.master) return `${file} on the master`;
  return `${nameOfSource({ file })} on ${isTrack(strip) ? 'track' : 'bus'} "${strip.name}"`;
}

/** Makes all of a session's sources ready to play, in this thread. */
export async function prepareSources(
  { session, folder }: { readonly session: Session; readonly folder: string },
  options: PrepareOptions = {},
): Promise<PreparedSources> {
  const home = { folder: resolve(folder), sampleRate: session.sampleRate };
  const sources = [...sourcesOf(session)];
  const playable = new Map<string, PlayableSource>();
  const warnings = new Set<string>();
  const unusable: { message: string; file: string }[] = [];
  const inPlace = new Map<string, { readonly path: string; readonly stamp: string }>();
  for (const [index, [key, source]] of sources.entries()) {
    const control = stepOf(options, index, sources.length);
    try {
      const {
        warnings: remarks,
        presets: _presets,
        ...ready
      } = findInPlace(home, source) ??
      (await (await import('./derive.ts')).prepareSource(home, source, control));
      playable.set(key, ready);
      if (ready.path === resolve(home.folder, source.file)) inPlace.set(source.file, ready);
      for (const remark of remarks) warnings.add(`${nameOfSource(source)}: ${remark}`);
    } catch (cause) {
      if (cause instanceof CancelledError) throw cause;
      const reason = reasonFor(cause, pathOfSource(home.folder, source));
      const message = `Cannot use ${describeUse(session, source.file)}: ${reason}.`;
      if (options.unusable !== 'warn') throw new WavedeskError(message, { cause });
      if (!warnings.has(message)) unusable.push({ message, file: source.file });
      warnings.add(message);
    }
    await checkpoint(control, 1);
  }
  const lookup: SourceLookup<PlayableSource> = (source) => playable.get(sourceKey(source));
  const checkUnchanged = (): void => {
    for (const [file, { path, stamp }] of inPlace) {
      if (isRewritten(path, stamp))
        throw new WavedeskError(
          `${describeUse(session, file)} was changed while it was being read. Try again.`,
        );
    }
  };
  return {
    lookup,
    session: measureClips(session, lookup),
    warnings: [...warnings],
    unusable,
    checkUnchanged,
  };
}

/** Prepares what can be heard. Take lanes and the reference cannot, so one that is missing stops nothing. */
export async function prepareAudible(
  { session, folder }: Parameters<typeof prepareSources>[0],
  options: PrepareOptions,
): Promise<PreparedSources> {
  const tracks = session.tracks.map((track) => ({ ...track, takes: [] }));
  const heard = { ...session, tracks, reference: null };
  if (pluginsOf(heard).length === 0) return prepareSources({ session: heard, folder }, options);
  const { problems, ...known } = await (await import('../plugins/prepare.ts')).preparePlugins(heard, folder);
  if (problems.length > 0 && options.unusable !== 'warn') throw new WavedeskError(problems[0]);
  const prepared = await prepareSources({ ...known, folder }, options);
  const unusable = [...prepared.unusable, ...problems.map((message) => ({ message }))];
  return { ...prepared, warnings: [...prepared.warnings, ...problems], unusable };
}
