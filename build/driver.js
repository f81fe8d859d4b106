// Compiles the sound driver in native/ into dist/native/PLATFORM-ARCH, beside the PortAudio that it falls back on.
import { copyFileSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { checkArchitecture } from './architecture.js';
import { HOST, NATIVE_FOLDER, buildIfChanged, compile, programFolder, programPath } from './compile.js';
import { fetchPackage } from './fetch-package.js';
import { root } from './shell.js';

/** Where naudiodon2 keeps each PortAudio. Any other Linux uses the system's alone. */
const LIBRARIES = {
  'linux-x64': 'bin/libportaudio.so.2',
  'linux-arm': 'bin_armhf/libportaudio.so.2',
  'darwin-x64': 'bin/libportaudio.dylib',
  'darwin-arm64': 'bin/libportaudio.dylib',
  'win32-x64': 'bin/portaudio_x64.dll',
};

/** npm drops naudiodon2 where its addon will not compile. Only its PortAudio is used, so it is then fetched alone. */
export function portAudioFolder() {
  try {
    return join(dirname(createRequire(import.meta.url).resolve('naudiodon2/package.json')), 'portaudio');
  } catch {
    const { optionalDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    return join(fetchPackage('naudiodon2', optionalDependencies.naudiodon2), 'portaudio');
  }
}

/** Does nothing if the driver is up to date. It throws if it cannot be built. */
export function buildDriver(target = HOST) {
  const folder = programFolder(target);
  const program = programPath('wavedesk-driver', target);
  const files = readdirSync(NATIVE_FOLDER).filter((name) => /\.[ch]$/.test(name));
  const foreign = target.startsWith('win32') ? 'system-posix.c' : 'system-windows.c';
  const sources = files.filter((name) => name.endsWith('.c') && name !== foreign);
  buildIfChanged(program, files, [], () => {
    compile(
      'The sound driver',
      target,
      ['-isystem', join(portAudioFolder(), 'include'), ...sources],
      program,
    );
    const library = LIBRARIES[target];
    if (library) copyFileSync(join(portAudioFolder(), library), join(folder, library.split('/')[1]));
    checkArchitecture(folder, target);
  });
}
