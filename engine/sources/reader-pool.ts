import { WavedeskError } from '../errors.ts';
import { openPcm } from '../formats/open.ts';
import type { PcmReader } from '../formats/types.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import { unscoped } from '../kernels/memory.ts';

const MAX_OPEN_FILES = 512;

interface Entry {
  readonly reader: PcmReader;
  /** The length that the reader was opened for. Another one means that the file has been replaced. */
  readonly frames: number;
  lastUse: number;
}

/** Keeps one thread's most recently used sources open. */
export class ReaderPool {
  readonly #entries = new Map<string, Entry>();
  readonly #maxOpenFiles: number;
  #clock = 0;

  constructor(maxOpenFiles = MAX_OPEN_FILES) {
    this.#maxOpenFiles = maxOpenFiles;
  }

  /** Allocates nothing for a file that is open. A later call may close the reader, so ask again for each read. */
  readonly open = (source: PlayableSource): PcmReader => {
    let entry = this.#entries.get(source.path);
    if (entry?.frames !== source.frames || entry.reader.info.channelCount !== source.channelCount)
      entry = this.#add(source);
    // Wrapping keeps the clock a small integer, and at worst closes a file early.
    entry.lastUse = this.#clock = (this.#clock + 1) & 0x3fffffff;
    return entry.reader;
  };

  /** What reading has shown to be wrong with the open files, such as samples that were not finite. */
  get warnings(): string[] {
    return [...this.#entries].flatMap(([path, { reader }]) =>
      reader.warnings.map((text) => `${path}: ${text}`),
    );
  }

  /** Closes every file. The pool can be used again afterwards. */
  close(): void {
    for (const path of this.#entries.keys()) this.#remove(path);
  }

  #add({ path, frames, channelCount }: PlayableSource): Entry {
    this.#remove(path);
    if (this.#entries.size >= this.#maxOpenFiles) this.#removeOldest();
    const reader = unscoped(() => openPcm(path));
    if (reader?.info.channelCount !== channelCount) {
      reader?.close();
      throw new WavedeskError(`${path} has changed since it was opened.`);
    }
    const entry = { reader, frames, lastUse: 0 };
    this.#entries.set(path, entry);
    return entry;
  }

  #removeOldest(): void {
    const [path] = [...this.#entries].reduce((oldest, next) =>
      next[1].lastUse < oldest[1].lastUse ? next : oldest,
    );
    this.#remove(path);
  }

  #remove(path: string): void {
    this.#entries.get(path)?.reader.close();
    this.#entries.delete(path);
  }
}
