import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { WavedeskError } from '../errors.ts';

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

/** A program of native/. `label` names it for a person. */
export function nativeProgram(name: string, label: string): string {
  const root = packageRoot();
  // A program cannot run from inside the packaged app's archive, so there it lies beside it.
  const folder = root.endsWith('.asar')
    ? join(dirname(root), 'native')
    : join(root, 'dist', 'native', `${process.platform}-${process.arch}`);
  const program = join(folder, process.platform === 'win32' ? `${name}.exe` : name);
  if (existsSync(program)) return program;
  throw new WavedeskError(
    `The ${label} has not been built. Install a C compiler, and run "npm run build:driver" in ${root}.`,
  );
}
