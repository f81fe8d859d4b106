import { setImmediate } from 'node:timers/promises';
import { CancelledError } from '../errors.ts';

export interface RefusedEntry {
  readonly name: string;
  readonly reason: string;
}

export interface ArchiveOptions {
  /** Whether existing files may be replaced. */
  readonly overwrite?: boolean;
  /** Gets a fraction from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  readonly signal?: AbortSignal;
}

export const MAX_ARCHIVE_ENTRIES = 100_000;

/** Reports progress, and gives a cancellation the chance to arrive. */
export async function checkpoint({ onProgress, signal }: ArchiveOptions, fraction: number): Promise<void> {
  onProgress?.(Math.min(1, fraction));
  await setImmediate();
  if (signal?.aborted) throw new CancelledError();
}
