import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { WRITABLE_CONTAINERS, containerForPath } from '../../formats/catalogue.ts';
import { alreadyExists } from '../../formats/io/sink.ts';
import { unusedName } from '../../session/queries.ts';
import { sourcesOf } from '../../session/sources.ts';
import { leadsOutside, safeFileName } from '../../store/folders.ts';
import type { ExportOptions, SessionInFolder } from '../types.ts';
import { isStream, type FileFormat, type OutputFile } from './material.ts';
import { expandPattern, type NameFields } from '../../session/name-pattern.ts';

/** Some disks ignore case and the way that an accent is encoded. */
const foldedPath = (path: string): string => resolve(path).normalize().toLowerCase();

type Fields = Omit<NameFields, 'name' | 'rate' | 'format'>;

/** Names the files of one export, so that no two are alike. */
export class ExportNames {
  /** The folders that the pattern has asked for. */
  readonly subfolders = new Set<string>();
  readonly #formats: readonly FileFormat[];
  readonly #options: ExportOptions;
  readonly #extension: string;
  readonly #taken = new Set<string>();
  /** The last name that each wish got, from which the search for a free one goes on. */
  readonly #latest = new Map<string, string>();

  constructor(formats: readonly FileFormat[], options: ExportOptions) {
    const { path = '' } = options;
    if (/[\\/]$/.test(path)) throw new WavedeskError(`Cannot write ${path}: it is a folder.`);
    this.#formats = formats;
    this.#options = options;
    this.#extension = containerForPath(path) === undefined ? '' : extname(path);
  }

  /** None, for stems alone. */
  mix(fields: Fields): OutputFile[] {
    const { path, namePattern } = this.#options;
    if (path === undefined) return [];
    const part = fields.clip === '' ? fields.region : `${fields.track} - ${fields.clip}`;
    if (isStream(path)) {
      if (this.#formats.length === 1 && part === '') return [{ path, format: this.#formats[0] }];
      throw new WavedeskError(`Only one file can be written to ${path === '-' ? 'standard output' : path}.`);
    }
    const base = path.slice(0, path.length - this.#extension.length);
    return this.#inEachFormat(this.#extension, (format) => {
      if (namePattern !== undefined) return this.#byPattern(dirname(path), namePattern, fields, format);
      return part === '' ? base : `${base} - ${safeFileName(part)}`;
    });
  }

  stem(fields: Fields): OutputFile[] {
    const { stemsFolder = '', namePattern } = this.#options;
    const { region, track } = fields;
    return this.#inEachFormat('', (format) => {
      if (namePattern !== undefined) return this.#byPattern(stemsFolder, namePattern, fields, format);
      return join(stemsFolder, safeFileName(region === '' ? track : `${region} - ${track}`));
    });
  }

  #byPattern(folder: string, pattern: string, fields: Fields, { container, sampleRate }: FileFormat): string {
    const { path, stemsFolder = '' } = this.#options;
    const name =
      path === undefined
        ? basename(resolve(stemsFolder)).replace(/ stems$/, '')
        : basename(path, this.#extension);
    const parts = expandPattern(pattern, { ...fields, name, rate: String(sampleRate), format: container });
    const base = join(folder, ...parts.map(safeFileName));
    if (parts.length > 1) this.subfolders.add(dirname(base));
    return base;
  }

  #inEachFormat(givenExtension: string, baseOf: (format: FileFormat) => string): OutputFile[] {
    return this.#formats.map((format) => {
      const { container, encoding } = format;
      const keepsExtension = containerForPath(`name${givenExtension}`) === container;
      const extension = keepsExtension ? givenExtension : `.${WRITABLE_CONTAINERS[container].extensions[0]}`;
      const hasTwin = this.#formats.some(
        (other) => other.container === container && other.encoding !== encoding,
      );
      const wish = hasTwin ? `${baseOf(format)} ${encoding}` : baseOf(format);
      const name = unusedName(this.#latest.get(wish + extension) ?? wish, (candidate) =>
        this.#taken.has(foldedPath(candidate + extension)),
      );
      this.#latest.set(wish + extension, name);
      this.#taken.add(foldedPath(name + extension));
      return { path: name + extension, format };
    });
  }
}

/** The audio files in a folder that are none of these, such as the stem of a track that has since been renamed. */
export function strangersIn(folder: string, paths: readonly string[]): string[] {
  const own = new Set(paths.map(foldedPath));
  const isStranger = (name: string): boolean =>
    !name.startsWith('.') && containerForPath(name) !== undefined && !own.has(foldedPath(join(folder, name)));
  return readdirSync(folder).filter(isStranger).sort();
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

export const isSameFile = (first: string, second: string): boolean =>
  identityOf(first) !== null && identityOf(first) === identityOf(second);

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
