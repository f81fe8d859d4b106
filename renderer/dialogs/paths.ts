// The host's paths, as text. The window has no file system of its own.
import { host } from '../host/host.svelte.ts';

function lastSeparator(path: string): number {
  return Math.max(path.lastIndexOf('/'), path.lastIndexOf(host.facts.pathSeparator));
}

export const baseName = (path: string): string => path.slice(lastSeparator(path) + 1);
export const folderOf = (path: string): string => path.slice(0, lastSeparator(path) + 1);
export const isAbsolute = (path: string): boolean => /^([a-z]:)?[\\/]/i.test(path);

export function joinPath(folder: string, name: string): string {
  return lastSeparator(folder) === folder.length - 1
    ? folder + name
    : folder + host.facts.pathSeparator + name;
}

/** Where a file that the session names lies. */
export function inSessionFolder(file: string): string {
  return isAbsolute(file) || !host.state.document ? file : joinPath(host.state.document.folder, file);
}

/** By its name: one of our archives, another workstation's project, or neither. */
export function packageKindOf(name: string): 'archive' | 'project' | null {
  if (/\.(tar\.bz2|tbz2?)$/i.test(name)) return 'archive';
  return /\.(dawproject|rpp)$/i.test(name) ? 'project' : null;
}

export const isFontName = (name: string): boolean => /\.sf[23]$/i.test(name);
