import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { WavedeskError, describeError } from '../errors.ts';
import { packageRoot } from '../threads/package-root.ts';
import type { NativeDevice, NativeHostApi } from './catalogue.ts';

export interface NativeOptions {
  readonly deviceId: number;
  readonly sampleRate: number;
  readonly channelCount: number;
  /** 1 is 32-bit float. */
  readonly sampleFormat: 1;
  readonly framesPerBuffer: number;
  readonly maxQueue: number;
  /** Despite its name, this only makes `read` and `write` report an overrun or underrun. */
  readonly closeOnError: true;
}

export interface NativeStream {
  start(): void;
  read(bytes: number): Promise<{ readonly buf?: Buffer; readonly err?: string }>;
  write(bytes: Uint8Array): Promise<string | undefined>;
  quit(mode: 'WAIT' | 'ABORT'): Promise<void>;
}

export interface Naudiodon {
  getDevices(): NativeDevice[];
  getHostAPIs(): { readonly HostAPIs: NativeHostApi[] };
  create(options: { inOptions?: NativeOptions; outOptions?: NativeOptions }): NativeStream;
}

const LIBRARY = 'libportaudio.so.2';
const MULTIARCH: Readonly<Record<string, string>> = {
  x64: 'x86_64-linux-gnu',
  arm64: 'aarch64-linux-gnu',
  arm: 'arm-linux-gnueabihf',
};

/** The addon itself. The package's entry point installs a crash handler that fails under Electron. */
export function findAddon(): string {
  const searched = createRequire(join(packageRoot(), 'package.json')).resolve.paths('naudiodon') ?? [];
  const addon = searched
    .map((folder) => join(folder, 'naudiodon', 'build', 'Release', 'naudiodon.node'))
    .map((path) => path.replace(/\.asar(?=[\\/])/, '.asar.unpacked'))
    .find((path) => existsSync(path));
  if (addon !== undefined) return addon;
  throw new WavedeskError(
    'The sound driver, naudiodon, is not installed. It is compiled during "npm install", which needs a C++ compiler, make and Python.',
  );
}

/**
 * What a process needs in its environment to load the addon. On Linux the addon looks for PortAudio only in
 * the folder where it was compiled, so one is loaded ahead of it: the system's, which brings JACK, or its own.
 */
export function addonEnvironment(addon: string): Record<string, string> {
  if (process.platform !== 'linux') return {};
  const systemFolders = [`/usr/lib/${MULTIARCH[process.arch]}`, '/usr/lib64', '/usr/lib', '/usr/local/lib'];
  const folder = systemFolders.find((candidate) => existsSync(join(candidate, LIBRARY))) ?? dirname(addon);
  const ahead = (first: string, rest: string | undefined): string => (rest ? `${first}:${rest}` : first);
  // LD_PRELOAD cannot hold a path with a space in it, so the folder goes separately.
  return {
    LD_LIBRARY_PATH: ahead(folder, process.env.LD_LIBRARY_PATH),
    LD_PRELOAD: ahead(LIBRARY, process.env.LD_PRELOAD),
  };
}

export function loadAddon(addon: string): Naudiodon {
  try {
    return createRequire(addon)(addon) as Naudiodon;
  } catch (cause) {
    const reason = describeError(cause).split('\n')[0];
    throw new WavedeskError(`The sound driver, naudiodon, will not load: ${reason}`, { cause });
  }
}
