// The audio files of a project, on their way into or out of a session.
import { statSync } from 'node:fs';
import { posix } from 'node:path';
import { FileSource, piecesOf } from '../formats/io/source.ts';
import { openAudio } from '../formats/open.ts';
import { unusedName } from '../session/queries.ts';
import { safeFileName } from '../store/folders.ts';
import { endingsOf, findForeignPath } from '../store/foreign-paths.ts';

const PIECE_BYTES = 2 ** 18;

export interface Bytes {
  readonly size: number;
  pieces(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

export interface MediaFile {
  readonly path: string;
  readonly container: string;
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly seconds: number;
}

export const bytesOf = (buffer: Buffer): Bytes => ({ size: buffer.length, pieces: () => [buffer] });

export function bytesOfFile(path: string): Bytes {
  const { size } = statSync(path);
  async function* pieces(): AsyncGenerator<Buffer> {
    const source = FileSource.open(path);
    try {
      yield* piecesOf(source, 0, size, PIECE_BYTES);
    } finally {
      source.close();
    }
  }
  return { size, pieces };
}

/** The same for every spelling of a path that some system takes to be one file. */
export const foldedPath = (path: string): string =>
  posix.normalize(path.replaceAll('\\', '/')).normalize().toLowerCase();

export const lastPartOf = (path: string): string => path.replace(/^.*[\\/]/s, '');

/** Hands out names in `audio/` that are harmless and distinct on every disk. */
export function audioNames(): (path: string) => string {
  const taken = new Set<string>();
  return (path) => {
    const [, stem = '', extension = ''] = /^(.*?)(\.\w{1,8})?$/s.exec(lastPartOf(path)) ?? [];
    const free = unusedName(safeFileName(stem), (candidate) => taken.has(foldedPath(candidate + extension)));
    taken.add(foldedPath(free + extension));
    return `audio/${free}${extension}`;
  };
}

/** Fails unless the file is audio. */
export async function describeMedia(path: string): Promise<MediaFile> {
  const reader = await openAudio(path, { metadata: false });
  reader.close();
  const { container, sampleRate, channelCount, frames } = reader.info;
  return { path, container, sampleRate, channelCount, seconds: (frames ?? 0) / sampleRate };
}

/**
 * Finds a file that a project names outside itself. Only audio is taken, since a stranger's project could name any
 * private file, and a path on a network is never tried. A project that has moved usually has its audio beside it.
 */
export async function findMedia(folder: string, stated: string): Promise<MediaFile | undefined> {
  const isRemote = /^([\\/]{2}|[a-z][\w+.-]+:\/\/)/i.test(stated);
  const endings = endingsOf(stated);
  for (const candidate of isRemote ? endings : [stated, ...endings]) {
    const path = findForeignPath(folder, candidate);
    const media = path === undefined ? undefined : await describeMedia(path).catch(() => undefined);
    if (media) return media;
  }
  return undefined;
}
