// The files in the settings folder, which several running copies share.
import envPaths from 'env-paths';
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';
import { WavedeskError, systemCodeOf } from '../../engine/errors.ts';
import { renamePatiently } from '../../engine/formats/io/rename.ts';
import { writeFileAtomically } from '../../engine/store/atomic.ts';
import { parseJsonText } from '../../engine/store/json-text.ts';
import { readJsonText } from '../../engine/store/text-file.ts';
import { inTurn } from '../../engine/store/turn.ts';

type Contents = Record<string, unknown>;

/** The platform's usual folders for settings, data and logs. */
export const appFolders = (): ReturnType<typeof envPaths> => envPaths('wavedesk', { suffix: '' });

const MAX_FILE_BYTES = 16 * 2 ** 20;

const pathOf = (fileName: string): string => join(appFolders().config, fileName);

/** A damaged file is set aside, so that it is not overwritten. One that cannot be read just now throws. */
function read(file: string): Contents {
  if (!existsSync(file)) return {};
  try {
    return z.record(z.string(), z.unknown()).parse(parseJsonText(readJsonText(file, MAX_FILE_BYTES)));
  } catch (error) {
    if (systemCodeOf(error) !== undefined) throw error;
    renamePatiently(file, `${file}.damaged-${Date.now()}`);
    return {};
  }
}

/** An empty object if there is nothing to read. */
export function readConfigFile(fileName: string): Contents {
  try {
    return read(pathOf(fileName));
  } catch {
    return {};
  }
}

/** No other process writes the file between its being read for `change` and written. */
export function changeConfigFile(fileName: string, change: (stored: Contents) => object): void {
  const file = pathOf(fileName);
  mkdirSync(dirname(file), { recursive: true });
  inTurn(file, () => {
    const text = `${JSON.stringify(change(read(file)), null, 2)}\n`;
    if (Buffer.byteLength(text) > MAX_FILE_BYTES)
      throw new WavedeskError(
        `${file} can hold at most ${MAX_FILE_BYTES / 2 ** 20} MiB. Delete some presets first.`,
      );
    writeFileAtomically(file, text);
  });
}
