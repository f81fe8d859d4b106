import { statSync } from 'node:fs';

/**
 * Tells one version of a file from another without reading it. A copy can keep the time of modification, but no
 * program can set the time of change, which comes last. Throws if the file is missing.
 */
export function stampOf(path: string): string {
  const { size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
  return `${size}:${mtimeNs}:${ctimeNs}`;
}

export function stampIfPresent(path: string): string | null {
  try {
    return stampOf(path);
  } catch {
    return null;
  }
}

/** Whether a file has been written to. A backup that only adds a link or an attribute does not count. */
export function isRewritten(path: string, stamp: string): boolean {
  const contentOf = (whole: string): string => whole.slice(0, whole.lastIndexOf(':'));
  return contentOf(stampIfPresent(path) ?? stamp) !== contentOf(stamp);
}
