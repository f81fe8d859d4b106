import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { AlreadyExistsError, WavedeskError, describeError, systemCodeOf } from '../../errors.ts';
import { partialPathIn } from './partial.ts';
import { pause, renamePatiently } from './rename.ts';

export interface SinkOptions {
  /** Whether an existing file may be replaced. */
  readonly overwrite?: boolean;
  /** Writes under the final name from the start, as a recording must. */
  readonly inPlace?: boolean;
  /** Takes the bytes in place of the path, as a pipe would. They are valid only during the call. */
  readonly onBytes?: (bytes: Uint8Array) => void;
}

const STANDARD_OUTPUT = 1;

export function alreadyExists(path: string): WavedeskError {
  return new AlreadyExistsError(`${path} already exists. Choose another name, or replace it.`);
}

/** Where a file's bytes go: a temporary file that takes the name once it is whole, the file itself, or a pipe. */
export class Sink {
  readonly path: string;
  readonly isSeekable: boolean;
  readonly temporaryPath: string | undefined;
  /** The bytes that have arrived, including those of a write that failed half way. */
  size = 0;
  readonly #overwrite: boolean;
  readonly #finalPath: string;
  readonly #onBytes: SinkOptions['onBytes'];
  #descriptor = -1;

  constructor(path: string, { overwrite = false, inPlace = false, onBytes }: SinkOptions = {}) {
    this.path = path;
    this.#finalPath = path;
    this.#overwrite = overwrite;
    this.#onBytes = onBytes;
    if (path === '-' || onBytes) {
      this.isSeekable = false;
      this.#descriptor = STANDARD_OUTPUT;
      return;
    }
    try {
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      if (existing?.isDirectory()) throw new WavedeskError(`Cannot write ${path}: it is a folder.`);
      this.isSeekable = existing?.isFile() ?? true;
      if (existing?.isFile() && !overwrite) throw alreadyExists(path);
      if (!this.isSeekable) this.#descriptor = fs.openSync(path, 'w');
      else if (inPlace) this.#descriptor = fs.openSync(path, overwrite ? 'w+' : 'wx+');
      else {
        // A link keeps pointing at the file that is replaced.
        if (existing) this.#finalPath = fs.realpathSync(path);
        this.temporaryPath = partialPathIn(dirname(this.#finalPath));
        this.#descriptor = fs.openSync(this.temporaryPath, 'wx+', existing ? existing.mode & 0o777 : 0o666);
      }
    } catch (error) {
      throw this.#failure(error);
    }
  }

  get isOpen(): boolean {
    return this.#descriptor >= 0;
  }

  append(bytes: Uint8Array, length = bytes.length): void {
    this.writeAt(this.size, bytes, length);
  }

  writeAt(position: number, bytes: Uint8Array, length = bytes.length): void {
    if (this.#onBytes) {
      this.size += length;
      return this.#onBytes(bytes.subarray(0, length));
    }
    for (let done = 0; done < length;) {
      try {
        done += fs.writeSync(
          this.#descriptor,
          bytes,
          done,
          length - done,
          this.isSeekable ? position + done : null,
        );
        this.size = Math.max(this.size, position + done);
      } catch (error) {
        if (systemCodeOf(error) !== 'EAGAIN') throw this.#failure(error);
        // The pipe is full, and somebody made it non-blocking.
        pause(1);
      }
    }
  }

  readInto(target: Uint8Array, position: number, length: number): number {
    return fs.readSync(this.#descriptor, target, 0, length, position);
  }

  truncate(size: number): void {
    fs.ftruncateSync(this.#descriptor, size);
    this.size = size;
  }

  sync(): void {
    try {
      if (this.isSeekable) fs.fdatasyncSync(this.#descriptor);
    } catch (error) {
      throw this.#failure(error);
    }
  }

  /** Closes the file, without naming it yet. */
  seal(): void {
    if (!this.isOpen) return;
    // An older file goes only once the new one is safely on the disk.
    if (this.temporaryPath === undefined || fs.existsSync(this.#finalPath)) this.sync();
    try {
      this.#close();
    } catch (error) {
      throw this.#failure(error);
    }
  }

  commit(): void {
    try {
      this.seal();
      if (this.temporaryPath === undefined) return;
      if (!this.#overwrite && fs.existsSync(this.#finalPath)) throw alreadyExists(this.path);
      renamePatiently(this.temporaryPath, this.#finalPath);
    } catch (error) {
      this.discard();
      throw this.#failure(error);
    }
  }

  /** Removes a temporary file. After `commit` it does nothing. */
  discard(): void {
    try {
      this.#close();
    } finally {
      if (this.temporaryPath !== undefined) fs.rmSync(this.temporaryPath, { force: true });
    }
  }

  #close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = -1;
    if (descriptor >= 0 && descriptor !== STANDARD_OUTPUT) fs.closeSync(descriptor);
  }

  #failure(error: unknown): WavedeskError {
    if (error instanceof WavedeskError) return error;
    // The system's own path may be the temporary one, which would only puzzle.
    const code = systemCodeOf(error);
    const reason =
      code === 'EPIPE'
        ? 'the pipe was closed'
        : describeError(Object.assign(new Error(describeError(error)), { code }));
    return new WavedeskError(`Cannot write ${this.path}: ${reason}.`, { cause: error });
  }
}
