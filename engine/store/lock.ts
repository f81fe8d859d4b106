import {
  linkSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { WavedeskError, systemCodeOf } from '../errors.ts';
import { writableSubfolder } from './folders.ts';

const HEARTBEAT_MS = 20_000;

interface Owner {
  readonly pid: number;
  readonly host: string;
  /** A copy of a locked session is not itself in use. */
  readonly folder: string;
  /** Tells the owner from a later process with the same id. Null where the system does not say. */
  readonly startedAt: string | null;
}

function startTimeOf(pid: number): string | null {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? 'ended' : fields[19];
  } catch {
    return null;
  }
}

function isRunning({ pid, startedAt }: Owner): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (systemCodeOf(error) !== 'EPERM') return false;
  }
  return startedAt === null || (startTimeOf(pid) ?? startedAt) === startedAt;
}

/** Who holds a session's lock, or null if nobody who is still alive does. */
export function lockOwner(sessionFolder: string): Owner | null {
  const path = join(sessionFolder, 'history', 'lock');
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > 16_384) return null;
    const owner = JSON.parse(readFileSync(path, 'utf8')) as Owner;
    // A process on another machine can only be judged by its heartbeat.
    if (owner.host !== hostname())
      return Math.abs(Date.now() - stats.mtimeMs) < 3 * HEARTBEAT_MS ? owner : null;
    return owner.pid > 0 && owner.folder === realpathSync(sessionFolder) && isRunning(owner) ? owner : null;
  } catch {
    return null;
  }
}

/** Creates the lock with its contents in one step, so that no rival reads it half written. */
function claim(path: string, contents: string): boolean {
  const draft = `${path}.${process.pid}`;
  rmSync(draft, { force: true });
  writeFileSync(draft, contents, { flag: 'wx' });
  try {
    linkSync(draft, path);
  } catch (error) {
    if (systemCodeOf(error) === 'EEXIST' || statSync(path, { throwIfNoEntry: false })) return false;
    // The file system has no hard links.
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
  return true;
}

/** Makes this process a session's only writer, taking over from one that has died. Returns what lets go. */
export function lockSession(sessionFolder: string): () => void {
  const path = join(writableSubfolder(sessionFolder, 'history'), 'lock');
  const { pid } = process;
  const self: Owner = {
    pid,
    host: hostname(),
    folder: realpathSync(sessionFolder),
    startedAt: startTimeOf(pid),
  };
  while (!claim(path, JSON.stringify(self))) {
    const owner = lockOwner(sessionFolder);
    if (owner) {
      const where = owner.host === self.host ? '' : ` on ${owner.host}`;
      throw new WavedeskError(
        `${sessionFolder} is already open in another Wavedesk (process ${owner.pid}${where}). Close it there first.`,
      );
    }
    rmSync(path, { force: true, recursive: true });
  }
  const heartbeat = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // The folder has gone; the next save will say so.
    }
  }, HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    rmSync(path, { force: true });
  };
}
