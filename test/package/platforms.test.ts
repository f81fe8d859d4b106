import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkArchitecture } from '../../build/architecture.js';
import { portAudioFolder } from '../../build/driver.js';
import config from '../../build/electron-builder.js';
import { explainMissingBinary } from '../../main/cli/electron-failure.ts';
import { projectRoot, scratchFolder } from '../rig/tools.ts';

const TARGETS = [
  'linux-x64',
  'linux-arm',
  'linux-arm64',
  'darwin-x64',
  'darwin-arm64',
  'win32-x64',
  'win32-arm64',
];

test.each([
  ['bin/libportaudio.so.2', ['linux-x64']],
  ['bin_armhf/libportaudio.so.2', ['linux-arm']],
  ['bin/libportaudio.dylib', ['darwin-x64', 'darwin-arm64']],
  ['bin/portaudio_x64.dll', ['win32-x64']],
])('a package with %s passes only for %s', (library, fitting) => {
  const folder = scratchFolder();
  copyFileSync(join(portAudioFolder(), library), join(folder, 'library'));
  writeFileSync(join(folder, 'notes.txt'), 'MZ is how this text begins.');
  for (const target of TARGETS) {
    const check = () => checkArchitecture(folder, target);
    if (fitting.includes(target)) check();
    else expect(check).toThrow(`not built for ${target}: library (${fitting.join(', ')}).`);
  }
});

test('the Windows installer offers Wavedesk for the usual files, and is the default for none', () => {
  expect([config.fileAssociations, config.win.fileAssociations]).toEqual([undefined, undefined]);
  const script = readFileSync(join(projectRoot, config.nsis.include), 'utf8');
  const extensions = [...script.matchAll(/\{ACTION\} (\w+)/g)].map(([, extension]) => extension);
  expect(extensions).toEqual(config.linux.fileAssociations.map(({ ext }) => ext));
  const extensionKeys = script.match(/Classes\\\.[^"]*/g);
  expect(new Set(extensionKeys)).toEqual(new Set(['Classes\\.${EXTENSION}\\OpenWithProgids']));
});

test("a missing Electron is blamed on Node only where Node is older than Electron's package asks", () => {
  const { engines } = JSON.parse(
    readFileSync(join(projectRoot, 'node_modules/electron/package.json'), 'utf8'),
  );
  const [, wanted] = /(\d+\.\d+)\.0/.exec(engines.node);
  for (const older of ['20.19.0', '22.11.9']) expect(explainMissingBinary(older)).toContain(`Node ${wanted}`);
  for (const newer of [`${wanted}.0`, '24.0.0']) expect(explainMissingBinary(newer)).not.toContain('Node');
});
