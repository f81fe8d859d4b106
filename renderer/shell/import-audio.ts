import type { ImportOptions } from '../../engine/offline/types.ts';
import { baseName } from '../dialogs/paths.ts';
import { host } from '../host/host.svelte.ts';
import { uploads } from '../state/uploads.svelte.ts';

const PIECE_BYTES = 512 * 1024;

/** Sends bytes to a temporary file of the host's, and returns its path. */
export async function upload(name: string, parts: AsyncIterable<Uint8Array>): Promise<string> {
  const piece = new Uint8Array(PIECE_BYTES);
  let [offset, held] = [0, 0];
  const send = async (): Promise<string> => {
    const { path } = await host.request('upload', { name, offset, bytes: piece.slice(0, held) });
    [offset, held] = [offset + held, 0];
    return path;
  };
  uploads.name = name;
  try {
    for await (const part of parts) {
      for (let done = 0, count; done < part.length; done += count) {
        if (held === PIECE_BYTES) await send();
        count = Math.min(part.length - done, PIECE_BYTES - held);
        piece.set(part.subarray(done, done + count), held);
        held += count;
      }
    }
    return await send();
  } finally {
    uploads.name = null;
  }
}

async function bytesOf(path: string, start: number, end: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(end - start);
  for (let offset = start; offset < end; offset += PIECE_BYTES) {
    const piece = await host.request('readUndecodable', {
      path,
      offset,
      length: Math.min(PIECE_BYTES, end - offset),
    });
    bytes.set(piece.bytes, offset - start);
  }
  return bytes;
}

/** A WAV file of the sound. If the window cannot decode it either, the same path, whose import then asks for FFmpeg. */
async function decodedHere({ path, size }: { path: string; size: number }): Promise<string> {
  const { decodeToWav } = await import('./chromium-decoder.ts');
  const name = baseName(path);
  try {
    const wav = await upload(
      name.replace(/(\.\w+)?$/, '.wav'),
      decodeToWav({ size, read: (start, end) => bytesOf(path, start, end) }),
    );
    host.notify({
      level: 'info',
      text: `${name}: only its sound was read. With FFmpeg installed, its tags and chapters come in too.`,
    });
    return wav;
  } catch {
    return path;
  }
}

/** Imports files into the open session, with the window's decoders where FFmpeg is needed and missing. */
export async function importFiles(options: ImportOptions): Promise<unknown> {
  // Whatever fails here fails again in the import, which reports it.
  const found = options.raw
    ? null
    : await host.request('findUndecodable', { files: options.files }).catch(() => null);
  const decoded = new Map<string, string>();
  for (const file of found?.files ?? []) decoded.set(file.path, await decodedHere(file));
  const files = options.files.map((path) => decoded.get(path) ?? path);
  return host.send('runTask', { task: { type: 'import', ...options, files } });
}
