// Compiles the sound driver in native/ into dist/native/PLATFORM-ARCH, beside the PortAudio that it falls back on.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { checkArchitecture } from './architecture.js';
import { fetchPackage } from './fetch-package.js';
import { root } from './shell.js';

export const HOST = `${process.platform}-${process.arch}`;
export const NATIVE_FOLDER = join(root, 'native');
export const C_FLAGS = [
  ...['-std=gnu11', '-O2', '-Wall', '-Wextra', '-Wshadow', '-Wconversion', '-Werror'],
  '-ffp-contract=off',
];

/** Where naudiodon2 keeps each PortAudio. Any other Linux uses the system's alone. */
const LIBRARIES = {
  'linux-x64': 'bin/libportaudio.so.2',
  'linux-arm': 'bin_armhf/libportaudio.so.2',
  'darwin-x64': 'bin/libportaudio.dylib',
  'darwin-arm64': 'bin/libportaudio.dylib',
  'win32-x64': 'bin/portaudio_x64.dll',
};
const ZIG_TARGETS = {
  'darwin-x64': 'x86_64-macos.11.0',
  'darwin-arm64': 'aarch64-macos.11.0',
  'win32-x64': 'x86_64-windows-gnu',
};

export const driverFolder = (target = HOST) => join(root, 'dist/native', target);

/** npm drops naudiodon2 where its addon will not compile. Only its PortAudio is used, so it is then fetched alone. */
export function portAudioFolder() {
  try {
    return join(dirname(createRequire(import.meta.url).resolve('naudiodon2/package.json')), 'portaudio');
  } catch {
    const { optionalDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    return join(fetchPackage('naudiodon2', optionalDependencies.naudiodon2), 'portaudio');
  }
}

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

function compile(target, program) {
  const isWindows = target.startsWith('win32');
  const foreign = isWindows ? 'system-posix.c' : 'system-windows.c';
  const sources = readdirSync(NATIVE_FOLDER).filter((name) => name.endsWith('.c') && name !== foreign);
  const libraries = isWindows ? ['-static'] : target.startsWith('linux') ? ['-pthread', '-ldl', '-lm'] : [];
  const args = [...C_FLAGS, '-isystem', join(portAudioFolder(), 'include'), ...sources, '-o', program];
  const compilers = compilersFor(target);
  for (const [command, ...flags] of compilers) {
    const { error, status, stderr } = spawnSync(command, [...flags, ...args, ...libraries], {
      cwd: NATIVE_FOLDER,
      encoding: 'utf8',
    });
    if (status === 0) return;
    if (!error) throw new Error(`The sound driver does not compile for ${target}:\n${stderr}`);
  }
  const tried = compilers.map(([command]) => command).join(', ') || 'none is known';
  throw new Error(`The sound driver needs a C compiler for ${target} (${tried}).`);
}

/** Does nothing if the driver is up to date. It throws if it cannot be built. */
export function buildDriver(target = HOST) {
  const folder = driverFolder(target);
  const program = join(folder, target.startsWith('win32') ? 'wavedesk-driver.exe' : 'wavedesk-driver');
  const sources = readdirSync(NATIVE_FOLDER).filter((name) => /\.[ch]$/.test(name));
  const digest = createHash('sha256')
    .update([...C_FLAGS, ...sources.sort().map((name) => readFileSync(join(NATIVE_FOLDER, name)))].join('\0'))
    .digest('hex');
  const stamp = join(folder, 'sources.sha256');
  if (existsSync(program) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  compile(target, program);
  const library = LIBRARIES[target];
  if (library) copyFileSync(join(portAudioFolder(), library), join(folder, library.split('/')[1]));
  checkArchitecture(folder, target);
  writeFileSync(stamp, digest);
}

/** Editing and exporting need no driver, so a build goes on without. */
export function buildDriverIfPossible() {
  try {
    buildDriver();
  } catch (error) {
    console.error(`${error.message}\nWavedesk will edit and export, but cannot play or record.`);
  }
}
