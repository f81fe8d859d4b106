import { posix } from 'node:path';
import { WavedeskError, describeError } from '../errors.ts';
import { FileSource, readBytes, type ByteSource } from '../formats/io/source.ts';
import { FILE_LIMITS } from '../formats/limits.ts';
import { filesOf } from '../session/files.ts';
import { SESSION_FILE } from '../store/folders.ts';
import { parseSessionText } from '../store/session-file.ts';
import { Destination } from './destination.ts';
import { Inventory, unpacksTooFar } from './inventory.ts';
import { checkpoint, type ArchiveOptions, type RefusedEntry, type UnpackOptions } from './job.ts';
import { Salvage, type RecoveredFile } from './salvage.ts';

export interface UnpackResult {
  /** Whether every byte passed its checksum and every entry was taken. */
  readonly isIntact: boolean;
  /** Whether part of the archive could not be read. Files may be lost even if none can be named. */
  readonly isDamaged: boolean;
  /** The files that are whole. */
  readonly files: readonly string[];
  /** The files that are not, as far as the archive or its session names them. */
  readonly lost: readonly string[];
  /** With `recover`: those of them that are partly back, and the files that hold what belongs to none for certain. */
  readonly recovered: readonly RecoveredFile[];
  readonly fragments: readonly string[];
  readonly refused: readonly RefusedEntry[];
  readonly warnings: readonly string[];
}

/** Small steps, so that a tar header that makes no sense costs little. */
const STEP_BYTES = 2 ** 16;

/** Returns whether anything was damaged. */
async function readEntries(
  source: ByteSource,
  inventory: Inventory,
  salvage: Salvage | undefined,
  options: ArchiveOptions,
): Promise<boolean> {
  const { bzip2Blocks } = await import('../formats/io/bzip2-blocks.ts');
  const { TarReader } = await import('./tar-reader.ts');
  const reader = new TarReader(
    (header) => inventory.receive(header),
    (bytes) => salvage?.addStray(bytes),
  );
  try {
    let totalBytes = 0;
    for (const { bytes, position } of bzip2Blocks(source)) {
      if ((totalBytes += bytes?.length ?? 0) > FILE_LIMITS.unpackedBytes) throw unpacksTooFar();
      if (bytes === null) await reader.skip();
      else
        for (let at = 0; at < bytes.length; at += STEP_BYTES)
          await reader.write(bytes.subarray(at, at + STEP_BYTES));
      salvage?.noteBlock(bytes);
      await checkpoint(options, Math.min(0.999, position / source.size));
    }
    await reader.end();
    salvage?.settle('end');
    return reader.isDamaged;
  } finally {
    await reader.destroy();
  }
}

/** People pack a session's folder as often as its contents. That one folder is then left out of the names. */
function commonFolder({ intact, damaged, session }: Inventory): string {
  const names = [...intact.keys(), ...damaged];
  const sessionName =
    session?.name ?? damaged.find((name) => posix.basename(name) === SESSION_FILE) ?? SESSION_FILE;
  const folder = sessionName.slice(0, -SESSION_FILE.length);
  // Apple's tar puts the folder's own attributes beside it.
  return names.every((name) => name.startsWith(folder) || name.startsWith('._')) ? folder : '';
}

/** The files that the archive's session uses, by their names in the archive. */
function filesOfSession({ session }: Inventory, warnings: string[]): string[] {
  if (session === undefined || session.bytes.length === 0) return [];
  try {
    const { name, bytes } = session;
    const encoding =
      bytes[0] === 0xff || bytes[1] === 0
        ? 'utf-16le'
        : bytes[0] === 0xfe || bytes[0] === 0
          ? 'utf-16be'
          : 'utf-8';
    const files = filesOf(parseSessionText(new TextDecoder(encoding).decode(bytes), name));
    return [...files].map((file) => (posix.isAbsolute(file) ? file : posix.join(posix.dirname(name), file)));
  } catch (error) {
    warnings.push(describeError(error));
    return [];
  }
}

async function readArchive(
  archivePath: string,
  folder: string | null,
  options: UnpackOptions,
): Promise<UnpackResult> {
  const source = FileSource.open(archivePath);
  let destination: Destination | undefined;
  try {
    // Either mark will do, since the other may be damaged.
    if (!/^BZh|^....1AY&SY/s.test(readBytes(source, 0, 10).toString('latin1')))
      throw new WavedeskError(`${archivePath} is not a .tar.bz2 archive.`);
    if (folder !== null) destination = new Destination(folder, options.overwrite ?? false);
    const salvage = destination && options.recover ? new Salvage(destination) : undefined;
    const inventory = new Inventory(destination, salvage);
    const isDamaged = await readEntries(source, inventory, salvage, options);
    const { intact, damaged, refused, session } = inventory;
    if (inventory.entryCount === 0 && !salvage?.fragments.length)
      throw new WavedeskError(`${archivePath} is damaged throughout, or holds no tar file.`);

    const warnings: string[] = [];
    const prefix = commonFolder(inventory);
    const rename = (name: string): string => (name.startsWith(prefix) ? name.slice(prefix.length) : name);
    const wanted = session ? filesOfSession(inventory, warnings) : [prefix + SESSION_FILE];
    const absent = [...new Set([...damaged, ...wanted])].filter((name) => !intact.has(name)).map(rename);
    if (!isDamaged && absent.length > 0) warnings.push(`The archive does not hold ${absent.join(', ')}.`);
    destination?.place(rename);
    options.onProgress?.(1);
    const files = [...intact.keys()].map(rename);
    return {
      isIntact: !isDamaged && refused.length === 0,
      isDamaged,
      files,
      lost: isDamaged ? absent : [],
      recovered: salvage?.recovered.map(({ name, lostBytes }) => ({ name: rename(name), lostBytes })) ?? [],
      fragments: salvage?.fragments ?? [],
      refused,
      warnings,
    };
  } finally {
    source.close();
    destination?.cleanUp();
  }
}

/**
 * Restores a .tar.bz2 into a folder. A damaged archive gives up the files that are whole, and the result names the
 * rest. Nothing lands outside the folder. If this throws or is cancelled, the folder is as it was.
 */
export function unpackArchive(
  archivePath: string,
  folder: string,
  options: UnpackOptions = {},
): Promise<UnpackResult> {
  return readArchive(archivePath, folder, options);
}

/** Reads a whole archive as `unpackArchive` would, and writes nothing. */
export function testArchive(archivePath: string, options: ArchiveOptions = {}): Promise<UnpackResult> {
  return readArchive(archivePath, null, options);
}

/** What went wrong, for a person. Undefined if nothing did. */
export function describeArchiveFaults({
  isIntact,
  isDamaged,
  files,
  lost,
  recovered,
  fragments,
  refused,
}: UnpackResult): string | undefined {
  if (isIntact) return undefined;
  const summary = isDamaged ? 'The archive is damaged' : 'Some entries of the archive were refused';
  return [
    `${summary}. ${files.length} ${files.length === 1 ? 'file is' : 'files are'} intact.`,
    ...lost.filter((name) => !recovered.some((file) => file.name === name)).map((name) => `  lost: ${name}`),
    ...recovered.map(
      ({ name, lostBytes }) => `  recovered: ${name}, with zeros in place of ${lostBytes} bytes`,
    ),
    ...fragments.map((name) => `  kept without a place: ${name}`),
    ...refused.map(({ name, reason }) => `  refused: ${name} (${reason})`),
    ...(isDamaged && lost.length === 0
      ? ['  The session has all of its files, but others may be lost.']
      : []),
  ].join('\n');
}
