import { constants, setPriority } from 'node:os';

/** Raises the calling thread and those that it starts. Only Linux can: elsewhere the whole process would rise. */
export function raisePriority(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(constants.priority.PRIORITY_HIGH);
  } catch {
    // Most users may not raise a priority, and it works without.
  }
}
