// Where plug-ins are installed. Only what lies there is ever run.
import { existsSync, readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, extname, join, resolve } from 'node:path';
import type { PluginFormat } from '../effects/plugin/types.ts';

const MOST_DEPTH = 8;

/** A file or a bundle, which may hold several plug-ins. */
export interface Unit {
  readonly format: PluginFormat;
  readonly path: string;
  /** What the host is given: the file of code, or for LV2 the bundle. */
  readonly code: string;
}

function usualFolders(format: PluginFormat): string[] {
  const { env, platform } = process;
  const name = format.toUpperCase();
  if (env.WAVEDESK_USUAL_PLUGIN_FOLDERS === '0') return [];
  if (platform === 'darwin')
    return [homedir(), '/'].map((root) => join(root, 'Library/Audio/Plug-Ins', name));
  if (platform === 'win32') {
    const own =
      format === 'lv2' ? env.APPDATA : env.LOCALAPPDATA && join(env.LOCALAPPDATA, 'Programs', 'Common');
    return [own, env.COMMONPROGRAMFILES].flatMap((root) => (root ? join(root, name) : []));
  }
  const triplet = `${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}-linux-gnu`;
  const libraries = ['/usr/local/lib', '/usr/local/lib64', '/usr/lib', '/usr/lib64', `/usr/lib/${triplet}`];
  return [join(homedir(), `.${format}`), ...libraries.map((root) => join(root, format))];
}

/** The first that has a plug-in wins. */
export function pluginFolders(format: PluginFormat): string[] {
  const named = process.env[`${format.toUpperCase()}_PATH`]?.split(delimiter).filter(Boolean) ?? [];
  return [
    ...named.map((folder) => resolve(folder.replace(/^~(?=[\\/]|$)/, homedir()))),
    ...usualFolders(format),
  ];
}

function orNothing<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    // A broken link, or a folder that is not ours to read.
    return undefined;
  }
}

const namesIn = (folder: string): string[] => orNothing(() => readdirSync(folder).sort()) ?? [];
const statOf = (path: string): Stats | undefined => orNothing(() => statSync(path));

function codeIn(bundle: string): string {
  const { platform, arch } = process;
  const machine = arch === 'x64' ? 'x86_64' : arch === 'arm64' && platform === 'linux' ? 'aarch64' : arch;
  const system = platform === 'darwin' ? 'MacOS' : `${machine}-${platform === 'win32' ? 'win' : 'linux'}`;
  const folder = join(bundle, 'Contents', system);
  const ending = platform === 'darwin' ? '' : platform === 'win32' ? '.vst3' : '.so';
  const own = basename(bundle, extname(bundle)) + ending;
  // A bundle may have been renamed.
  const names = namesIn(folder).filter((name) => name.endsWith(ending));
  return join(folder, names.length === 1 ? names[0] : own);
}

export function findUnits(format: PluginFormat): Unit[] {
  const seen = new Set<string>();
  const visit = (path: string, depth: number): Unit[] => {
    const real = orNothing(() => realpathSync.native(path));
    if (real === undefined || seen.has(real)) return [];
    seen.add(real);
    const isFolder = statOf(path)?.isDirectory() ?? false;
    if (format === 'lv2') {
      if (existsSync(join(path, 'manifest.ttl'))) return [{ format, path, code: path }];
    } else if (
      extname(path).toLowerCase() === `.${format}` &&
      (!isFolder || existsSync(join(path, 'Contents')))
    ) {
      return [{ format, path, code: isFolder ? codeIn(path) : path }];
    }
    if (!isFolder || depth === MOST_DEPTH) return [];
    return namesIn(path).flatMap((name) => visit(join(path, name), depth + 1));
  };
  return pluginFolders(format).flatMap((folder) => visit(folder, 0));
}

/** Differs once a file, or any file directly in a folder, has changed. */
export function stampOf(path: string): string {
  const paths = statOf(path)?.isDirectory() ? namesIn(path).map((name) => join(path, name)) : [path];
  return paths
    .map(statOf)
    .map((stats) => `${stats?.size}@${stats?.mtimeMs}`)
    .join();
}
