// Writes audio to the cache.
import { createAudioWriter } from '../formats/create.ts';
import type { BlockSink } from './blocks.ts';

/** Returns how many frames `produce` wrote. A failure leaves no file. */
export async function writeCopy(
  path: string,
  shape: { readonly sampleRate: number; readonly channelCount: number },
  produce: (sink: BlockSink) => unknown,
): Promise<number> {
  const format = { container: 'wav', encoding: 'f32', peakChunk: false, overwrite: true } as const;
  const writer = await createAudioWriter(path, { ...format, ...shape });
  try {
    await produce(writer);
    writer.finish();
    return writer.framesWritten;
  } finally {
    writer.abort();
  }
}
