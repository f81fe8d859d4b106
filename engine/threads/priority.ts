import { constants, setPriority } from 'node:os';

/** On Linux this raises the calling thread and those that it starts. Elsewhere it raises the process. */
export function raisePriority(): void {
  try {
    setPriority(constants.priority.PRIORITY_HIGH);
  } catch {
    // Most users may not raise a priority, and it works without.
  }
}
