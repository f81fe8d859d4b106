import { statSync } from 'node:fs';
import { openAudio } from '../formats/open.ts';
import type { FileFacts } from '../sources/types.ts';

/** Null for what is not audio, or would have to be unpacked or waited for to tell. */
async function describeFile(path: string, withRootKeys: boolean): Promise<FileFacts | null> {
  try {
    if (/\.bz2$/i.test(path) || !statSync(path).isFile()) return null;
    const reader = await openAudio(path, { metadata: withRootKeys });
    reader.close();
    const { frames, sampleRate, channelCount, sampler } = reader.info;
    return frames === null
      ? null
      : {
          seconds: frames / sampleRate,
          sampleRate,
          channelCount,
          ...(sampler && { rootKey: sampler.rootKey }),
        };
  } catch {
    return null;
  }
}

export async function describeFiles(
  paths: readonly string[],
  withRootKeys = false,
): Promise<(FileFacts | null)[]> {
  const facts: (FileFacts | null)[] = [];
  for (const path of paths) facts.push(await describeFile(path, withRootKeys));
  return facts;
}
