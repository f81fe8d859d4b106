import { applyEdit } from '../session/edits/apply.ts';
import { withDefaults, type GivenSession } from '../session/given.ts';
import type { Session } from '../session/types.ts';
import { locateSession } from './folders.ts';
import { isRecordingElsewhere, recoverTakes } from './pending-takes.ts';
import { recoverSession } from './recover.ts';

/** A session with the folder that its relative paths start from. */
export interface GivenSessionInFolder {
  readonly session: GivenSession;
  readonly folder: string;
}

export interface LoadedSession {
  readonly session: Session;
  readonly folder: string;
  readonly warnings: readonly string[];
}

export const TAKE_RECOVERED = 'A recording was cut off. Its take is back on its track.';
const TAKE_UNFINISHED = 'Another Wavedesk is recording into this session. Its take is left out.';

/** A session's latest state, with unsaved edits and any take that a crash cut off. It writes nothing and needs no lock. */
export function loadSession(path: string): LoadedSession {
  const location = locateSession(path);
  return withPendingTakes(location.folder, recoverSession(location));
}

export function withPendingTakes(
  folder: string,
  { session, warnings }: Omit<LoadedSession, 'folder'>,
): LoadedSession {
  if (isRecordingElsewhere(folder)) return { session, folder, warnings: [...warnings, TAKE_UNFINISHED] };
  const takes = recoverTakes(folder, session);
  if (takes === null) return { session, folder, warnings };
  return { session: applyEdit(session, takes), folder, warnings: [...warnings, TAKE_RECOVERED] };
}

/** A session in memory, or the path of its folder or its JSON file. */
export type SessionTarget = GivenSessionInFolder | string;

export function resolveTarget(target: SessionTarget): LoadedSession {
  if (typeof target === 'string') return loadSession(target);
  return { session: withDefaults(target.session), folder: target.folder, warnings: [] };
}
