// Paths as another system spells them: with back-slashes, in another letter case, or with accents composed otherwise.
import { readdirSync, statSync } from 'node:fs';
import { join, parse, resolve, sep } from 'node:path';

const folded = (name: string): string => name.normalize().toLowerCase();

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The one entry of `folder` that `name` can mean. A name that fits two is not guessed at. */
function entryFor(folder: string, name: string): string | undefined {
  let entries: string[];
  try {
    entries = readdirSync(folder);
  } catch {
    // A folder may be open to pass through and closed to listing.
    return name;
  }
  if (entries.includes(name)) return name;
  const alike = entries.filter((entry) => folded(entry) === folded(name));
  const sameCase = alike.filter((entry) => entry.normalize() === name.normalize());
  return [sameCase, alike].find(({ length }) => length === 1)?.[0];
}

/** The absolute path of the file that `file` means, from `folder`, or undefined if there is none. */
export function findForeignPath(folder: string, file: string): string | undefined {
  if (isFile(resolve(folder, file))) return resolve(folder, file);
  const wanted = resolve(folder, file.replaceAll('\\', '/'));
  let path = parse(wanted).root;
  for (const name of wanted.slice(path.length).split(sep)) {
    const entry = entryFor(path, name);
    if (entry === undefined) return undefined;
    path = join(path, entry);
  }
  return isFile(path) ? path : undefined;
}
