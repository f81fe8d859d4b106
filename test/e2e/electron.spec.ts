// The real Electron window, on the virtual sound card. WAVEDESK_STEMS may list five files, with colons between.
import { expect, test } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { addEffect, button, dialog, slider, strip, typeValue } from '../rig/controls.ts';
import {
  ELECTRON_FLAGS,
  desktopEnvironment,
  dropFiles,
  electronPath,
  launchApp,
  startDisplay,
} from '../rig/electron.ts';
import { faultIn, noiseProject, untilRecorded } from '../rig/live.ts';
import { maxDifference, noise, peak, sine } from '../rig/signals.ts';
import { ffmpegRead, projectRoot, scratchFolder, soxRead, soxWrite, wavedesk } from '../rig/tools.ts';
import { startVirtualCard } from '../rig/virtual-card.ts';

let card, display, env, apps;
test.beforeAll(async () => ([card, display] = await Promise.all([startVirtualCard(), startDisplay()])));
test.afterAll(() => Promise.all([card.stop(), display.stop()]));
test.beforeEach(() => {
  env = desktopEnvironment(scratchFolder(), card, display);
  apps = [];
});
test.afterEach(() => apps.forEach((child) => child.kill('SIGKILL')));

async function launch(paths) {
  const launched = await launchApp(env, paths);
  apps.push(launched.child);
  await expect
    .poll(async () => (await launched.state()).device)
    .toMatchObject({ state: 'running', name: 'pulse' });
  return launched;
}

function fiveStems() {
  if (process.env.WAVEDESK_STEMS) return process.env.WAVEDESK_STEMS.split(':');
  return ['Bass', 'Drums', 'Guitar', 'Keys', 'Voice'].map((name, index) => {
    const channels = [
      sine(110 * (index + 1), 441_000, { amplitude: 0.1 }),
      noise(441_000, { amplitude: 0.02 }),
    ];
    return soxWrite(join(scratchFolder(), `${name}.flac`), channels, {
      sampleRate: 44_100,
      format: ['-b', '16'],
    });
  });
}

test('stems are dropped in, mixed as they play, overdubbed, reopened and exported', async () => {
  const first = await launch();
  const { page } = first;
  await dropFiles(page, fiveStems());
  await expect.poll(async () => (await first.session())?.tracks.length).toBe(5);
  const names = (await first.session()).tracks.map(({ name }) => name);

  const ear = await card.listen();
  await page.keyboard.press('Space');
  await expect.poll(async () => (await first.state()).transport.state).toBe('playing');
  for (const [index, effect] of ['Distortion', 'Filter', 'Granular'].entries()) {
    await typeValue(slider(strip(page, names[index]), `${names[index]} Volume`), String(-9 - index));
    await button(strip(page, names[index]), names[index]).click();
    await addEffect(page, effect);
    if (!(await strip(page, names[index]).isVisible())) await page.keyboard.press('x');
  }
  await page.keyboard.press('Space');
  expect(peak((await ear.stop())[0])).toBeGreaterThan(0.05);

  await first.request('calibrate');
  await page.keyboard.press('Home');
  await page.keyboard.press('t');
  await expect.poll(async () => (await first.session()).tracks.length).toBe(6);
  await page.keyboard.press('Alt+r');
  await expect.poll(async () => (await first.session()).tracks.some(({ armed }) => armed)).toBe(true);
  const { folder } = (await first.state()).document;
  const { id, name } = (await first.session()).tracks.find(({ armed }) => armed);
  const backing = join(scratchFolder(), 'backing.wav');
  wavedesk(['render', folder, '-o', backing, '--encoding', 'f32', '--end', '8s']);
  await page.keyboard.press('r');
  const takeOf = async () => (await first.session()).tracks.find((track) => track.id === id).clips[0];
  const isTake = (file) => file.startsWith(name.replace(/ \d+$/, '')) && file.endsWith('.wav');
  await expect.poll(() => readdirSync(join(folder, 'audio')).some(isTake)).toBe(true);
  await untilRecorded(join(folder, 'audio', readdirSync(join(folder, 'audio')).find(isTake)), 2);
  await page.screenshot({ path: test.info().outputPath('recording.png') });
  await page.keyboard.press('Space');
  await expect.poll(takeOf).toMatchObject({ start: 0 });
  // Over the loopback, the take is what was heard, and that is the export.
  const [take] = ffmpegRead(join(folder, (await takeOf()).file), 2);
  expect(faultIn(take.subarray(0, 96_000), ffmpegRead(backing, 2)[0])).toBeNull();
  const session = await first.session();
  expect(session.tracks.flatMap(({ gainDb, effects }) => effects.map(({ type }) => [type, gainDb]))).toEqual([
    ['distortion', -9],
    ['filter', -10],
    ['granular', -11],
  ]);
  await Promise.all([
    once(first.child, 'exit'),
    first.electron.evaluate(
      ({ BrowserWindow }) => void setTimeout(() => BrowserWindow.getAllWindows()[0].close()),
    ),
  ]);

  const second = await launch();
  expect(await second.session()).toEqual(session);
  const exports = scratchFolder();
  await second.page.keyboard.press('Control+e');
  const form = dialog(second.page, /^Export (?!report)/);
  await form.getByLabel('Name').fill('mix');
  await form.getByLabel('Folder').fill(exports);
  for (const container of ['AIFF', 'AU']) {
    await button(form, 'Another format').click();
    await form
      .getByRole('combobox', { name: /^Format/ })
      .last()
      .selectOption(container);
  }
  await button(form, 'Export').click();
  await expect(dialog(second.page, 'Export report')).toBeVisible();
  await second.page.screenshot({ path: test.info().outputPath('report.png') });
  wavedesk(['render', folder, '-o', join(exports, 'float.wav'), '--encoding', 'f32']);
  const [expected] = soxRead(join(exports, 'float.wav')).channels;
  for (const file of ['mix.wav', 'mix.aiff', 'mix.au'])
    expect(maxDifference(soxRead(join(exports, file)).channels[0], expected)).toBeLessThanOrEqual(2 ** -23);
});

test('a crashed window does not stop a take, and a killed app brings it back', async () => {
  const first = await launch();
  await first.request('newSession');
  await first.request('edit', { edit: { type: 'addTrack', name: 'Mic', settings: { armed: true } } });
  await first.request('record');
  const takePath = join((await first.state()).document.folder, 'audio/Mic 1.wav');
  await untilRecorded(takePath, 0.2);
  await first.electron.evaluate(
    ({ BrowserWindow }) =>
      void setTimeout(() => BrowserWindow.getAllWindows()[0].webContents.forcefullyCrashRenderer()),
  );
  await untilRecorded(takePath, 2);
  await Promise.all([once(first.child, 'exit'), process.kill(-first.child.pid, 'SIGKILL')]);

  const second = await launch();
  await expect(second.page.getByText('back on its track')).toBeVisible();
  expect((await second.session()).tracks[0].clips[0].length).toBeGreaterThan(95_000);
  expect((await second.state()).history.labels).toEqual([expect.stringMatching(/track/i), 'Recover take']);
});

test('the page is locked down, and a second launch hands over its session', async () => {
  const { electron, page, request, state } = await launch();
  const reach = await page.evaluate(async () => ({
    node: [typeof require, typeof process],
    window: globalThis.open('about:blank'),
    file: await fetch('file:///').then(
      () => 'read',
      () => 'refused',
    ),
    microphone: await navigator.mediaDevices.getUserMedia({ audio: true }).then(
      () => 'open',
      () => 'refused',
    ),
    bridge: Object.keys(globalThis.wavedesk).sort().join(' '),
  }));
  expect(reach).toEqual({
    node: ['undefined', 'undefined'],
    window: null,
    file: 'refused',
    microphone: 'refused',
    bridge: 'choosePaths editText onEvent onMenuCommand pathOfFile request reveal setMenu',
  });
  await expect(request('constructor')).rejects.toThrow();
  await expect(request('locate', { frame: 'far' })).rejects.toThrow(/frame/);
  const menus = () =>
    electron.evaluate(({ Menu }) => Menu.getApplicationMenu()?.items.map(({ label }) => label));
  await expect.poll(menus).toEqual(expect.arrayContaining(['File', 'Edit', 'Help']));

  const { folder } = noiseProject(1);
  const rival = spawn(electronPath(), [...ELECTRON_FLAGS, projectRoot, folder], { env, stdio: 'ignore' });
  apps.push(rival);
  expect((await once(rival, 'exit'))[0]).toBe(0);
  await expect.poll(async () => (await state()).document?.folder).toBe(folder);

  const url = page.url();
  await page.evaluate(() => void (globalThis.location.href = 'file:///'));
  await state();
  expect(
    await electron.evaluate(({ webContents }) => webContents.getAllWebContents().map((one) => one.getURL())),
  ).toEqual([url]);
});

test('in a text field, the menu’s Select all, Cut and Undo act on the text', async () => {
  const { page, electron, request, session } = await launch([noiseProject(1).folder]);
  const choose = (id) =>
    electron.evaluate(({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click(), id);
  await expect.poll(async () => (await session())?.tracks.length).toBeGreaterThan(0);
  await request('edit', { edit: { type: 'addMarker', at: 0 } });
  const before = await session();
  const tempo = page.getByLabel('Tempo', { exact: true });
  await tempo.press('End');
  await choose('select.all');
  await expect.poll(() => tempo.evaluate(({ selectionStart }) => selectionStart)).toBe(0);
  await choose('edit.cut');
  await expect(tempo).toHaveValue('');
  await choose('edit.undo');
  await expect(tempo).toHaveValue('120');
  expect(await session()).toEqual(before);
});
