import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as z from 'zod/mini';
import { unusedName } from '../../engine/session/queries.ts';
import { SESSION_FILE } from '../../engine/store/folders.ts';
import type { HostState, SessionSummary } from './api.ts';
import { appFolders, readConfigFile, writeConfigFile } from './settings.ts';

const FILE_NAME = 'recent.json';
const MAX_NAMED_SESSIONS = 12;

const entries = z.catch(z.array(z.object({ folder: z.string(), openedAt: z.string() })), []);

const untitledHome = (): string => join(appFolders().data, 'untitled');

export function summaryOf(folder: string): SessionSummary {
  return { folder, name: basename(folder), isUntitled: dirname(folder) === untitledHome() };
}

/** A free folder for a session that has no name yet. */
export function untitledFolder(name: string): string {
  return join(
    untitledHome(),
    unusedName(name, (candidate) => existsSync(join(untitledHome(), candidate))),
  );
}

/** Newest first. */
export function recentSessions(): HostState['recent'] {
  return entries
    .parse(readConfigFile(FILE_NAME).sessions)
    .filter(({ folder }) => existsSync(join(folder, SESSION_FILE)))
    .map(({ folder, openedAt }) => ({ ...summaryOf(folder), openedAt }));
}

/** The session that was open when Wavedesk last ended, however it ended. */
export function lastOpenSession(): string | null {
  const { open } = readConfigFile(FILE_NAME);
  return typeof open === 'string' && existsSync(open) ? open : null;
}

function write(sessions: readonly { folder: string; openedAt: string }[], open: string | null): void {
  // An untitled session can be found nowhere else, so it never drops off the list.
  const kept = sessions.filter(
    ({ folder }, index) => index < MAX_NAMED_SESSIONS || summaryOf(folder).isUntitled,
  );
  writeConfigFile(FILE_NAME, {
    version: 1,
    open,
    sessions: kept.map(({ folder, openedAt }) => ({ folder, openedAt })),
  });
}

export function noteOpened(file: string | null): void {
  const folder = file && dirname(file);
  const others = recentSessions().filter((session) => session.folder !== folder);
  write(folder === null ? others : [{ folder, openedAt: new Date().toISOString() }, ...others], file);
}

export function forgetRecent(folder: string): void {
  write(
    recentSessions().filter((session) => session.folder !== folder),
    lastOpenSession(),
  );
}
