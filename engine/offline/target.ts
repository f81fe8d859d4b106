import { prepareSources, type PreparedSources } from '../sources/prepare.ts';
import { loadSession, type LoadedSession } from '../store/load.ts';
import type { JobControl, SessionInFolder } from './types.ts';

/** A session in memory, or the path of its folder or its JSON file. */
export type SessionTarget = SessionInFolder | string;

export function resolveTarget(target: SessionTarget): LoadedSession {
  return typeof target === 'string' ? loadSession(target) : { ...target, warnings: [] };
}

/** Prepares what can be heard. Take lanes cannot, so a missing take stops nothing. */
export function prepareAudible(
  { session, folder }: SessionInFolder,
  control: JobControl,
): Promise<PreparedSources> {
  const tracks = session.tracks.map((track) => ({ ...track, takes: [] }));
  return prepareSources({ session: { ...session, tracks }, folder }, control);
}
