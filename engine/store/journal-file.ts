// A journal is a run of records. Each is a short line of JSON with a checksum in front, and some have a body on the next
// line. The first line states the body's length and checksum, so that a reader can pass over it unread.
import * as fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { systemCodeOf } from '../errors.ts';
import { writeFileAtomically } from './atomic.ts';
import { isOpenFileAt } from './folders.ts';
import { digestOf } from './session-file.ts';

export interface Body {
  readonly bytes: number;
  readonly digest: string;
  read(): Buffer;
}

export type JournalRecord =
  | { readonly journal: number }
  /** The body is the change. */
  | { readonly step: string; readonly body: Body }
  | { readonly position: number }
  /** The body is the present state. A session.json with one of the digests is an earlier one. */
  | { readonly supersedes: readonly string[]; readonly body: Body }
  /** The digest of a session.json with the present state that is about to be written, and of one that has been. */
  | { readonly saving: string }
  | { readonly saved: string };

const DIGEST_CHARACTERS = 16;
const MAX_LINE_BYTES = 2 ** 14;

export function bodyOf(value: unknown): Body {
  const bytes = Buffer.from(`${JSON.stringify(value)}\n`);
  return { bytes: bytes.length, digest: digestOf(bytes), read: () => bytes };
}

export function valueIn({ digest, read }: Body): unknown {
  const bytes = read();
  if (digestOf(bytes) !== digest) throw new Error('The checksum is wrong.');
  return JSON.parse(bytes.toString());
}

/** The JSON of a line that has its checksum in front. */
export function valueOfLine(line: string): unknown {
  const json = line.slice(DIGEST_CHARACTERS + 1).trimEnd();
  if (line.slice(0, DIGEST_CHARACTERS) !== digestOf(json)) throw new Error('The checksum is wrong.');
  return JSON.parse(json);
}

export function* bytesOf(records: Iterable<JournalRecord>): Generator<Buffer> {
  for (const record of records) {
    const json = JSON.stringify(record);
    const line = Buffer.from(`${digestOf(json)} ${json}\n`);
    yield 'body' in record ? Buffer.concat([line, record.body.read()]) : line;
  }
}

/** A journal on the disk. Its bodies can be read until it is closed or replaced. */
export class JournalFile {
  readonly path: string;
  bytes = 0;
  #descriptor: number | null = null;

  /** Opens it to be read, if there is one. */
  constructor(path: string) {
    this.path = path;
    try {
      if (fs.statSync(path, { throwIfNoEntry: false })?.isFile()) this.#open('r');
    } catch (error) {
      // One that may not be read is like a damaged one, which never blocks session.json.
      if (systemCodeOf(error) !== 'EACCES') throw error;
    }
  }

  /** False once it, or a folder above it, has been moved, replaced or deleted. */
  get isInPlace(): boolean {
    return isOpenFileAt(this.#descriptor, this.path);
  }

  /** The session's folder that it lies in now. Linux tells where an open file is; elsewhere only a new name is found. */
  findMovedSession(): string | null {
    const folder = dirname(dirname(this.path));
    const parent = dirname(folder);
    const link = `/proc/self/fd/${this.#descriptor}`;
    const candidates = [
      ...(fs.existsSync(link) ? [dirname(dirname(fs.readlinkSync(link)))] : []),
      ...(fs.existsSync(parent) ? fs.readdirSync(parent).map((name) => join(parent, name)) : []),
    ];
    const holdsIt = (other: string): boolean =>
      isOpenFileAt(this.#descriptor, join(other, relative(folder, this.path)));
    return candidates.find((other) => other !== folder && holdsIt(other)) ?? null;
  }

  read(offset: number, bytes: number): Buffer {
    const buffer = Buffer.allocUnsafe(Math.min(bytes, this.bytes - offset));
    if (buffer.length === 0) return buffer;
    return buffer.subarray(0, fs.readSync(this.#descriptor ?? -1, buffer, 0, buffer.length, offset));
  }

  /** Reads no body. Throws at the first line that is damaged. */
  *records(): Generator<JournalRecord> {
    for (let offset = 0; offset < this.bytes;) {
      const window = this.read(offset, MAX_LINE_BYTES);
      const lineBytes = window.indexOf('\n') + 1;
      const record = valueOfLine(window.toString('utf8', 0, lineBytes)) as JournalRecord;
      offset += lineBytes;
      if (!('body' in record)) yield record;
      else {
        const body = this.#bodyAt(offset, record.body);
        offset += body.bytes;
        if (!(Number.isInteger(body.bytes) && body.bytes > 0 && offset <= this.bytes))
          throw new Error('The record is cut off.');
        yield { ...record, body };
      }
    }
  }

  /** False if it has to be replaced instead. Writing through a link would change a file outside the session. */
  openToAppend(): boolean {
    try {
      const stats = fs.lstatSync(this.path);
      if (!stats.isFile() || stats.nlink > 1) return false;
      // Windows cannot truncate a file that was opened to append.
      this.#open('r+');
      return true;
    } catch {
      return false;
    }
  }

  /** The record is on the disk when this returns. Gives it back with a body that takes no memory. */
  append<Added extends JournalRecord>(record: Added): Added {
    const [bytes] = bytesOf([record]);
    const descriptor = this.#descriptor ?? -1;
    try {
      for (let done = 0; done < bytes.length;)
        done += fs.writeSync(descriptor, bytes, done, bytes.length - done, this.bytes + done);
      fs.fdatasyncSync(descriptor);
    } catch (error) {
      // Half a record would cut off every one after it.
      fs.ftruncateSync(descriptor, this.bytes);
      throw error;
    }
    this.bytes += bytes.length;
    if (!('body' in record)) return record;
    return { ...record, body: this.#bodyAt(this.bytes - record.body.bytes, record.body) };
  }

  /** Puts a new journal in its place. The bodies may be this one's own. After a failure, it is as it was. */
  replace(records: Iterable<JournalRecord>): void {
    try {
      // Windows cannot rename over an open file.
      writeFileAtomically(this.path, bytesOf(records), () => this.close());
    } finally {
      if (this.#descriptor === null && fs.existsSync(this.path)) this.#open('r+');
    }
  }

  close(): void {
    if (this.#descriptor !== null) fs.closeSync(this.#descriptor);
    this.#descriptor = null;
  }

  #open(flags: 'r' | 'r+'): void {
    const descriptor = fs.openSync(this.path, flags);
    this.close();
    this.#descriptor = descriptor;
    this.bytes = fs.fstatSync(descriptor).size;
  }

  #bodyAt(offset: number, { bytes, digest }: Body): Body {
    return { bytes, digest, read: () => this.read(offset, bytes) };
  }
}
