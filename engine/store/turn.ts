import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { systemCodeOf } from '../errors.ts';
import { processExists } from '../formats/io/partial.ts';
import { pause } from '../formats/io/rename.ts';

/** A turn takes milliseconds. One that has lasted this long was cut off. */
const LONGEST_TURN_MS = 10_000;

function isAbandoned(path: string): boolean {
  try {
    const stats = statSync(path);
    if (!stats.isFile() || Math.abs(Date.now() - stats.mtimeMs) > LONGEST_TURN_MS) return true;
    const [pid, host] = readFileSync(path, 'utf8').split(' ');
    return host === hostname() && !processExists(Number(pid));
  } catch {
    return false;
  }
}

/** Does a short piece of work on a file while no other process does, such as reading it and writing it back. */
export function inTurn<Result>(file: string, work: () => Result): Result {
  const path = `${file}.turn`;
  for (const start = Date.now(); ; pause(2)) {
    try {
      writeFileSync(path, `${process.pid} ${hostname()}`, { flag: 'wx' });
      break;
    } catch (error) {
      // Windows answers EPERM for a file that is just being deleted, and for a folder that is not ours to write in.
      const isTaken = systemCodeOf(error) === 'EEXIST';
      if (!isTaken && (process.platform !== 'win32' || Date.now() - start > 500)) {
        if (systemCodeOf(error) === 'ENOSPC') rmSync(path, { force: true });
        throw error;
      }
      if (isAbandoned(path) || Date.now() - start > LONGEST_TURN_MS)
        rmSync(path, { force: true, recursive: true });
    }
  }
  try {
    return work();
  } finally {
    rmSync(path, { force: true });
  }
}
