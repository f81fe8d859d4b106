// Work in progress has a hidden name that says whose it is, so that what a killed process left can be told and removed.
import { createHash, randomBytes } from 'node:crypto';
import { lstatSync, readdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { systemCodeOf } from '../../errors.ts';

/** The second form, and the first without a machine, are those of release 0.1.0. */
const PARTIAL_NAME =
  /^\.wavedesk-(\d+)-(?:([0-9a-f]{8})-)?\w+\.partial$|^\..+\.(?:json|journal)\.(\d+)\.tmp$/;
/** For a writer that cannot be asked after: one on another machine, or one whose id has been reused. */
const ABANDONED_AFTER_MS = 7 * 24 * 3600_000;

const machine = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
const sweptFolders = new Set<string>();

export const isPartialName = (name: string): boolean => PARTIAL_NAME.test(name);

export function processExists(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) === 'EPERM';
  }
}

/** Removes the partial files in a folder that nobody is writing any more. It never fails. */
export function sweepPartials(folder: string): void {
  try {
    for (const name of readdirSync(folder)) {
      const match = PARTIAL_NAME.exec(name);
      if (!match) continue;
      const hasEnded = (match[2] ?? machine) === machine && !processExists(Number(match[1] ?? match[3]));
      const path = join(folder, name);
      const changedAtMs = lstatSync(path, { throwIfNoEntry: false })?.ctimeMs ?? Infinity;
      if (hasEnded || Date.now() - changedAtMs > ABANDONED_AFTER_MS)
        rmSync(path, { recursive: true, force: true });
    }
  } catch {
    // What cannot be removed only takes up room.
  }
}

/** A new name in a folder. The first one there also clears the folder of what killed writers left. */
export function partialPathIn(folder: string): string {
  if (!sweptFolders.has(folder)) sweepPartials(folder);
  sweptFolders.add(folder);
  return join(folder, `.wavedesk-${process.pid}-${machine}-${randomBytes(6).toString('hex')}.partial`);
}
