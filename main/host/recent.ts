import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import * as z from 'zod/mini';
import { WavedeskError } from '../../engine/errors.ts';
import { unusedName } from '../../engine/session/queries.ts';
import { filesUnder } from '../../engine/store/belongings.ts';
import { SESSION_FILE } from '../../engine/store/folders.ts';
import { lockOwner } from '../../engine/store/lock-owner.ts';
import { JOURNAL_NAME } from '../../engine/store/whole-session.ts';
import type { HostState, SessionSummary } from './api.ts';
import { appFolders, changeConfigFile, readConfigFile } from './config-files.ts';

const FILE_NAME = 'recent.json';
const MAX_NAMED_SESSIONS = 12;

/** What Wavedesk itself puts in a session's folder. */
export const OWN_ENTRIES: readonly string[] = [SESSION_FILE, 'audio', 'cache', 'history'];

const entries = z.catch(z.array(z.object({ folder: z.string(), openedAt: z.string() })), []);

export const untitledHome = (): string => join(appFolders().data, 'untitled');

export function summaryOf(folder: string): SessionSummary {
  return { folder, name: basename(folder), isUntitled: dirname(resolve(folder)) === untitledHome() };
}

/** A free folder for a session that has no name yet. */
export function untitledFolder(name: string): string {
  return join(
    untitledHome(),
    unusedName(name, (candidate) => existsSync(join(untitledHome(), candidate))),
  );
}

/** Newest first. An untitled session can be found nowhere else, so each is listed for as long as it exists. */
export function recentSessions(): HostState['recent'] {
  const isSession = (folder: string): boolean => existsSync(join(folder, SESSION_FILE));
  const listed = entries.parse(readConfigFile(FILE_NAME).sessions).filter(({ folder }) => isSession(folder));
  const unlisted = (existsSync(untitledHome()) ? readdirSync(untitledHome()) : [])
    .map((name) => join(untitledHome(), name))
    .filter((folder) => isSession(folder) && !listed.some((session) => session.folder === folder))
    .map((folder) => ({ folder, openedAt: statSync(folder).mtime.toISOString() }));
  return [...listed, ...unlisted].map(({ folder, openedAt }) => ({ ...summaryOf(folder), openedAt }));
}

/** The session that was open when Wavedesk last ended, however it ended. */
export function lastOpenSession(): string | null {
  const { open } = readConfigFile(FILE_NAME);
  return typeof open === 'string' && existsSync(open) ? open : null;
}

function fileOf(sessions: readonly { folder: string; openedAt: string }[], open: string | null): object {
  const kept = sessions.filter(
    ({ folder }, index) => index < MAX_NAMED_SESSIONS || summaryOf(folder).isUntitled,
  );
  return { version: 1, open, sessions: kept.map(({ folder, openedAt }) => ({ folder, openedAt })) };
}

const recentWithout = (folder: string | null): HostState['recent'] =>
  recentSessions().filter((session) => session.folder !== folder);

export function noteOpened(file: string | null): void {
  const folder = file && dirname(file);
  const opened = folder === null ? [] : [{ folder, openedAt: new Date().toISOString() }];
  changeConfigFile(FILE_NAME, () => fileOf([...opened, ...recentWithout(folder)], file));
}

export function forgetRecent(folder: string): void {
  if (summaryOf(folder).isUntitled && existsSync(folder))
    throw new WavedeskError(
      `${basename(folder)} has no name yet, so it can be found only here. Save it or delete it.`,
    );
  changeConfigFile(FILE_NAME, () => fileOf(recentWithout(folder), lastOpenSession()));
}

/** For good, with its audio. */
export function deleteUntitled(folder: string): void {
  if (!summaryOf(folder).isUntitled) throw new WavedeskError(`${folder} is not an untitled session.`);
  if (lockOwner(folder)) throw new WavedeskError(`${basename(folder)} is open. Close it first.`);
  rmSync(resolve(folder), { recursive: true, force: true });
}

/** Even a stray take, a snapshot or an export is reason enough to keep an untitled session. */
export function deleteUntitledIfBare(folder: string): void {
  const isOfAnySession = (name: string): boolean => ['cache', SESSION_FILE, JOURNAL_NAME].includes(name);
  if (
    summaryOf(folder).isUntitled &&
    existsSync(folder) &&
    filesUnder(folder, (name) => !isOfAnySession(name)).next().done
  )
    deleteUntitled(folder);
}
