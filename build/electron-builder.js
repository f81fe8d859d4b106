// How `npm run dist` packages the app.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { Arch } from 'electron-builder';
import { checkArchitecture } from './architecture.js';
import { programFolder } from './compile.js';
import { buildNative } from './native.js';

const MICROPHONE_REASON = 'Wavedesk records from your audio inputs.';

/** Everything else is bundled into dist/. These sit beside the archive, because a library cannot be loaded from inside one. */
const nativeFiles = [
  {
    name: '@julusian/midi',
    filter: [
      'package.json',
      'LICENSE',
      '*.js',
      '{dist,lib}/**/*.{js,json}',
      'prebuilds/midi-${platform}-${arch}/*',
    ],
  },
  { name: 'pkg-prebuilds', filter: ['package.json', 'LICENSE', '*.js', 'lib/*.js'] },
  { name: 'tslib', filter: ['package.json', 'LICENSE.txt', 'tslib.js'] },
].map(({ name, filter }) => ({ from: `node_modules/${name}`, to: `node_modules/${name}`, filter }));

const fileAssociations = [
  { ext: 'wav', name: 'WAV audio', mimeType: 'audio/x-wav' },
  { ext: 'aiff', name: 'AIFF audio', mimeType: 'audio/x-aiff' },
  { ext: 'au', name: 'AU audio', mimeType: 'audio/basic' },
  { ext: 'caf', name: 'CAF audio', mimeType: 'audio/x-caf' },
  { ext: 'flac', name: 'FLAC audio', mimeType: 'audio/flac' },
  { ext: 'mp3', name: 'MP3 audio', mimeType: 'audio/mpeg' },
  { ext: 'ogg', name: 'Ogg audio', mimeType: 'audio/ogg' },
].map((association) => ({ ...association, role: 'Viewer', rank: 'Alternate' }));

/** A program cannot run from inside the archive either. Signing comes after this. */
function addProgramsAndCheck({ appOutDir, electronPlatformName, arch, packager }) {
  const target = `${electronPlatformName}-${Arch[arch]}`;
  buildNative(target);
  cpSync(programFolder(target), join(packager.getResourcesDir(appOutDir), 'native'), { recursive: true });
  checkArchitecture(appOutDir, target);
}

export default {
  appId: 'app.wavedesk.Wavedesk',
  productName: 'Wavedesk',
  directories: { output: 'release', buildResources: 'resources' },
  files: ['LICENSE', 'dist/{electron,preload,renderer,node}/**', '!dist/node/bytecode', 'resources/icon.png'],
  extraResources: [
    ...nativeFiles,
    { from: 'dist/soundfonts', to: 'soundfonts' },
    { from: 'dist/licenses', to: 'licenses' },
    { from: 'resources/licenses', to: 'licenses' },
    'LICENSE',
  ],
  // The MIDI addon uses N-API and needs no rebuild. Returning false also keeps the rest of node_modules out.
  beforeBuild: () => false,
  afterPack: addProgramsAndCheck,
  publish: null,
  icon: 'resources/icon.png',
  electronFuses: {
    runAsNode: false,
    enableCookieEncryption: true,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    grantFileProtocolExtraPrivileges: false,
  },
  linux: {
    fileAssociations,
    target: ['dir', 'tar.gz', 'AppImage'],
    executableName: 'wavedesk',
    category: 'AudioVideo;Audio;AudioVideoEditing;Recorder;Mixer',
    synopsis: 'Record, mix and export audio',
    desktop: { entry: { GenericName: 'Audio Workstation', Keywords: 'audio;record;mix;daw;' } },
  },
  mac: {
    fileAssociations,
    target: [{ target: 'dmg', arch: ['arm64', 'x64'] }],
    category: 'public.app-category.music',
    hardenedRuntime: true,
    entitlements: 'build/entitlements.mac.plist',
    entitlementsInherit: 'build/entitlements.mac.plist',
    extendInfo: { NSMicrophoneUsageDescription: MICROPHONE_REASON },
  },
  win: { target: [{ target: 'nsis', arch: ['x64'] }] },
  // `fileAssociations` would make Wavedesk the default player there. This script only offers it under "Open with".
  nsis: { include: 'build/installer.nsh', oneClick: false, allowToChangeInstallationDirectory: true },
};
