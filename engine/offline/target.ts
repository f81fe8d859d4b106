import { prepareSources, type PreparedSources } from '../sources/prepare.ts';
import type { JobControl, SessionInFolder } from './types.ts';

/** A session in memory. */
export type SessionTarget = SessionInFolder;

export function resolveTarget(
  target: SessionTarget,
): SessionInFolder & { readonly warnings: readonly string[] } {
  return { ...target, warnings: [] };
}

/** Prepares what can be heard. Take lanes cannot, so a missing take stops nothing. */
export function prepareAudible(
  { session, folder }: SessionInFolder,
  control: JobControl,
): Promise<PreparedSources> {
  const tracks = session.tracks.map((track) => ({ ...track, takes: [] }));
  return prepareSources({ session: { ...session, tracks }, folder }, control);
}
