// How `npm run dist` packages the app.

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

export default {
  appId: 'app.wavedesk.Wavedesk',
  productName: 'Wavedesk',
  directories: { output: 'release', buildResources: 'resources' },
  files: ['LICENSE', 'dist/{electron,preload,renderer,node}/**', 'resources/icon.png'],
  extraResources: [
    ...nativeFiles,
    { from: 'dist/native/${platform}-${arch}', to: 'native', filter: ['!*.sha256'] },
    { from: 'dist/licenses', to: 'licenses' },
    'LICENSE',
  ],
  // Both addons use N-API and need no rebuild. Returning false also keeps the rest of node_modules out.
  beforeBuild: () => false,
  publish: null,
  icon: 'resources/icon.png',
  fileAssociations,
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
    target: ['dir', 'tar.gz', 'AppImage'],
    executableName: 'wavedesk',
    category: 'AudioVideo;Audio;AudioVideoEditing;Recorder;Mixer',
    synopsis: 'Record, mix and export audio',
    desktop: { entry: { GenericName: 'Audio Workstation', Keywords: 'audio;record;mix;daw;' } },
  },
  mac: {
    // naudiodon's PortAudio is built for Intel only.
    target: [{ target: 'dmg', arch: ['x64'] }],
    category: 'public.app-category.music',
    hardenedRuntime: true,
    entitlements: 'build/entitlements.mac.plist',
    entitlementsInherit: 'build/entitlements.mac.plist',
    extendInfo: { NSMicrophoneUsageDescription: MICROPHONE_REASON },
  },
  win: { target: [{ target: 'nsis', arch: ['x64'] }] },
  nsis: { oneClick: false, allowToChangeInstallationDirectory: true },
};
