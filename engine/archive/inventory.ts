import { posix, win32 } from 'node:path';
import type { Header } from 'tar-stream';
import { WavedeskError } from '../errors.ts';
import { FILE_LIMITS } from '../formats/limits.ts';
import { SESSION_FILE } from '../store/folders.ts';
import type { Destination } from './destination.ts';
import { MAX_ARCHIVE_ENTRIES, type RefusedEntry } from './job.ts';
import type { Salvage } from './salvage.ts';
import type { EntryReceiver } from './tar-reader.ts';

const MAX_NAME_BYTES = 1024;
const MAX_PART_BYTES = 255;
/** The session is only read to name the files that are lost. */
const MAX_SESSION_BYTES = 2 ** 24;
const IGNORED: EntryReceiver = { write: () => undefined, end: () => undefined };

const tidy = (name: string): string =>
  name
    .split('/')
    .filter((part) => part !== '' && part !== '.')
    .join('/');

/** Judged by the rules of every platform, so that an archive is never safe on one and harmful on another. */
function faultInName(name: string): string | undefined {
  if (
    posix.isAbsolute(name) ||
    win32.parse(name).root !== '' ||
    name.split(/[/\\]/).some((part) => /^\.\.[. ]*$/.test(part))
  )
    return 'it would land outside the folder';
  if (name.includes('\0') || tidy(name) === '') return 'it has no valid name';
  if (
    Buffer.byteLength(name) > MAX_NAME_BYTES ||
    name.split('/').some((part) => Buffer.byteLength(part) > MAX_PART_BYTES)
  )
    return 'its name is too long';
  return undefined;
}

/** Decides what becomes of each entry, and keeps the account. With no destination, nothing is written. */
export class Inventory {
  /** Sizes by name. */
  readonly intact = new Map<string, number>();
  readonly damaged: string[] = [];
  readonly refused: RefusedEntry[] = [];
  /** The outermost session file. */
  session: { readonly name: string; readonly bytes: Buffer } | undefined;
  entryCount = 0;
  readonly #destination: Destination | undefined;
  readonly #salvage: Salvage | undefined;
  #totalBytes = 0;

  constructor(destination: Destination | undefined, salvage?: Salvage) {
    this.#destination = destination;
    this.#salvage = salvage;
  }

  receive(header: Header): EntryReceiver {
    const { name: statedName, type, size = 0, linkname } = header;
    this.#salvage?.settle('header');
    if (++this.entryCount > MAX_ARCHIVE_ENTRIES)
      throw new WavedeskError(`The archive is over the limit of ${MAX_ARCHIVE_ENTRIES} entries.`);
    if (type === 'directory') return IGNORED;
    const name = tidy(statedName);
    const original = tidy(linkname ?? '');
    const linkedSize = type === 'link' ? this.intact.get(original) : undefined;
    this.#count(size + (linkedSize ?? 0));
    const isFile = type === 'file' || type === 'contiguous-file' || linkedSize !== undefined;
    const reason = faultInName(statedName) ?? (isFile ? undefined : 'it is a link or a device, not a file');
    if (reason) this.refused.push({ name: statedName.slice(0, MAX_NAME_BYTES), reason });
    else if (linkedSize === undefined) return this.#receiveFile(name, header);
    else {
      this.#destination?.copy(name, original, linkedSize);
      this.intact.set(name, linkedSize);
    }
    return IGNORED;
  }

  #count(bytes: number): void {
    this.#totalBytes += bytes;
    if (this.#totalBytes > FILE_LIMITS.unpackedBytes) throw unpacksTooFar();
  }

  #receiveFile(name: string, header: Header): EntryReceiver {
    const { size = 0 } = header;
    // A session with holes would not open, and would stand in the way of rebuilding it from its history.
    const cutName = posix.basename(name) === SESSION_FILE ? `${name}.damaged` : name;
    const file = this.#destination?.receive(name, header, (path) =>
      this.#salvage?.noteCutFile({ name: cutName, size, path }),
    );
    const isSession =
      posix.basename(name) === SESSION_FILE && name.length <= (this.session?.name.length ?? Infinity);
    const pieces: Buffer[] = [];
    return {
      write: (bytes) => {
        file?.write(bytes);
        if (isSession && size <= MAX_SESSION_BYTES) pieces.push(bytes);
      },
      end: (isWhole) => {
        file?.end(isWhole);
        if (!isWhole) return void this.damaged.push(name);
        this.intact.set(name, size);
        if (isSession) this.session = { name, bytes: Buffer.concat(pieces) };
      },
    };
  }
}

export function unpacksTooFar(): WavedeskError {
  return new WavedeskError(
    `The archive unpacks to more than the limit of ${FILE_LIMITS.unpackedBytes / 2 ** 30} GiB.`,
  );
}
