import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CancelledError } from '../errors.ts';
import type { JobControl } from '../sources/job-control.ts';
import { reasonFor } from '../sources/playable.ts';
import { endingsOf, findForeignPath } from '../store/foreign-paths.ts';
import { copyAsWav, describeMedia, type MediaFile } from './media.ts';
import type { Report } from './report.ts';

/**
 * Finds the files that a project names outside itself. Only audio is taken, since a stranger's project could name any
 * private file, and a path on a network is never tried.
 */
export class MediaFinder {
  readonly #folder: string;
  readonly #report: Report;
  readonly #control: JobControl;
  #scratch: string | undefined;
  #decodedCount = 0;

  /** `folder` holds the project. */
  constructor(folder: string, report: Report, { signal }: JobControl) {
    this.#folder = folder;
    this.#report = report;
    this.#control = { signal };
  }

  /** A project that has moved usually has its audio beside it. What takes FFmpeg is decoded, so that the session opens without it. */
  async find(stated: string): Promise<MediaFile | undefined> {
    const isRemote = /^([\\/]{2}|[a-z][\w+.-]+:\/\/)/i.test(stated);
    for (const candidate of [...(isRemote ? [] : [stated]), ...endingsOf(stated)]) {
      const path = findForeignPath(this.#folder, candidate);
      if (path === undefined) continue;
      try {
        const media = await describeMedia(path);
        if (!media.needsDecoding) return media;
        this.#scratch ??= mkdtempSync(join(tmpdir(), 'wavedesk-exchange-'));
        const copy = await copyAsWav(
          path,
          join(this.#scratch, `${++this.#decodedCount}.wav`),
          null,
          this.#control,
        );
        return { ...copy, isDecoded: true };
      } catch (error) {
        if (error instanceof CancelledError) throw error;
        this.#report.add('A file could not be read as audio', `${stated} (${reasonFor(error, path)})`);
        return undefined;
      }
    }
    return undefined;
  }

  close(): void {
    if (this.#scratch !== undefined) rmSync(this.#scratch, { recursive: true, force: true });
  }
}
