// Against a stand-in for Electron, which behaves as its documentation says that each platform does.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { homeEnvironment, scratchFolder } from '../../test/rig/tools.ts';
import { explainFailure } from '../cli/electron-failure.ts';
import { choosePaths } from './dialogs.ts';
import { setMenu } from './menu.ts';

const desktop = vi.hoisted(() => ({}));

vi.mock('electron', () => ({
  app: { getPath: () => desktop.home },
  Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (desktop.menu = menu) },
  dialog: {
    async showOpenDialog(_window, { defaultPath = 'Downloads' }) {
      desktop.openedAt = defaultPath;
      return { filePaths: desktop.choice ? [desktop.choice] : [] };
    },
    /** As on GTK 3, with a user who refuses to replace a file if asked. */
    async showSaveDialog(_window, { properties }) {
      const isRefused = properties.includes('showOverwriteConfirmation') && existsSync(desktop.choice);
      return { filePath: isRefused ? '' : desktop.choice };
    },
  },
}));

beforeEach(() => {
  desktop.home = scratchFolder();
  for (const [name, value] of Object.entries(homeEnvironment(desktop.home))) vi.stubEnv(name, value);
});
afterEach(() => vi.unstubAllEnvs());

test('a save dialog asks before it replaces a file', async () => {
  const save = () => choosePaths(null, { kind: 'save', title: 'Pack' });
  desktop.choice = join(desktop.home, 'song.tar.bz2');
  expect(await save()).toEqual([desktop.choice]);
  writeFileSync(desktop.choice, '');
  expect(await save()).toEqual([]);
});

test('a dialog opens where it is told to, or else where the last of its kind ended', async () => {
  const openedAt = async (request) => (
    await choosePaths(null, { title: 'Open', ...request }),
    desktop.openedAt
  );
  const stems = join(desktop.home, 'stems');
  mkdirSync(stems);
  desktop.choice = join(stems, 'bass.wav');
  expect(await openedAt({ kind: 'audio-files' })).toBe(desktop.home);
  desktop.choice = undefined;
  expect(await openedAt({ kind: 'audio-files' })).toBe(stems);
  expect(await openedAt({ kind: 'audio-files', defaultPath: desktop.home })).toBe(desktop.home);
  expect(await openedAt({ kind: 'session' })).toBe(desktop.home);
});

test('on macOS the menu has every role that a text field needs', () => {
  setMenu([], () => undefined, 'darwin');
  const roles = desktop.menu.flatMap(({ submenu = [] }) => submenu.flatMap(({ role }) => role ?? []));
  expect(roles).toEqual(['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll']);
});

test('a sandbox that AppArmor stops is explained, with the profile that allows it', () => {
  const printed =
    '[1:0101/1.1:FATAL:setuid_sandbox_host.cc(163)] The SUID sandbox helper binary was found, but is not configured correctly.\nTrace/breakpoint trap\n';
  expect(explainFailure('/opt/my [app]/electron', 133, printed, true)).toContain(
    'profile wavedesk "/opt/my \\[app\\]/electron" flags=(unconfined) {\n    userns,',
  );
  expect(explainFailure('electron', 133, printed, false)).toBe('Trace/breakpoint trap');
  expect(explainFailure('electron', 1, '', true)).toBe('it ended with status 1');
});
