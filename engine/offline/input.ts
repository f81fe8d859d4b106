import { openAudio, type OpenAudioOptions } from '../formats/open.ts';
import type { AudioReader } from '../formats/types.ts';
import { throwIfCancelled, type JobControl } from '../sources/job-control.ts';

/** Opens a file or a pipe. Cancelling ends the wait for a header on standard input. */
export async function openInput(
  path: string,
  options: OpenAudioOptions,
  control: JobControl,
): Promise<AudioReader> {
  const interrupt = (): unknown => process.stdin.destroy();
  if (path === '-') control.signal?.addEventListener('abort', interrupt);
  try {
    return await openAudio(path, options);
  } catch (error) {
    throwIfCancelled(control);
    throw error;
  } finally {
    control.signal?.removeEventListener('abort', interrupt);
  }
}

export function warningsOf(path: string, reader: AudioReader): string[] {
  return reader.warnings.map((warning) => `${path === '-' ? 'standard input' : path}: ${warning}`);
}
