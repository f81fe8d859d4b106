// The audio files of a project, on their way into or out of a session.
import { statSync } from 'node:fs';
import { posix } from 'node:path';
import { createAudioWriter } from '../formats/create.ts';
import { FileSource, piecesOf } from '../formats/io/source.ts';
import { openAudio, standsAlone } from '../formats/open.ts';
import { unusedName } from '../session/queries.ts';
import { allocateBlock, pour, withMemoryScope } from '../sources/blocks.ts';
import type { JobControl } from '../sources/job-control.ts';
import { safeFileName } from '../store/folders.ts';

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
  /** It takes more than its own bytes to read it. */
  readonly needsDecoding?: boolean;
  /** It is a WAV that stands for a file of another kind. */
  readonly isDecoded?: boolean;
}

export interface FoundFile extends Bytes {
  /** What to name it after, if not what the project calls it. */
  readonly name?: string;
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
  const needsDecoding = !standsAlone(reader.info);
  return { path, container, sampleRate, channelCount, needsDecoding, seconds: (frames ?? 0) / sampleRate };
}

/** Writes a file, or one channel of it, as float WAV. */
export async function copyAsWav(
  from: string,
  to: string,
  channel: number | null,
  control: JobControl,
): Promise<MediaFile> {
  const reader = await openAudio(from, { metadata: false, signal: control.signal });
  try {
    const { sampleRate, channelCount, speakerMask } = reader.info;
    const shape = channel === null ? { channelCount, metadata: { speakerMask } } : { channelCount: 1 };
    const writer = await createAudioWriter(to, { encoding: 'f32', sampleRate, ...shape });
    await withMemoryScope(async (scope) => {
      const block = scope.run(() => allocateBlock(channelCount));
      const chosen = channel === null ? block : [block.at(channel) ?? new Float32Array(block[0].length)];
      await pour(reader, block, { write: (_, frames) => writer.write(chosen, frames) }, control);
      writer.finish();
    }).finally(() => writer.abort());
  } finally {
    reader.close();
  }
  return describeMedia(to);
}

/** A file that was found, under the name that the project has for it. */
export function foundAs(stated: string, { path, isDecoded }: MediaFile): FoundFile {
  return { ...bytesOfFile(path), name: isDecoded ? stated.replace(/(\.\w+)?$/, '.wav') : stated };
}
