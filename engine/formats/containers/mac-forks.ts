// A classic Macintosh file has two forks, data and resources. Elsewhere they travel wrapped in one file, or as two.
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { systemCodeOf } from '../../errors.ts';
import { FileSource, readBytes } from '../io/source.ts';
import type { Parse } from './header.ts';

export const MAC_BINARY_BYTES = 128;
/** The resource manager's own offsets have 24 bits. */
const MAX_FORK_BYTES = 2 ** 24;
const APPLE_DOUBLE = { magic: 0x00051607, count: 24, entries: 26, entryBytes: 12, resourceId: 2 };

/** The forks of a file that MacBinary wraps. */
export function macBinaryForks(parse: Parse): { dataStart: number; dataBytes: number; resources: Buffer } {
  const head = parse.need(parse.start, MAC_BINARY_BYTES);
  const dataStart = parse.start + MAC_BINARY_BYTES;
  const dataBytes = head.readUInt32BE(83);
  const resourceStart = dataStart + Math.ceil(dataBytes / MAC_BINARY_BYTES) * MAC_BINARY_BYTES;
  const resources = parse.peek(resourceStart, Math.min(head.readUInt32BE(87), MAX_FORK_BYTES));
  return { dataStart, dataBytes, resources };
}

/** AppleDouble keeps the fork as one of its entries. libsndfile writes it bare. */
function withoutAppleDouble(bytes: Buffer): Buffer {
  const { magic, count, entries, entryBytes, resourceId } = APPLE_DOUBLE;
  if (bytes.length < entries || bytes.readUInt32BE(0) !== magic) return bytes;
  const end = Math.min(bytes.length, entries + entryBytes * bytes.readUInt16BE(count));
  for (let at = entries; at + entryBytes <= end; at += entryBytes)
    if (bytes.readUInt32BE(at) === resourceId) return bytes.subarray(bytes.readUInt32BE(at + 4));
  return Buffer.alloc(0);
}

function forkAt(path: string): Buffer[] {
  let source: FileSource | undefined;
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return [];
    source = FileSource.open(path);
    return [withoutAppleDouble(readBytes(source, 0, MAX_FORK_BYTES))];
  } catch (error) {
    if (systemCodeOf(error)) return [];
    throw error;
  } finally {
    source?.close();
  }
}

/** The resource forks that belong to a file: where macOS keeps one, and where archives and file servers leave it. */
export function resourceForksOf(path: string): Buffer[] {
  const [folder, name] = [dirname(path), basename(path)];
  return [
    join(path, '..namedfork', 'rsrc'),
    join(folder, `._${name}`),
    join(folder, '__MACOSX', `._${name}`),
    join(folder, '.AppleDouble', name),
  ].flatMap(forkAt);
}

/** A resource of type "STR ". Undefined if the fork lacks it, or is damaged. */
export function stringResource(fork: Buffer, id: number): string | undefined {
  const field = (at: number, bytes: number): number =>
    at + bytes <= fork.length ? fork.readUIntBE(at, bytes) : NaN;
  /** A list states its last index, not its length. */
  const find = (start: number, last: number, stride: number, fits: (at: number) => boolean): number => {
    for (let index = 0; index <= last; index++)
      if (fits(start + index * stride)) return start + index * stride;
    return NaN;
  };
  const map = field(4, 4);
  const types = map + field(map + 24, 2);
  const type = find(types + 2, field(types, 2), 8, (at) => fork.toString('latin1', at, at + 4) === 'STR ');
  const entry = find(types + field(type + 6, 2), field(type + 4, 2), 12, (at) => field(at, 2) === id);
  const text = field(0, 4) + field(entry + 5, 3) + 4;
  const length = field(text, 1);
  return Number.isNaN(length) ? undefined : fork.toString('latin1', text + 1, text + 1 + length);
}
