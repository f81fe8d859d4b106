// Debian's packages that the app, the tests and the benchmarks need.
import { spawnSync } from 'node:child_process';

const COMPILER = ['gcc', 'libc6-dev'];
const ELECTRON_LIBRARIES = ['libgtk-3-0', 'libnss3', 'libgbm1', 'libxss1', 'libasound2'];
const PLUGIN_HEADERS = ['liblilv-dev', 'lv2-dev', 'libx11-dev'];

/** The compiler is for the native programs. The system's PortAudio brings JACK, and ALSA's plugins PulseAudio. */
export const APP_PACKAGES = [
  ...COMPILER,
  ...PLUGIN_HEADERS,
  ...ELECTRON_LIBRARIES,
  'libportaudio2',
  'libasound2-plugins',
];
export const PEER_PACKAGES = [
  'sox',
  'libsox-fmt-all',
  'ffmpeg',
  'sndio-tools',
  'samplerate-programs',
  'rubberband-cli',
  'fluidsynth',
  'midicsv',
];
/** Real plug-ins, a host to compare with, and what draws and works their editors. */
export const PLUGIN_PACKAGES = [
  ...['mda-lv2', 'swh-lv2', 'x42-plugins', 'lsp-plugins-lv2', 'zam-plugins'],
  ...['lv2file', 'libgl1-mesa-dri', 'xdotool'],
];
export const CARD_PACKAGES = [...APP_PACKAGES, 'pulseaudio', 'pulseaudio-utils', 'jackd2'];
export const LINT_PACKAGES = [...APP_PACKAGES, 'clang-format', 'cppcheck'];
const WINDOWS_PACKAGES = ['gcc-mingw-w64-x86-64-win32', 'wine', 'wine64'];
export const TEST_PACKAGES = [
  ...LINT_PACKAGES,
  ...WINDOWS_PACKAGES,
  ...CARD_PACKAGES,
  ...PEER_PACKAGES,
  ...PLUGIN_PACKAGES,
  ...['xvfb', 'xauth', 'chromium', 'fonts-dejavu-core', 'sndfile-programs', 'flac', 'bzip2', 'procps'],
];

const succeeds = (command, args, options) =>
  spawnSync(command, args, { stdio: 'ignore', ...options }).status === 0;

/** Null where there is no dpkg. Later releases renamed some libraries, so what a package provides counts too. */
function installedNames() {
  const { status, stdout } = spawnSync(
    'dpkg-query',
    ['-W', '-f', '${db:Status-Status} ${Package}, ${Provides}\n'],
    { encoding: 'utf8' },
  );
  if (status !== 0) return null;
  const lines = stdout.split('\n').filter((line) => line.startsWith('installed '));
  return new Set(
    lines.flatMap((line) => line.slice('installed '.length).split(', ')).map((name) => name.split(' ')[0]),
  );
}

/** Installs what is missing where that is permitted, and otherwise names the command that does. */
export function installSystemPackages(wanted, { isOptional = false } = {}) {
  const installed = installedNames();
  if (installed === null) {
    if (!isOptional)
      console.error(
        `This is not Debian or Ubuntu. Make sure that you have the equivalents of: ${wanted.join(' ')}`,
      );
    return;
  }
  const missing = [...new Set(wanted)].filter((name) => !installed.has(name));
  if (missing.length === 0) return;

  const isRoot = process.getuid?.() === 0;
  if (isRoot || succeeds('sudo', ['-n', 'true'])) {
    console.error(`Installing system packages: ${missing.join(' ')}`);
    const [command, ...prefix] = [
      ...(isRoot ? [] : ['sudo', '-n']),
      'env',
      'DEBIAN_FRONTEND=noninteractive',
      'apt-get',
      '-qq',
    ];
    const apt = (...args) =>
      succeeds(command, [...prefix, ...args], { stdio: ['ignore', 'ignore', 'inherit'] });
    apt('update');
    if (apt('install', '-y', '--no-install-recommends', ...missing)) return;
  }
  console.error(
    `Some system packages are missing. Install them with:\n  sudo apt-get install --no-install-recommends ${missing.join(' ')}`,
  );
  if (!isOptional) process.exit(1);
}
