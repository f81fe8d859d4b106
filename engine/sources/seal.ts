// A file in the cache counts only with a seal beside it, which is written last and says what the file held.
import { createCipheriv } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import * as z from 'zod/mini';
import { CancelledError } from '../errors.ts';
import { FileSource } from '../formats/io/source.ts';
import { checkpoint, type JobControl } from './job-control.ts';
import { stampOf } from './stamp.ts';

/** `stamp` reads a file only if it has been touched since it was sealed. Whatever may reach an export needs `checksum`. */
export type Scrutiny = 'stamp' | 'checksum';

const CHUNK_BYTES = 2 ** 18;
const sealSchema = z.object({ stamp: z.string(), checksum: z.string(), warnings: z.array(z.string()) });
const sealPathOf = (path: string): string => `${path}.seal`;

/** GMAC with a fixed key: no secret, but a 128-bit checksum that processors compute several times faster than SHA. */
async function checksumOf(path: string, { signal }: JobControl): Promise<string> {
  const mac = createCipheriv('aes-128-gcm', Buffer.alloc(16), Buffer.alloc(12));
  const file = FileSource.open(path);
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let position = 0; position < file.size; position += CHUNK_BYTES) {
      await checkpoint({ signal }, 0);
      mac.setAAD(chunk.subarray(0, file.readInto(chunk, position, CHUNK_BYTES)));
    }
  } finally {
    file.close();
  }
  mac.final();
  return mac.getAuthTag().toString('hex');
}

/** `warnings` are what making the file showed to be wrong with its source. */
export async function sealFile(
  path: string,
  warnings: readonly string[],
  control: JobControl,
): Promise<void> {
  const seal = { stamp: stampOf(path), checksum: await checksumOf(path, control), warnings };
  // A session from elsewhere may hold a link here, which must not be written through.
  rmSync(sealPathOf(path), { force: true });
  writeFileSync(sealPathOf(path), JSON.stringify(seal));
}

/** The warnings that a file was sealed with, or null if it is not as it was then. */
export async function checkSeal(
  path: string,
  scrutiny: Scrutiny,
  control: JobControl,
): Promise<string[] | null> {
  try {
    const seal = sealSchema.parse(JSON.parse(readFileSync(sealPathOf(path), 'utf8')));
    const isTrusted = scrutiny === 'stamp' && seal.stamp === stampOf(path);
    return isTrusted || seal.checksum === (await checksumOf(path, control)) ? seal.warnings : null;
  } catch (error) {
    if (error instanceof CancelledError) throw error;
    return null;
  }
}
