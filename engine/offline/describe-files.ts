import { statSync } from 'node:fs';
import { openAudio } from '../formats/open.ts';
import type { FileFacts } from '../sources/types.ts';

/** Null for what is not audio, or would have to be unpacked or waited for to tell. */
async function describeFile(path: string): Promise<FileFacts | null> {
  try {
    if (/\.bz2$/i.test(path) || !statSync(path).isFile()) return null;
    const reader = await openAudio(path, { metadata: false });
    reader.close();
    const { frames, sampleRate, channelCount } = reader.info;
    return frames === null ? null : { seconds: frames / sampleRate, sampleRate, channelCount };
  } catch {
    return null;
  }
}

export async function describeFiles(paths: readonly string[]): Promise<(FileFacts | null)[]> {
  const facts: (FileFacts | null)[] = [];
  for (const path of paths) facts.push(await describeFile(path));
  return facts;
}
