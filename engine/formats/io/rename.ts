import { renameSync } from 'node:fs';
import { systemCodeOf } from '../../errors.ts';

/** Two and a half seconds in all. */
const PAUSES_MS = [10, 20, 40, 80, 160, 320, 640, 1280];
const CODES_OF_A_HELD_FILE = ['EPERM', 'EACCES', 'EBUSY'];

/** Blocks this thread. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Windows refuses a rename while a program has either file open, as virus scanners and indexers briefly do. */
export function renamePatiently(from: string, to: string): void {
  for (const pauseMs of process.platform === 'win32' ? PAUSES_MS : []) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!CODES_OF_A_HELD_FILE.includes(systemCodeOf(error) ?? '')) throw error;
      pause(pauseMs);
    }
  }
  renameSync(from, to);
}
