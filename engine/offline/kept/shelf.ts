// The recordings in a session's cache/mixed, which may vanish at any time.
import { lstatSync, readdirSync, renameSync, rmSync, statfsSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { CancelledError } from '../../errors.ts';
import type { JobControl } from '../../sources/job-control.ts';
import { checkSeal, sealFile } from '../../sources/seal.ts';
import { writableSubfolder } from '../../store/folders.ts';
import type { Recording } from './tape.ts';

export const MAX_SHELF_BYTES = 4 * 2 ** 30;
const SHARE_OF_FREE_ROOM = 0.1;
const KEPT_MS = 14 * 24 * 3600_000;
/** The fingerprint, the frames and the latency. */
const NAME_PATTERN = /^([0-9a-f]{32})\.(\d+)\.(\d+)\.f32$/;

interface Entry {
  readonly paths: string[];
  bytes: number;
  usedMs: number;
}

export class Shelf {
  readonly #folder: string;
  readonly #recordings = new Map<string, Recording>();

  private constructor(folder: string) {
    this.#folder = folder;
    for (const name of readdirSync(folder)) {
      const [, fingerprint, frames, latencyFrames] = NAME_PATTERN.exec(name) ?? [];
      if (Number(frames) > (this.#recordings.get(fingerprint)?.frames ?? 0))
        this.#recordings.set(fingerprint, {
          path: join(folder, name),
          frames: +frames,
          latencyFrames: +latencyFrames,
        });
    }
  }

  /** Null if the session's folder cannot be written to. */
  static open(sessionFolder: string): Shelf | null {
    try {
      return new Shelf(writableSubfolder(sessionFolder, 'cache', 'mixed'));
    } catch {
      return null;
    }
  }

  /** A recording of at least this length, every byte of which is as it was written. */
  async find(fingerprint: string, frames: number, control: JobControl): Promise<Recording | null> {
    const recording = this.#recordings.get(fingerprint);
    if (!recording || recording.frames < frames) return null;
    if ((await checkSeal(recording.path, 'checksum', control)) === null) return null;
    await quietly(() => utimesSync(`${recording.path}.seal`, new Date(), new Date()));
    return recording;
  }

  /** Where to record. It is not found until it is kept, and another job may be recording the same. */
  place(fingerprint: string): string {
    return join(this.#folder, `${fingerprint}.${process.pid}-${threadId}.new`);
  }

  keep(fingerprint: string, { path, frames, latencyFrames }: Recording, control: JobControl): Promise<void> {
    const kept = join(this.#folder, `${fingerprint}.${frames}.${latencyFrames}.f32`);
    return quietly(() => (renameSync(path, kept), sealFile(kept, [], control)));
  }

  /** Removes what has gone longest unused, until `wantedBytes` more fit. Returns how many do. */
  makeRoom(wantedBytes: number, inUse: ReadonlySet<string>, maxBytes = MAX_SHELF_BYTES): number {
    try {
      const entries = [...this.#entries()].sort(([, one], [, other]) => one.usedMs - other.usedMs);
      let heldBytes = entries.reduce((sum, [, { bytes }]) => sum + bytes, 0);
      const { bavail, bsize } = statfsSync(this.#folder);
      const limit = Math.min(maxBytes, SHARE_OF_FREE_ROOM * (bavail * bsize + heldBytes));
      for (const [fingerprint, { paths, bytes, usedMs }] of entries) {
        if (inUse.has(fingerprint) || (heldBytes + wantedBytes <= limit && Date.now() - usedMs < KEPT_MS))
          continue;
        for (const path of paths) rmSync(path, { force: true });
        heldBytes -= bytes;
      }
      return limit - heldBytes;
    } catch {
      return 0;
    }
  }

  #entries(): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    for (const name of readdirSync(this.#folder)) {
      const fingerprint = /^[0-9a-f]{32}(?=\.)/.exec(name)?.[0];
      if (fingerprint === undefined) continue;
      const path = join(this.#folder, name);
      const { size, mtimeMs } = lstatSync(path);
      const { paths = [], bytes = 0, usedMs = 0 } = entries.get(fingerprint) ?? {};
      entries.set(fingerprint, {
        paths: [...paths, path],
        bytes: bytes + size,
        usedMs: Math.max(usedMs, mtimeMs),
      });
    }
    return entries;
  }
}

/** A cache that cannot be changed costs time, and nothing else. */
async function quietly(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (error instanceof CancelledError) throw error;
  }
}
