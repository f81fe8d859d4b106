// Who holds a session's lock. A process id alone does not tell: after a crash, any program may get the same one.
import { execFileSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { systemCodeOf } from '../errors.ts';
import { processExists } from '../formats/io/partial.ts';

export const HEARTBEAT_MS = 20_000;
/** libuv's flag for opening a file on Windows with no sharing. Node passes it on, but does not name it. */
const UV_FS_O_EXLOCK = 0x10000000;

export interface Owner {
  readonly pid: number;
  readonly host: string;
  /** A copy of a locked session is not itself in use. */
  readonly folder: string;
  /** Tells the owner from a later process with the same id. Null where the system does not say. */
  readonly startedAt: string | null;
  /** The owner keeps the lock's file open, as release 0.1.0 did not. */
  readonly isHeldOpen?: boolean;
}

export const lockPathOf = (sessionFolder: string): string => join(sessionFolder, 'history', 'lock');

export function startTimeOf(pid: number): string | null {
  try {
    if (process.platform === 'win32') return null;
    if (!existsSync('/proc/self/stat')) {
      const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
      return execFileSync('ps', ['-o', 'lstart=', '-p', String(pid)], {
        env,
        encoding: 'utf8',
        stdio: 'pipe',
        timeout: 3000,
      }).trim();
    }
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? 'ended' : fields[19];
  } catch {
    return null;
  }
}

function isOpenOnWindows(path: string): boolean {
  try {
    closeSync(openSync(path, UV_FS_O_EXLOCK));
    return false;
  } catch (error) {
    return systemCodeOf(error) !== 'ENOENT';
  }
}

/** Null if nobody who is still alive holds it. */
export function lockOwner(sessionFolder: string): Owner | null {
  const path = lockPathOf(sessionFolder);
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > 16_384) return null;
    const owner = JSON.parse(readFileSync(path, 'utf8')) as Owner;
    // Where the system cannot be asked, as about another machine, the heartbeat decides.
    const isBeating = Math.abs(Date.now() - stats.mtimeMs) < 3 * HEARTBEAT_MS;
    if (owner.host !== hostname()) return isBeating ? owner : null;
    if (owner.folder !== realpathSync(sessionFolder) || !processExists(owner.pid)) return null;
    if (process.platform === 'win32' && owner.isHeldOpen) return isOpenOnWindows(path) ? owner : null;
    const startedAt = owner.startedAt === null ? null : startTimeOf(owner.pid);
    return (startedAt === null ? isBeating : startedAt === owner.startedAt) ? owner : null;
  } catch {
    return null;
  }
}
