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

export interface PackOptions extends ArchiveOptions {
  /** bzip2's block size, from 1 to 9, the default. A lower one packs less tightly, and damage costs less. */
  readonly level?: number;
}

export interface UnpackOptions extends ArchiveOptions {
  /** Keeps what is left of damaged files, with zeros for what is lost. */
  readonly recover?: boolean;
}

export const LEVELS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

/** How much goes into each bzip2 stream of our archives: just under one block. */
export const streamBytesAt = (level: number): number => 100_000 * level - 20_000;

export const MAX_ARCHIVE_ENTRIES = 100_000;

/** Reports progress, and gives a cancellation the chance to arrive. */
export async function checkpoint({ onProgress, signal }: ArchiveOptions, fraction: number): Promise<void> {
  onProgress?.(Math.min(1, fraction));
  await setImmediate();
  if (signal?.aborted) throw new CancelledError();
}
