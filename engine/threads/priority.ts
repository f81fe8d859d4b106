import { constants, setPriority } from 'node:os';

/** Of the calling thread and those that it starts. Only Linux can: elsewhere the whole process would follow. */
function setThreadPriority(priority: number): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(priority);
  } catch {
    // Most users may not raise a priority, and it works without.
  }
}

export const raisePriority = (): void => setThreadPriority(constants.priority.PRIORITY_HIGH);
export const lowerPriority = (): void => setThreadPriority(constants.priority.PRIORITY_LOW);
