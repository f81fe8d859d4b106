// The Linux folder that `npm run dist` makes, moved away from the checkout.
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium, expect, test } from '@playwright/test';
import { build } from 'electron-builder';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, realpathSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import config from '../../build/electron-builder.js';
import { testElectronFolder } from '../../build/test-electron.js';
import {
  ELECTRON_FLAGS,
  desktopEnvironment,
  electronPath,
  hostBehind,
  startDisplay,
} from '../rig/electron.ts';
import { faultIn, noiseProject } from '../rig/live.ts';
import { missingNotices } from '../rig/notices.ts';
import { expectSongIn, packagedSong } from '../rig/packaged-song.ts';
import { peak } from '../rig/signals.ts';
import { ffmpegRead, projectRoot, scratchFolder } from '../rig/tools.ts';
import { startVirtualCard } from '../rig/virtual-card.ts';

const FUSE_OFF = '0'.charCodeAt(0);

async function packageApp() {
  const output = scratchFolder();
  const electronVersion = execFileSync(electronPath(), ['--print', 'process.versions.electron'], {
    env: { ELECTRON_RUN_AS_NODE: '1' },
    encoding: 'utf8',
  }).trim();
  const electronFuses = { ...config.electronFuses };
  if (parseInt(electronVersion) < 29) delete electronFuses.grantFileProtocolExtraPrivileges;
  const runtime = { electronDist: testElectronFolder(), electronVersion, electronFuses };
  const directories = { ...config.directories, output };
  await build({ projectDir: projectRoot, linux: ['dir'], config: { ...config, ...runtime, directories } });
  const moved = join(scratchFolder(), 'My Apps');
  renameSync(join(output, 'linux-unpacked'), moved);
  return moved;
}

/** Covers the checkout with an empty folder for one command, where the system allows that. */
function withCheckoutHidden(command) {
  const cover = 'for folder in "$0" "$1"; do mount -t tmpfs none "$folder" || exit; done; shift; exec "$@"';
  const hidden = [realpathSync(join(projectRoot, 'node_modules')), projectRoot];
  const wrapper = ['unshare', '--mount', 'sh', '-c', cover, ...hidden];
  return spawnSync(wrapper[0], [...wrapper.slice(1), 'true']).status === 0
    ? [...wrapper, ...command]
    : command;
}

test('the packaged app plays and exports by itself', async () => {
  test.slow();
  const [appFolder, card, display] = await Promise.all([packageApp(), startVirtualCard(), startDisplay()]);
  const fuses = await getCurrentFuseWire(join(appFolder, 'wavedesk'));
  expect([fuses[FuseV1Options.RunAsNode], fuses[FuseV1Options.EnableNodeCliInspectArguments]]).toEqual([
    FUSE_OFF,
    FUSE_OFF,
  ]);
  expect(existsSync(join(appFolder, 'resources/native/libportaudio.so.2'))).toBe(true);
  expect(missingNotices([join(appFolder, 'resources/licenses')])).toEqual([]);

  const { folder, backing } = noiseProject(1);
  const [command, ...args] = withCheckoutHidden([
    join(appFolder, 'wavedesk'),
    ...ELECTRON_FLAGS,
    '--remote-debugging-port=0',
    folder,
  ]);
  const home = scratchFolder();
  const song = packagedSong();
  const app = spawn(command, args, {
    cwd: home,
    env: { ...desktopEnvironment(home, card, display), ...song.env },
  });
  let complaints = '';
  app.stderr.on('data', (text) => (complaints += text));
  try {
    await expect.poll(() => complaints).toMatch(/ws:\S+\s/);
    const listing = `http://${new URL(/ws:\S+/.exec(complaints)[0]).host}/json/list`;
    // Playwright hangs if it attaches before the page has loaded.
    await expect.poll(async () => (await (await fetch(listing)).json())[0]?.title).toMatch(/Wavedesk/);
    const browser = await chromium.connectOverCDP(/ws:\S+/.exec(complaints)[0], { noDefaults: true });
    await expect.poll(() => browser.contexts()[0].pages().length).toBe(1);
    const [page] = browser.contexts()[0].pages();
    await page.getByRole('main').waitFor();
    const { request, state } = hostBehind(page);
    await expect.poll(async () => (await state()).device).toMatchObject({ state: 'running', name: 'pulse' });

    const ear = await card.listen();
    await request('play', { untilFrame: 48_000 });
    await expect
      .poll(async () => (await state()).transport)
      .toMatchObject({ state: 'stopped', frame: 48_000 });
    expect(peak((await ear.stop())[0])).toBeCloseTo(0.25, 2);
    const path = join(home, 'mix.flac');
    await request('exportAudio', { options: { path } });
    expect(faultIn(ffmpegRead(path, 2)[0], backing[0])).toBeNull();
    await request('openSession', { path: song.folder });
    const { warnings } = await request('exportAudio', { options: { path: join(home, 'song.wav') } });
    expect(warnings).toEqual([]);
    expectSongIn(join(home, 'song.wav'));
    expect(readFileSync(`/proc/${app.pid}/maps`, 'utf8')).not.toContain(projectRoot);
    expect((await state()).midi.problem ?? '').not.toMatch(/cannot find|not installed/i);
  } finally {
    app.kill();
    if (app.exitCode === null) await once(app, 'exit');
    await Promise.all([card.stop(), display.stop()]);
  }
});
