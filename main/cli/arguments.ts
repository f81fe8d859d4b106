import { warn } from './terminal.ts';

/** Node gives U+FFFD for each byte of an argument that is not UTF-8. A file with such a name can still be found. */
export async function withReadableNames(args: readonly string[]): Promise<string[]> {
  if (!args.some((text) => text.includes('\ufffd'))) return [...args];
  const { findForeignPath } = await import('../../engine/store/foreign-paths.ts');
  return args.map((text) => {
    // A session's file means nothing away from its folder.
    const path = text.includes('\ufffd') ? !/\.(json|rpp)$/i.test(text) && findForeignPath('.', text) : text;
    if (path === text || path) return path;
    warn(
      `"${text}" is not UTF-8, so it cannot be used as it was typed. If it is a file or a folder, rename it.`,
    );
    return text;
  });
}
