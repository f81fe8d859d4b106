import { statSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { WRITABLE_CONTAINERS, containerForPath } from '../../formats/catalogue.ts';
import { alreadyExists } from '../../formats/io/sink.ts';
import { unusedName } from '../../session/queries.ts';
import { sourcesOf } from '../../session/sources.ts';
import { leadsOutside, safeFileName } from '../../store/folders.ts';
import type { SessionInFolder } from '../types.ts';
import type { FileFormat, OutputFile } from './material.ts';

/** Some disks ignore case and the way that an accent is encoded. */
const foldedPath = (path: string): string => resolve(path).normalize().toLowerCase();

/** Standard output, a pipe or a device. */
function isStream(path: string): boolean {
  const status = path === '-' ? null : statSync(path, { throwIfNoEntry: false });
  return status === null || (status !== undefined && !status.isFile() && !status.isDirectory());
}

/** Names the files of one export, so that no two are alike. */
export class ExportNames {
  readonly #formats: readonly FileFormat[];
  readonly #taken = new Set<string>();

  constructor(formats: readonly FileFormat[]) {
    this.#formats = formats;
  }

  mix(path: string, region: string): OutputFile[] {
    if (isStream(path)) {
      if (this.#formats.length === 1 && region === '') return [{ path, format: this.#formats[0] }];
      throw new WavedeskError(`Only one file can be written to ${path === '-' ? 'standard output' : path}.`);
    }
    if (/[\\/]$/.test(path)) throw new WavedeskError(`Cannot write ${path}: it is a folder.`);
    const extension = containerForPath(path) === undefined ? '' : extname(path);
    const base = path.slice(0, path.length - extension.length);
    return this.#inEachFormat(region === '' ? base : `${base} - ${safeFileName(region)}`, extension);
  }

  stem(folder: string, name: string, region: string): OutputFile[] {
    return this.#inEachFormat(join(folder, safeFileName(region === '' ? name : `${region} - ${name}`)), '');
  }

  #inEachFormat(base: string, givenExtension: string): OutputFile[] {
    return this.#formats.map((format) => {
      const { container, encoding } = format;
      const keepsExtension = containerForPath(`name${givenExtension}`) === container;
      const extension = keepsExtension ? givenExtension : `.${WRITABLE_CONTAINERS[container].extensions[0]}`;
      const hasTwin = this.#formats.some(
        (other) => other.container === container && other.encoding !== encoding,
      );
      const name = unusedName(hasTwin ? `${base} ${encoding}` : base, (candidate) =>
        this.#taken.has(foldedPath(candidate + extension)),
      );
      this.#taken.add(foldedPath(name + extension));
      return { path: name + extension, format };
    });
  }
}

/** The same for every name and link that a file has. */
function identityOf(path: string): string | null {
  try {
    const status = statSync(path, { bigint: true });
    return status.isFile() ? `${status.dev}:${status.ino}` : null;
  } catch {
    return null;
  }
}

/** Refuses, before any work is done, files that must not be replaced. */
export function checkReplaceable(
  paths: readonly string[],
  { session, folder }: SessionInFolder,
  overwrite = false,
): void {
  // The session may be a stranger's, and its folder is where the app offers to export.
  const escaping = paths.find((path) => path !== '-' && leadsOutside(folder, path));
  if (escaping !== undefined)
    throw new WavedeskError(
      `${escaping} passes through a link that leads out of the session's folder. Name the real place instead.`,
    );
  const existing = paths.filter((path) => path !== '-' && identityOf(path) !== null);
  if (existing.length === 0) return;
  const sources = new Set(
    [...sourcesOf(session).values()].map(({ file }) => identityOf(resolve(folder, file))),
  );
  const source = existing.find((path) => sources.has(identityOf(path)));
  if (source !== undefined)
    throw new WavedeskError(
      `${source} is one of the session's own sources, which are never replaced. Choose another name.`,
    );
  if (!overwrite) throw alreadyExists(existing[0]);
}
