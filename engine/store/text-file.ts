import { readFileSync, statSync } from 'node:fs';
import { WavedeskError } from '../errors.ts';

/** JSON starts with an ASCII character, so a zero byte beside it shows UTF-16 even with no byte-order mark. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? 'utf-16be' : 'utf-8';
}

/** Reads a JSON file's text, in UTF-8 or UTF-16, with or without a byte-order mark. */
export function readJsonText(path: string, maxBytes: number): string {
  const stats = statSync(path);
  if (!stats.isFile()) throw new WavedeskError(`${path} is not a file.`);
  if (stats.size > maxBytes)
    throw new WavedeskError(`${path} is larger than the limit of ${maxBytes / 2 ** 20} MiB.`);
  const bytes = readFileSync(path);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const where = describePosition(lenient, lenient.indexOf('\ufffd'));
    throw new WavedeskError(
      `${path} is not UTF-8 or UTF-16 text (${where}). If it is a session, save it as UTF-8.`,
    );
  }
}

export function describePosition(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}
