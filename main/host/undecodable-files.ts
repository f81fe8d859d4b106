// Without FFmpeg, the window decodes what it can with Chromium's decoders, and needs the files' bytes for that.
import { statSync } from 'node:fs';
import { WavedeskError } from '../../engine/errors.ts';
import { NeedsFfmpegError, hasFfmpeg } from '../../engine/formats/ffmpeg/program.ts';
import { FileSource, readBytes } from '../../engine/formats/io/source.ts';
import { openAudio } from '../../engine/formats/open.ts';
import type { ParamsOf } from './api.ts';

async function needsFfmpeg(path: string): Promise<boolean> {
  try {
    if (statSync(path).isFile()) (await openAudio(path, { metadata: false })).close();
    return false;
  } catch (error) {
    // The import reports any other fault.
    return error instanceof NeedsFfmpegError;
  }
}

/** Hands out the bytes of audio and video files that it has recognised, and of no others. */
export class UndecodableFiles {
  readonly #known = new Set<string>();

  async among(paths: readonly string[]): Promise<{ path: string; size: number }[]> {
    const found: { path: string; size: number }[] = [];
    for (const path of hasFfmpeg() ? [] : paths) {
      if (!(await needsFfmpeg(path))) continue;
      this.#known.add(path);
      found.push({ path, size: statSync(path).size });
    }
    return found;
  }

  read({ path, offset, length }: ParamsOf<'readUndecodable'>): Uint8Array {
    if (!this.#known.has(path)) throw new WavedeskError(`${path} is not waiting to be decoded.`);
    const source = FileSource.open(path);
    try {
      return new Uint8Array(readBytes(source, offset, length));
    } finally {
      source.close();
    }
  }
}
