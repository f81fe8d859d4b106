import { constants, setPriority } from 'node:os';

/** Raises the calling thread, on Linux. Elsewhere Node can only raise the whole process, window and exports included. */
export function raisePriority(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(constants.priority.PRIORITY_HIGH);
  } catch {
    // Most users may not raise a priority, and it works without.
  }
}
