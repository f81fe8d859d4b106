import { existsSync, realpathSync, statSync } from 'node:fs';
import { WavedeskError } from '../errors.ts';
import { alreadyExists } from '../formats/io/sink.ts';

export function checkDestination(path: string, sessionPaths: readonly string[], overwrite = false): void {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return;
  if (sessionPaths.some((own) => existsSync(own) && realpathSync(own) === realpathSync(path)))
    throw new WavedeskError(`${path} is part of the session. Choose another name.`);
  if (!overwrite) throw alreadyExists(path);
}
