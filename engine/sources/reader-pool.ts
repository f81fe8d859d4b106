import { WavedeskError } from '../errors.ts';
import { openPcm } from '../formats/open.ts';
import type { PcmReader } from '../formats/types.ts';
import type { SourceReader } from '../graph/clip-player.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import { unscoped } from '../kernels/memory.ts';
import { hasSystemCode } from './playable.ts';
import { isSliced, readerOfSlices } from './slices.ts';

const MAX_OPEN_FILES = 512;
/** A pool starts this small and grows only for files that are wanted again, since descriptors may be few. */
const FIRST_OPEN_FILES = 32;

interface Entry {
  readonly reader: PcmReader;
  /** What the reader was opened for. Anything else means that the file has been replaced. */
  readonly source: PlayableSource;
  lastUse: number;
}

const areSame = (first: PlayableSource, second: PlayableSource): boolean =>
  first.stamp === second.stamp &&
  first.frames === second.frames &&
  first.channelCount === second.channelCount;

/** Keeps one thread's most recently used sources open. */
export class ReaderPool {
  readonly #entries = new Map<string, Entry>();
  /** The files that were closed to make room, with their warnings. */
  readonly #evicted = new Map<string, readonly string[]>();
  #maxOpenFiles: number;
  #capacity = FIRST_OPEN_FILES;
  #clock = 0;

  constructor(maxOpenFiles = MAX_OPEN_FILES) {
    this.#maxOpenFiles = maxOpenFiles;
  }

  /** Allocates nothing for a whole file that is open. A later call may close the reader, so ask again for each read. */
  readonly open = (source: PlayableSource): SourceReader => {
    if (isSliced(source)) return readerOfSlices(source, this.open);
    let entry = this.#entries.get(source.path);
    if (entry === undefined || !areSame(entry.source, source)) entry = this.#add(source);
    // Wrapping keeps the clock a small integer, and at worst closes a file early.
    entry.lastUse = this.#clock = (this.#clock + 1) & 0x3fffffff;
    return entry.reader;
  };

  /** What reading has shown to be wrong with the files, such as samples that were not finite. */
  get warnings(): string[] {
    const open = [...this.#entries].map(([path, { reader }]) => [path, reader.warnings] as const);
    const texts = [...this.#evicted, ...open].flatMap(([path, warnings]) =>
      warnings.map((text) => `${path}: ${text}`),
    );
    return [...new Set(texts)];
  }

  /** Closes every file. The pool can be used again afterwards. */
  close(): void {
    for (const path of this.#entries.keys()) this.#remove(path);
    this.#evicted.clear();
  }

  #add(source: PlayableSource): Entry {
    const { path } = source;
    this.#remove(path);
    if (this.#evicted.has(path)) this.#capacity++;
    const reader = this.#openFile(path);
    if (reader?.info.channelCount !== source.channelCount) {
      reader?.close();
      throw new WavedeskError(`${path} has changed since it was opened.`);
    }
    const entry = { reader, source, lastUse: 0 };
    this.#entries.set(path, entry);
    return entry;
  }

  /** When the process runs out of descriptors, the pool gives up half of its own for good. */
  #openFile(path: string): PcmReader | null {
    for (;;) {
      while (this.#entries.size >= Math.min(this.#capacity, this.#maxOpenFiles)) this.#evictOldest();
      try {
        return unscoped(() => openPcm(path));
      } catch (error) {
        if (this.#entries.size === 0 || !hasSystemCode(error, ['EMFILE', 'ENFILE'])) throw error;
        this.#maxOpenFiles = Math.ceil(this.#entries.size / 2);
      }
    }
  }

  #evictOldest(): void {
    const [path, { reader }] = [...this.#entries].reduce((oldest, next) =>
      next[1].lastUse < oldest[1].lastUse ? next : oldest,
    );
    this.#evicted.set(path, [...new Set([...(this.#evicted.get(path) ?? []), ...reader.warnings])]);
    this.#remove(path);
  }

  #remove(path: string): void {
    this.#entries.get(path)?.reader.close();
    this.#entries.delete(path);
  }
}
