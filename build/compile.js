// Runs the C compiler, for this machine or for another.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { root } from './shell.js';

export const HOST = `${process.platform}-${process.arch}`;
export const NATIVE_FOLDER = join(root, 'native');
export const C_FLAGS = [
  ...['-std=gnu11', '-O2', '-Wall', '-Wextra', '-Wshadow', '-Wconversion', '-Werror'],
  '-ffp-contract=off',
];

const ZIG_TARGETS = {
  'darwin-x64': 'x86_64-macos.11.0',
  'darwin-arm64': 'aarch64-macos.11.0',
  'win32-x64': 'x86_64-windows-gnu',
};

export const programFolder = (target = HOST) => join(root, 'dist/native', target);

export const programPath = (name, target) =>
  join(programFolder(target), target.startsWith('win32') ? `${name}.exe` : name);

/** Commands that can compile for a target, best first. */
function compilersFor(target) {
  const [platform, arch] = target.split('-');
  const zig = target in ZIG_TARGETS ? [['zig', 'cc', '-target', ZIG_TARGETS[target]]] : [];
  if (platform === 'darwin' && process.platform === 'darwin')
    return [['cc', '-arch', arch === 'x64' ? 'x86_64' : arch, '-mmacosx-version-min=11']];
  if (target === HOST)
    return process.env.CC ? [process.env.CC.split(' ')] : [['cc'], ['gcc'], ['clang'], ...zig];
  return target === 'win32-x64' ? [['x86_64-w64-mingw32-gcc'], ...zig] : zig;
}

/** `what` begins a message about a failure. Paths in `args` count from native/. */
export function compile(what, target, args, program) {
  const libraries = { win32: ['-static'], linux: ['-pthread', '-ldl', '-lm'] }[target.split('-')[0]] ?? [];
  const compilers = compilersFor(target);
  mkdirSync(dirname(program), { recursive: true });
  for (const [command, ...flags] of compilers) {
    const { error, status, stderr } = spawnSync(
      command,
      [...flags, ...C_FLAGS, ...args, '-o', program, ...libraries],
      { cwd: NATIVE_FOLDER, encoding: 'utf8' },
    );
    if (status === 0) return;
    if (!error) throw new Error(`${what} does not compile for ${target}:\n${stderr}`);
  }
  const tried = compilers.map(([command]) => command).join(', ') || 'none is known';
  throw new Error(`${what} needs a C compiler for ${target} (${tried}).`);
}

/** Calls `build` unless the program was made from the same `files` of native/, and the same `options`. */
export function buildIfChanged(program, files, options, build) {
  const contents = [...files].sort().map((name) => readFileSync(join(NATIVE_FOLDER, name)));
  const digest = createHash('sha256')
    .update([...C_FLAGS, ...options, ...contents].join('\0'))
    .digest('hex');
  const stamp = join(dirname(program), `${basename(program, '.exe')}.sha256`);
  if (existsSync(program) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  build();
  writeFileSync(stamp, digest);
}
