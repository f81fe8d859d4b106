import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

let root: string | undefined;

/** The folder that holds package.json and dist/, whether this code runs from source, a bundle or the app. */
export function packageRoot(): string {
  if (root !== undefined) return root;
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return (root = folder);
}

/** The built script of `NAME.worker.ts`, for a worker thread or a child process. */
export function workerScript(name: string): string {
  return join(packageRoot(), 'dist', 'node', `${name}.worker.cjs`);
}
