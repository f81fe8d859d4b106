// The real Electron app on a private display.
import { _electron } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { testElectronFolder } from '../../build/test-electron.js';
import { SAFE_BLOCK_FRAMES } from './live.ts';
import { homeEnvironment, projectRoot } from './tools.ts';

/** Chromium will not start as root with its process sandbox on. */
export const ELECTRON_FLAGS = [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), '--disable-gpu'];
export const electronPath = () => join(testElectronFolder(), 'electron');

export async function startDisplay() {
  const flags = ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1600x1000x24'];
  const server = spawn('Xvfb', flags, { stdio: ['ignore', 'pipe', 'ignore'] });
  const [number] = await once(server.stdout, 'data');
  return { env: { DISPLAY: `:${Number(number)}` }, stop: () => server.kill() };
}

/** The environment of a user whose home is `home`, with the virtual card and the display. */
export function desktopEnvironment(home, card, display) {
  const env = { ...process.env, ...card.env, ...display.env, ...homeEnvironment(home), HOME: home };
  const settings = { version: 1, device: { blockFrames: SAFE_BLOCK_FRAMES } };
  mkdirSync(join(env.XDG_CONFIG_HOME, 'wavedesk'), { recursive: true });
  writeFileSync(join(env.XDG_CONFIG_HOME, 'wavedesk/settings.json'), JSON.stringify(settings));
  return env;
}

/** What a test can ask of the host through a window. */
export function hostBehind(page) {
  async function request(method, params = {}) {
    const answer = await page.evaluate((args) => globalThis.wavedesk.request(...args), [method, params]);
    if ('error' in answer) throw new Error(answer.error);
    return answer.result;
  }
  return {
    request,
    state: async () => (await request('connect')).state,
    session: async () => (await request('connect')).session,
  };
}

export async function launchApp(env, paths = []) {
  // Playwright hooks into the main process only if it finds Electron by itself.
  process.env.ELECTRON_OVERRIDE_DIST_PATH = testElectronFolder();
  const app = await _electron.launch({ args: [...ELECTRON_FLAGS, projectRoot, ...paths], env });
  const page = await app.firstWindow();
  await page.getByRole('main').waitFor();
  // Playwright's own handle on the module needs a newer Node than Electron 25 has.
  const electron = await app.evaluateHandle((found) =>
    found?.app ? found : process.mainModule.require('electron'),
  );
  return { child: app.process(), electron, page, ...hostBehind(page) };
}

/** Drops files from the desktop on the middle of the window. */
export async function dropFiles(page, files) {
  const protocol = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await protocol.send('Input.dispatchDragEvent', { type, x: 700, y: 300, data });
}
