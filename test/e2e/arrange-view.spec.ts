import AxeBuilder from '@axe-core/playwright';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../rig/served.ts';
import { sine } from '../rig/signals.ts';
import { RATE, ROOMY, songOf, stem, step, timelineOf } from './arrange-timeline.ts';

const brightness = ([red, green, blue]) => red + green + blue;

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join('\n')}`)).toEqual([]);
}

test.describe('on a dense screen', () => {
  test.use({ deviceScaleFactor: 2 });

  test('a waveform shows the level, and a spectrogram the pitch', async ({ page, serve }) => {
    const tone = Float32Array.from([
      ...sine(200, RATE, { amplitude: 0.8 }),
      ...sine(5000, RATE, { amplitude: 0.2 }),
    ]);
    await serve(songOf({ Tone: [tone] }), { settings: ROOMY });
    const timeline = timelineOf(page);
    // Without the title, and the line below the track.
    const body = async (time) => (await timeline.column('Tone', time)).slice(32, -4).map(brightness);
    const level = async (time) => {
      const pixels = await body(time);
      return pixels.filter((pixel) => pixel > pixels[0] + 120).length / pixels.length;
    };
    const octave = async (time) => {
      const pixels = await body(time);
      const share = 1 - pixels.indexOf(Math.max(...pixels)) / pixels.length;
      return Math.log2(20) + share * Math.log2(1000);
    };
    await expect(timeline.clips).toHaveCount(1);
    await timeline.measure();

    const canvas = timeline.lanes.locator('.rows canvas').first();
    expect(await canvas.evaluate(({ width, clientWidth }) => width / clientWidth)).toBe(2);
    await expect.poll(() => level(1.52)).toBeCloseTo(0.2, 1);
    await page.keyboard.press('V');
    await expect.poll(() => octave(0.52)).toBeCloseTo(Math.log2(200), 0);
    await expect.poll(() => octave(1.52)).toBeCloseTo(Math.log2(5000), 0);
  });
});

test('the view zooms around the pointer, from hours to samples', async ({ page, serve }) => {
  await serve(songOf({ A: stem(1) }), { settings: ROOMY });
  const timeline = timelineOf(page);
  const clock = page.getByRole('textbox', { name: 'Playhead position' });
  await expect(timeline.clips).toHaveCount(1);
  const fitted = await timeline.measure();
  const pointer = await timeline.at('A', 3);
  const x = pointer.x - (await timeline.lanes.boundingBox()).x;
  const frameUnderPointer = ({ startFrame, framesPerPixel }) => startFrame + x * framesPerPixel;

  await page.mouse.move(pointer.x, pointer.y);
  await timeline.holding(['Control'], async () => {
    for (let notch = 0; notch < 30; notch++) await page.mouse.wheel(0, -100);
  });
  await expect.poll(async () => (await timeline.measure()).framesPerPixel).toBeLessThan(1 / 16);
  expect(Math.abs(frameUnderPointer(await timeline.measure()) - frameUnderPointer(fitted))).toBeLessThan(3);

  for (let press = 0; press < 38; press++) await page.keyboard.press('-');
  expect(((await timeline.measure()).framesPerPixel * 1000) / RATE).toBeGreaterThan(5 * 3600);

  await clock.fill('3.2');
  await page.keyboard.press('Enter');
  await timeline.command('samples');
  await expect(clock).toHaveValue('216,000');
  await timeline.command('minutes and seconds');
  await expect(clock).toHaveValue('0:04.500');
});

test('the ruler holds markers, regions and the loop, and the view follows play', async ({ page, serve }) => {
  const desk = await serve(songOf({ A: stem(1) }), { settings: ROOMY });
  const timeline = timelineOf(page);
  const { beside, drag } = timeline;
  await expect(timeline.clips).toHaveCount(1);
  const { framesPerPixel } = await timeline.measure();

  await drag(await timeline.onRuler(1), await timeline.onRuler(2.3));
  await expect.poll(async () => (await desk.state()).transport.frame / RATE).toBeCloseTo(2.3, 1);
  await step(desk, 'Add marker', () => page.keyboard.press('M'));
  await page.getByRole('button', { name: /^Marker 1/ }).dblclick();
  await page.getByRole('dialog').getByRole('textbox').fill('Verse');
  await step(desk, 'Rename marker', () => page.keyboard.press('Enter'));
  await expect(page.getByRole('dialog')).toBeHidden();

  // The marker is off the grid, and wins over it.
  await step(desk, 'Move clip', async () => drag(await timeline.at('A', 1), await timeline.at('A', 3.27)));
  const { markers, tracks } = await desk.session();
  expect(tracks[0].clips[0].start).toBe(markers[0].at);

  await drag(await beside('Markers', 4), await beside('Markers', 6));
  await step(desk, 'Add region', () => page.keyboard.press('Shift+M'));
  const ranges = (time) => beside('Loop and punch ranges', time);
  await step(desk, 'Set loop range', async () => drag(await ranges(0.5), await ranges(1)));
  expect(await desk.session()).toMatchObject({
    markers: [{ name: 'Verse' }, { at: 4 * RATE, length: 2 * RATE }],
    loop: { start: RATE / 2, end: RATE, enabled: true },
  });

  await timeline.click(await timeline.onRuler(0.5));
  await page.keyboard.press('Space');
  const clock = page.getByRole('textbox', { name: 'Playhead position' });
  await expect(clock).not.toHaveValue('1.2.000');
  await page.waitForTimeout(700);
  await expect(clock).toHaveValue(/^1\.2\./);
  await step(desk, 'Turn loop off', () => page.keyboard.press('L'));
  await timeline.click(await timeline.onRuler(8));
  await expect(page.getByRole('button', { name: /^Verse/ })).toBeHidden();
  await page.keyboard.press('Space');
  await expect(page.getByRole('button', { name: 'Play', exact: true })).toHaveAttribute(
    'aria-pressed',
    'false',
  );
  expect((await timeline.measure()).startFrame).toBeGreaterThan(900 * framesPerPixel);
});

test('a new user is led from the start screen, and changes a shortcut', async ({ page, serve }) => {
  const desk = await serve(undefined, { settings: ROOMY });
  const timeline = timelineOf(page);
  await expectAccessible(page);
  await page.getByRole('button', { name: /^Band recording/ }).click();
  await expect(page.getByRole('heading', { name: 'Drop audio files here' })).toBeVisible();

  await page.keyboard.press('F1');
  await page.getByRole('textbox', { name: 'Search commands' }).fill('click');
  await page.getByRole('button', { name: 'Remove K from Metronome' }).click();
  await expect(page.getByRole('button', { name: 'Remove K from Metronome' })).toBeHidden();
  await page.getByRole('button', { name: 'Add a shortcut for Metronome', exact: true }).click();
  await page.keyboard.press('M');
  await expect(page.getByRole('dialog')).toContainText('M is now “Metronome”, and no longer “Add marker”');
  await page.getByRole('button', { name: 'Done' }).click();
  await expect(page.getByRole('dialog')).toBeHidden();

  await step(desk, 'Turn metronome off', () => page.keyboard.press('m'));
  await page.getByRole('button', { name: 'Metronome', exact: true }).hover();
  await expect(page.locator('.tooltip')).toHaveText(/^Metronome.*M$/);
  await page.getByRole('menuitem', { name: 'Transport' }).click();
  await expect(page.getByRole('menuitemcheckbox', { name: 'Metronome M' })).toBeVisible();
  await step(desk, 'Turn metronome on', () => timeline.choose('Metronome'));

  await timeline.command('start screen');
  await page
    .getByRole('region', { name: 'Recent' })
    .getByRole('listitem')
    .getByRole('button')
    .first()
    .click();
  await expect(timeline.header('Guitar')).toBeVisible();
  expect(await desk.history()).toEqual(['Turn metronome off', 'Turn metronome on']);
});

test('a full timeline passes axe in both themes, and says how to find a lost file', async ({
  page,
  serve,
}) => {
  const clip = { file: 'audio/A.wav' };
  const automation = [{ param: 'gainDb', points: [{ at: 0, value: -6 }] }];
  const folder = songOf(
    { A: stem(1, 4), B: stem(2, 4) },
    {
      tracks: [
        { name: 'A', clips: [clip], takes: [clip, clip], armed: true, automation },
        { name: 'B', clips: [{ file: 'audio/B.wav', length: RATE }] },
      ],
      markers: [
        { name: 'Intro', at: 0 },
        { name: 'Verse', at: RATE, length: RATE },
      ],
      loop: { start: 0, end: RATE, enabled: true },
      punch: { start: 2 * RATE, end: 3 * RATE },
    },
  );
  rmSync(join(folder, 'audio/B.wav'));
  await serve(folder, { settings: { view: { panelOpen: false, showHistory: true } } });
  const timeline = timelineOf(page);
  await expect(page.getByRole('alert').filter({ hasText: 'Relink' })).toContainText('audio/B.wav');
  await expect(timeline.clips.last()).toHaveAccessibleName(/file missing/);
  await page.getByRole('button', { name: 'Takes of A' }).click();

  await expectAccessible(page);
  await timeline.command('light theme');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
  await expectAccessible(page);
});
