import { join } from 'node:path';
import { sumOf } from '../rig/projects.ts';
import { expect, test } from '../rig/served.ts';
import { fromDb, maxDifference } from '../rig/signals.ts';
import { scratchFolder, soxWrite } from '../rig/tools.ts';
import { clipsOn, dropFiles, RATE, ROOMY, songOf, stem, step, timelineOf } from './arrange-timeline.ts';

const seconds = (samples, from, to) => samples.subarray(from * RATE, to * RATE);

test('five stems are dropped in, re-arranged, and exported as arranged', async ({ page, serve }) => {
  const names = ['Vocals', 'Synth', 'Drums', 'Kick', 'Claps'];
  const stems = names.map((_, index) => stem(index + 1));
  const files = names.map((name, index) => soxWrite(join(scratchFolder(), `${name}.wav`), stems[index]));
  const desk = await serve(undefined, { settings: ROOMY });
  const timeline = timelineOf(page);
  const selectSong = async (from, to) =>
    timeline.drag(await timeline.beside('Markers', from), await timeline.beside('Markers', to));

  await dropFiles(page, files, { x: 600, y: 400 });
  await expect(timeline.clips).toHaveCount(5);
  await timeline.measure();

  // The last bar also opens the song, the second goes, and the new third is played twice.
  await selectSong(6, 8);
  await page.keyboard.press('ControlOrMeta+C');
  await page.keyboard.press('Home');
  await step(desk, 'Paste', () => page.keyboard.press('ControlOrMeta+Shift+V'));
  await timeline.click(await timeline.onRuler(6));
  await step(desk, 'Add marker', () => page.keyboard.press('M'));
  await selectSong(4, 6);
  await step(desk, 'Ripple delete range', () => page.keyboard.press('Shift+Delete'));
  expect((await desk.session()).markers).toMatchObject([{ at: 4 * RATE }]);
  await page.keyboard.press('2');
  await timeline.drag(await timeline.at('Drums', 2), await timeline.at('Kick', 4));
  await expect(page.getByRole('contentinfo')).toContainText('Range 2.1.000 – 3.1.000');
  await step(desk, 'Delete range', () => page.keyboard.press('Delete'));
  await selectSong(6, 8);
  await step(desk, 'Duplicate', () => page.keyboard.press('ControlOrMeta+D'));

  const mix = await desk.exportMix();
  expect(mix[0]).toHaveLength(10 * RATE);
  for (const side of [0, 1]) {
    for (const [bar, from] of [6, 0, 4, 6, 6].entries()) {
      const playing = stems.filter((_, index) => bar !== 1 || !['Drums', 'Kick'].includes(names[index]));
      const expected = sumOf(playing.map((channels) => seconds(channels[side], from, from + 2)));
      // Each cut has a fade of 3 ms.
      const [heard, wanted] = [seconds(mix[side], 2 * bar, 2 * bar + 2), expected].map((part) =>
        part.subarray(144, -144),
      );
      expect(maxDifference(heard, wanted)).toBeLessThan(1e-6);
    }
  }

  await page.keyboard.press('H');
  const steps = page.getByRole('listbox', { name: 'Steps' });
  await steps.getByRole('option', { name: 'Import 5 files' }).click();
  await expect.poll(() => clipsOn(desk, 'Drums')).toEqual([[0, 8, 0]]);
  await steps.getByRole('option', { name: 'Duplicate' }).click();
  await expect.poll(() => desk.history()).toHaveLength(6);
  expect(maxDifference((await desk.exportMix())[0], mix[0])).toBe(0);
});

test('each drag of a clip is one named step, and sounds as it looks', async ({ page, serve }) => {
  const [first, second] = [stem(1), stem(2)];
  const desk = await serve(songOf({ A: first, B: second }), { settings: ROOMY });
  const timeline = timelineOf(page);
  const { at, drag, handle } = timeline;
  await expect(timeline.clips).toHaveCount(2);
  await timeline.measure();

  await drag(await at('A', 2), await at('B', 4), [], async () => {
    await expect.poll(() => clipsOn(desk, 'A')).toEqual([]);
    await page.keyboard.press('Escape');
  });
  await expect.poll(() => clipsOn(desk, 'A')).toEqual([[0, 8, 0]]);
  expect(await desk.history()).toEqual([]);

  await step(desk, 'Trim clip', async () => drag(await at('A', 7.98), await at('A', 3.98)));
  await step(desk, 'Trim clip', async () => drag(await at('B', 0.02), await at('B', 5.02)));
  await step(desk, 'Slip clip', async () => drag(await at('B', 6), await at('B', 7), ['Alt']));
  await step(desk, 'Move clip', async () => drag(await at('B', 6), await at('A', 4)));
  await step(desk, 'Fade clip', async () => drag(await handle('A', 0.03), await handle('A', 1.03)));
  await timeline.click(await handle('A', 1), [], { button: 'right' });
  await step(desk, 'Fade clip', () => timeline.choose('Fade in: S-curve'));
  const gainHandle = await handle('A', 4.5);
  await step(desk, 'Change gain of clip', () => drag(gainHandle, { ...gainHandle, y: gainHandle.y + 30 }));

  const [early, late] = (await desk.session()).tracks[0].clips;
  expect(early).toMatchObject({ start: 0, length: 4 * RATE });
  expect(late).toMatchObject({ start: 3 * RATE, length: 3 * RATE, gainDb: -6 });
  expect(early.fadeIn / RATE).toBeCloseTo(1, 1);
  expect(late.offset / RATE).toBeCloseTo(4, 1);
  const expected = Float64Array.from({ length: 6 * RATE }, (_, frame) => {
    const fade = 0.5 - 0.5 * Math.cos(Math.PI * Math.min(1, frame / early.fadeIn));
    const angle = (Math.PI / 2) * Math.min(1, Math.max(0, frame / RATE - 3));
    const incoming = fromDb(-6) * second[0][late.offset + frame - late.start];
    return fade * Math.cos(angle) * first[0][frame] + Math.sin(angle) * incoming;
  });
  expect(
    maxDifference((await desk.exportMix())[0].subarray(0, -144), expected.subarray(0, -144)),
  ).toBeLessThan(1e-4);

  await drag(await at('B', 7), await at('A', 2));
  await expect(page.getByRole('contentinfo')).toContainText('2 clips selected');
  await step(desk, 'Copy 2 clips', async () => drag(await at('A', 2), await at('B', 3), ['ControlOrMeta']));
  expect((await clipsOn(desk, 'B')).map(([start]) => start)).toEqual([1, 4]);
});

test('clips are edited from the keyboard alone, and are read out', async ({ page, serve }) => {
  const desk = await serve(songOf({ A: stem(1), B: stem(2) }), { settings: ROOMY });
  const timeline = timelineOf(page);
  const press = (name, key) => step(desk, name, () => page.keyboard.press(key));
  const spoken = page.getByRole('status', { name: 'What happened' });
  async function goTo(position) {
    await page.getByRole('textbox', { name: 'Playhead position' }).fill(position);
    await page.keyboard.press('Enter');
  }
  await expect(timeline.clips).toHaveCount(2);

  await goTo('2');
  await press('Split clip', 'S');
  await expect(spoken).toHaveText('Split clip · A');
  await expect(timeline.clips.nth(1)).toHaveAccessibleName(/on A, 2\.1\.000 – 5\.1\.000$/);
  await timeline.clips.nth(1).focus();
  await page.keyboard.press('Shift+ArrowLeft');
  await expect(
    page.getByRole('listbox', { name: 'Clips' }).getByRole('option', { selected: true }),
  ).toHaveCount(2);
  await press('Join 2 clips', 'J');
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(spoken).toHaveText('Undone: Join 2 clips · A');

  await page.keyboard.press('Escape');
  await page.keyboard.press('Alt+ArrowLeft');
  await press('Ripple delete clip', 'Shift+Delete');
  expect(await clipsOn(desk, 'A')).toEqual([[0, 6, 2]]);

  await timeline.command('grid of 1/4 triplets');
  await page.keyboard.press('Alt+ArrowRight');
  await press('Move clip', '.');
  expect((await desk.session()).tracks[0].clips[0].start).toBe(RATE / 3);
  await press('Trim clip', '[');
  await goTo('3');
  await press('Fade clip', 'G');
  await press('Change gain of clip', 'ControlOrMeta+ArrowDown');
  await press('Move clip', 'Alt+ArrowDown');
  expect((await desk.session()).tracks[1].clips[1]).toMatchObject({
    start: 2 * RATE,
    fadeOut: (7 * RATE) / 3,
    gainDb: -1,
  });
});

test('tracks are renamed, recoloured, reordered, resized, duplicated, frozen and bounced', async ({
  page,
  serve,
}) => {
  const [first, second] = [stem(1, 4), stem(2, 4)];
  const desk = await serve(songOf({ A: first, B: second }), { settings: ROOMY });
  const timeline = timelineOf(page);
  const names = async () => (await desk.session()).tracks.map(({ name }) => name);
  const nameButton = (name) => timeline.header(name).getByRole('button', { name, exact: true });
  const name = '<b>Lead</b> "1"';
  async function fromMenu(label, ...path) {
    await nameButton(name).click({ button: 'right' });
    await step(desk, label, () => timeline.choose(...path));
  }
  await expect(timeline.clips).toHaveCount(2);
  await timeline.measure();

  await nameButton('A').dblclick();
  await page.keyboard.type(name);
  await step(desk, 'Rename A', () => page.keyboard.press('Enter'));
  await fromMenu(/^Change colour/, 'Colour', 'Violet');
  const grip = await nameButton(name).boundingBox();
  const from = { x: grip.x + 20, y: grip.y + 10 };
  await step(desk, /^Reorder/, async () =>
    timeline.drag(from, { ...from, y: (await timeline.at('B', 0)).y }),
  );
  expect(await names()).toEqual(['B', name]);

  const box = await timeline.header('B').boundingBox();
  const edge = { x: box.x + 50, y: box.y + box.height - 2 };
  await step(desk, 'Change height of B', () => timeline.drag(edge, { ...edge, y: edge.y - 40 }));
  expect(Math.abs((await timeline.header('B').boundingBox()).height - (box.height - 40))).toBeLessThan(3);

  await fromMenu(/^Duplicate/, 'Duplicate track');
  await fromMenu(/^Freeze/, 'Freeze track');
  await expect(page.getByRole('button', { name: `${name} is frozen` })).toBeVisible();
  await timeline.drag(await timeline.beside('Markers', 1), await timeline.beside('Markers', 2));
  await step(desk, /^Bounce/, () => page.keyboard.press('ControlOrMeta+B'));
  const bounced = (await names()).find((other) => /bounce/i.test(other));
  await step(desk, /^Solo/, () => timeline.header(bounced).getByRole('button', { name: 'Solo' }).click());
  const expected = sumOf([first[0], first[0], second[0]].map((samples) => seconds(samples, 1, 2)));
  expect(maxDifference(seconds((await desk.exportMix())[0], 1, 2), expected)).toBeLessThan(1e-6);
});

test('automation is drawn, bent, and moves with its clip when asked', async ({ page, serve }) => {
  const desk = await serve(songOf({ A: stem(1) }), { settings: ROOMY });
  const timeline = timelineOf(page);
  const lane = (time, share) => timeline.beside('A Volume automation', time, share);
  const points = async () => (await desk.session()).tracks[0].automation[0].points;
  const automate = (act) => step(desk, 'Automate Volume of A', act);
  await expect(timeline.clips).toHaveCount(1);
  await timeline.measure();

  await automate(() => page.keyboard.press('A'));
  await automate(async () => timeline.click(await lane(1, 0.3)));
  await automate(async () => timeline.click(await lane(3, 0.7)));
  await automate(async () => timeline.drag(await lane(2, 0.5), await lane(2, 0.2), ['Alt']));
  const [high, low] = await points();
  expect([high.at, low.at]).toEqual([RATE, 3 * RATE]);
  expect(high.value).toBeGreaterThan(low.value);
  expect(high.curve).toBeGreaterThan(1);

  await timeline.command('automation moves with clips');
  await step(desk, 'Move clip', async () =>
    timeline.drag(await timeline.at('A', 2), await timeline.at('A', 3)),
  );
  expect(await points()).toEqual(
    expect.arrayContaining([high, low].map((point) => ({ ...point, at: point.at + RATE }))),
  );

  await page.keyboard.press('3');
  await automate(async () => timeline.drag(await lane(5, 0.2), await lane(7, 0.5)));
  const drawn = (await points()).filter(({ at }) => at > 4.9 * RATE && at < 7.1 * RATE);
  expect(Math.max(...drawn.map(({ value }) => value))).toBeGreaterThan(high.value);
});

test('the first point of a mute lane mutes from there on', async ({ page, serve }) => {
  const keys = stem(1, 4);
  const desk = await serve(songOf({ Keys: keys }), { settings: ROOMY });
  const timeline = timelineOf(page);
  await page.getByRole('button', { name: 'Automation of Keys' }).click();
  await step(desk, /Mute/, () => timeline.choose('Mute'));
  await timeline.measure();
  await step(desk, /Mute/, async () =>
    timeline.click(await timeline.beside('Keys Mute automation', 2, 0.15)),
  );
  const [left] = await desk.exportMix();
  expect(maxDifference(left.subarray(0, 1.9 * RATE), keys[0].subarray(0, 1.9 * RATE))).toBeLessThan(1e-6);
  expect(left.subarray(2.1 * RATE).every((sample) => sample === 0)).toBe(true);
});
