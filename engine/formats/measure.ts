import { openAudio, type OpenPcmOptions } from './open.ts';
import type { AudioReader } from './types.ts';

const BLOCK_FRAMES = 4096;

/** Reads a whole file for its true length and each channel's largest magnitude. */
export async function measureAudioFile(
  path: string,
  options: OpenPcmOptions = {},
): Promise<{ frames: number; peaks: number[]; warnings: readonly string[] }> {
  const reader = await openAudio(path, { ...options, metadata: false });
  try {
    return { ...(await measureRest(reader)), warnings: reader.warnings };
  } finally {
    reader.close();
  }
}

export async function measureRest(reader: AudioReader): Promise<{ frames: number; peaks: number[] }> {
  const channels = Array.from({ length: reader.info.channelCount }, () => new Float64Array(BLOCK_FRAMES));
  const peaks = channels.map(() => 0);
  let frames = 0;
  for (let count: number; (count = await reader.read(channels, BLOCK_FRAMES)) > 0; frames += count) {
    for (const [index, channel] of channels.entries())
      for (let frame = 0; frame < count; frame++)
        peaks[index] = Math.max(peaks[index], Math.abs(channel[frame]));
  }
  return { frames, peaks };
}
