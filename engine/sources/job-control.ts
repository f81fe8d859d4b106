import { setImmediate } from 'node:timers/promises';
import { CancelledError } from '../errors.ts';
import type { JobControl } from './types.ts';

export type { JobControl };

/** The longest that a job keeps its thread from signals and messages. */
const TURN_MILLISECONDS = 15;

let turnStartedAt = 0;

export function throwIfCancelled({ signal }: JobControl): void {
  if (signal?.aborted) throw new CancelledError();
}

/** Lets waiting signals and messages in, and throws if one of them has cancelled the job. */
export async function pause(control: JobControl): Promise<void> {
  await setImmediate();
  turnStartedAt = Date.now();
  throwIfCancelled(control);
}

/** Call between blocks of synchronous work. It reports progress, and pauses now and then. */
export async function checkpoint(control: JobControl, fraction: number): Promise<void> {
  control.onProgress?.(Math.min(1, fraction));
  if (Math.abs(Date.now() - turnStartedAt) >= TURN_MILLISECONDS) await pause(control);
  else throwIfCancelled(control);
}

/** The control for a step that takes a job's progress from `from` to `to`. */
export function partOf({ signal, onProgress }: JobControl, from: number, to: number): JobControl {
  return { signal, onProgress: onProgress && ((fraction) => onProgress(from + fraction * (to - from))) };
}

/** The control for one of `count` steps of equal weight. */
export function stepOf(control: JobControl, index: number, count: number): JobControl {
  return partOf(control, index / count, (index + 1) / count);
}
