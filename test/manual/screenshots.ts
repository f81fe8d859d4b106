// Makes pictures in docs/images from the demo song: `node build/measure.js test/manual/screenshots.ts`.
import { chromium, expect } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { RATE, timelineOf } from '../e2e/arrange-timeline.ts';
import { chromiumOptions } from '../rig/chromium.ts';
import { button, dialog, panel } from '../rig/controls.ts';
import { connectTo, startServer } from '../rig/server.ts';
import { projectRoot } from '../rig/tools.ts';
import { startVirtualCard } from '../rig/virtual-card.ts';

const card = await startVirtualCard();
const settings = {
  device: { output: card.device, blockFrames: 1024, leadMs: 500 },
  view: { unit: 'beats', panelHeight: 250 },
};
const server = await startServer(undefined, { env: card.env, settings });
const browser = await chromium.launch(chromiumOptions);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 1000 }, deviceScaleFactor: 1.5 });
  const request = await connectTo(server.url);
  const timeline = timelineOf(page);
  const edit = (change) => request('edit', { edit: change });

  /** In 256 colours, which is a third of the size and looks the same. */
  async function save(name, clip = undefined) {
    await page.waitForTimeout(1200);
    const filter = 'split[a][b];[a]palettegen=reserve_transparent=0[p];[b][p]paletteuse=dither=none';
    const path = join(projectRoot, 'docs/images', name);
    const input = await page.screenshot({ clip });
    execFileSync('ffmpeg', ['-v', 'error', '-y', '-i', '-', '-vf', filter, path], { input });
  }

  await page.goto(server.url);
  await page.getByRole('button', { name: /^Demo song/ }).click();
  await timeline.clips.first().waitFor({ state: 'attached', timeout: 120_000 });
  const { session } = await request('connect');
  const bar = (number) => ((number - 1) * 4 * 60) / session.tempo.bpm;
  const frameOf = (number) => Math.round(bar(number) * RATE);
  const track = (name) => session.tracks.find((other) => other.name === name);
  const clipOf = (name) => [track(name).clips[0].id];

  await edit({ type: 'splitClips', clips: [...clipOf('Drums'), ...clipOf('Keys')], at: frameOf(5) });
  await edit({ type: 'trimClips', clips: clipOf('Bass'), edge: 'start', byFrames: frameOf(2) });
  await edit({
    type: 'setClips',
    clips: clipOf('Pad'),
    changes: { fadeIn: frameOf(2), fadeInShape: 's-curve' },
  });
  await edit({ type: 'setStrip', strip: track('Lead').id, changes: { view: 'spectrogram' } });
  await edit({ type: 'setLoop', changes: { start: frameOf(5), end: frameOf(7), enabled: true } });
  await timeline.measure();
  await timeline.click(await timeline.at('Keys', bar(5.25)));
  await page.mouse.move(0, 999);
  await page.keyboard.press('Space');
  await page.waitForTimeout(3800);
  await save('workstation.png');

  await save('mixing-mixer.png', await panel(page).boundingBox());

  async function showEffects(name, effects) {
    for (const effect of effects) await edit({ type: 'addEffect', strip: track(name).id, effect });
    await button(timeline.header(name), name).click();
    await page.mouse.move(0, 999);
    await page.waitForTimeout(4000);
  }

  await page.keyboard.press('E');
  for (const name of ['Drums', 'Keys'])
    await edit({ type: 'removeEffect', strip: track(name).id, effect: track(name).effects[0].id });
  for (const { id } of track('Keys').modulators)
    await edit({ type: 'removeModulator', strip: track('Keys').id, modulator: id });
  await showEffects('Drums', [
    { type: 'eq', params: { band1On: true, band2GainDb: 3, band3GainDb: -4, band6GainDb: 4 } },
    { type: 'compressor', params: { thresholdDb: -24 } },
  ]);
  await save('mixing-rack.png', await panel(page).boundingBox());
  await showEffects('Keys', [{ type: 'blended-distortion', params: { drive: 4 } }]);
  await button(page, 'Probe after Blended distortion').click();
  await page.mouse.move(0, 999);
  await save('mixing-probe.png', await panel(page).boundingBox());

  const targets = [{ param: 'effects.bands.gain3Db', depth: 6 }];
  const branches = [{}, { fromHz: 300 }, { fromHz: 2500, effects: [{ type: 'delay' }] }];
  const modulators = [
    { type: 'lfo', params: { beats: 2 }, targets },
    { type: 'steps', params: { beats: 0.25 }, targets: [{ param: 'effects.delay.feedback', depth: 0.4 }] },
    {
      type: 'follower',
      sidechain: track('Drums').id,
      params: { gainDb: 9 },
      targets: [{ param: 'gainDb', depth: -6 }],
    },
  ];
  await edit({
    type: 'setChain',
    strip: track('Lead').id,
    effects: [{ type: 'bands', branches }],
    modulators,
  });
  await showEffects('Lead', []);
  await panel(page).getByRole('button', { name: /^High/ }).click();
  await page.mouse.move(0, 999);
  await save('modulators.png', await panel(page).boundingBox());

  await request('stop');
  await page.keyboard.press('ControlOrMeta+e');
  await page.getByRole('textbox', { name: 'Folder' }).fill('~/Music');
  await save('mixing-export.png', await dialog(page, /^Export/).boundingBox());
  await page.keyboard.press('Escape');

  await timeline.click(await timeline.at('Arpeggio', bar(5.5)), [], { clickCount: 2 });
  await page.getByRole('application', { name: /^Notes of/ }).waitFor();
  await page.mouse.move(0, 999);
  await save('piano-roll.png', await panel(page).boundingBox());

  // The card's input is its own output, so the takes hold the song.
  await button(timeline.header('Drums'), 'Drums').click();
  await page.keyboard.press('B');
  await edit({
    type: 'addTrack',
    name: 'Voice',
    index: 0,
    settings: { armed: true, inputs: [0], color: '#e8826f', height: 110 },
  });
  await edit({ type: 'setLoop', changes: { start: frameOf(2), end: frameOf(6) } });
  await request('locate', { frame: frameOf(2) });
  await request('record');
  await page.waitForTimeout(2950 * bar(5));
  await request('stop');
  await expect(page.getByRole('group', { name: 'Take 3 of Voice' })).toBeVisible({ timeout: 20_000 });
  const take = (number, at) => timeline.beside(`Take ${number} of Voice`, bar(at));
  await timeline.drag(await take(1, 3), await take(1, 4.5));
  await timeline.drag(await take(2, 5), await take(2, 6));
  await page.mouse.move(0, 999);
  await request('locate', { frame: frameOf(2) });
  await request('play');
  const { y } = await timeline.header('Drums').boundingBox();
  await save('takes.png', { x: 0, y: 27, width: 1100, height: y - 27 });
} finally {
  await browser.close();
  await server.stop();
  await card.stop();
}
