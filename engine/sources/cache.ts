import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { isBent } from '../session/bends/names.ts';
import { treatmentOf } from '../session/sources.ts';
import type { SourceRef } from '../session/types.ts';
import { writableSubfolder } from '../store/folders.ts';
import type { JobControl } from './job-control.ts';
import { pathOfSource } from './playable.ts';
import { checkSeal, type Scrutiny } from './seal.ts';
import { stampIfPresent, stampOf } from './stamp.ts';

/** Raise this when a change to decoding, conversion or the peak file makes old entries wrong. */
const CACHE_VERSION = 3;

let temporaryFolder: string | undefined;

/** Stands in for the cache of any session that cannot be written to, until this thread ends. */
function fallbackFolder(): string {
  if (temporaryFolder === undefined) {
    const folder = (temporaryFolder = mkdtempSync(join(tmpdir(), 'wavedesk-cache-')));
    process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  }
  mkdirSync(temporaryFolder, { recursive: true, mode: 0o700 });
  return temporaryFolder;
}

/** The entry that a file in cache/ belongs to, if any. */
export const hashOfFile = (name: string): string | undefined => /^([0-9a-f]{32})\./.exec(name)?.[1];

export interface CachedFile {
  readonly path: string;
  readonly warnings: readonly string[];
}

/** One source's files in a session's cache/, which may vanish at any time. */
export class CacheEntry {
  readonly hash: string;
  /** Of the source's own file. */
  readonly stamp: string;
  readonly #sessionFolder: string;

  constructor(sessionFolder: string, source: SourceRef, sampleRate: number) {
    const { file } = source;
    const path = pathOfSource(sessionFolder, source);
    this.stamp = stampOf(path);
    // A relative name lets the cache move with its session.
    const name = isAbsolute(file) ? path : file && relative(sessionFolder, path);
    const mates = isBent(source) ? (source.kit ?? []).flatMap((member) => member.file ?? []) : [];
    const mateStamps = mates.map((mate) => stampIfPresent(resolve(sessionFolder, mate)));
    const facts = [CACHE_VERSION, name, this.stamp, sampleRate, treatmentOf(source), ...mateStamps];
    this.#sessionFolder = sessionFolder;
    this.hash = createHash('sha256').update(JSON.stringify(facts)).digest('hex').slice(0, 32);
  }

  /** The file of this kind, if there is one that is still as it was sealed. */
  async find(extension: string, scrutiny: Scrutiny, control: JobControl): Promise<CachedFile | null> {
    const folders = [join(this.#sessionFolder, 'cache'), ...(temporaryFolder ? [temporaryFolder] : [])];
    const path = folders.map((folder) => join(folder, `${this.hash}.${extension}`)).findLast(existsSync);
    if (path === undefined) return null;
    const warnings = await checkSeal(path, scrutiny, control);
    return warnings && { path, warnings };
  }

  /** Where to write the file of this kind. It is found once `sealFile` has sealed it. */
  place(extension: string): string {
    const path = join(this.#writableFolder(), `${this.hash}.${extension}`);
    // A session from elsewhere may hold a link here, which must not be written through.
    rmSync(path, { force: true });
    return path;
  }

  #writableFolder(): string {
    try {
      const folder = writableSubfolder(this.#sessionFolder, 'cache');
      accessSync(folder, constants.W_OK);
      return statSync(folder).isDirectory() ? folder : fallbackFolder();
    } catch {
      return fallbackFolder();
    }
  }
}
