import { mkdirSync, rmdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { WavedeskError, describeError } from '../errors.ts';
import { createAudioWriter, type AudioWriterOptions } from '../formats/create.ts';
import type { AudioWriter } from '../formats/types.ts';
import { pause, type JobControl } from '../sources/job-control.ts';

/** Files that take their names together, once every one of them is whole. */
export interface FileBatch {
  create(path: string, options: AudioWriterOptions): Promise<AudioWriter>;
  /** Makes a folder, which goes again if the batch fails. */
  makeFolder(path: string): void;
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // Somebody else has put a file there.
  }
}

export async function writeTogether<Result>(
  control: JobControl,
  write: (batch: FileBatch) => Promise<Result>,
): Promise<Result> {
  const writers: AudioWriter[] = [];
  const newFolders: string[] = [];
  const batch: FileBatch = {
    async create(path, options) {
      const writer = await createAudioWriter(path, options);
      writers.push(writer);
      return writer;
    },
    makeFolder(path) {
      try {
        const first = mkdirSync(resolve(path), { recursive: true });
        for (let folder = resolve(path); first && folder.length >= first.length; folder = dirname(folder))
          newFolders.push(folder);
      } catch (cause) {
        throw new WavedeskError(`Cannot make the folder ${describeError(cause)}.`, { cause });
      }
    },
  };
  try {
    const result = await write(batch);
    for (const writer of writers) writer.seal();
    await pause(control);
    for (const writer of writers) writer.finish();
    return result;
  } catch (error) {
    for (const writer of writers) writer.abort();
    newFolders.forEach(removeIfEmpty);
    throw error;
  }
}
