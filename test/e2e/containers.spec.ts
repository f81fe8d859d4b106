import { addEffect, button, card, panel, pick, runCommand, slider, typeValue } from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { amplitudeAt, maxDifference, sine, toDb } from '../rig/signals.ts';

const RATE = 48000;

function twoTones(settings, rest) {
  const [low, high] = [50, 5000].map((frequencyHz) => sine(frequencyHz, RATE, { amplitude: 0.25 }));
  const both = low.map((sample, frame) => sample + high[frame]);
  const json = { tracks: [trackOf('Tones', 'tones.wav', settings)], ...rest };
  return makeProject(json, { 'tones.wav': [both, both] }).folder;
}

async function levelsDb(desk) {
  const [left] = await desk.exportMix();
  return [50, 5000].map((frequencyHz) => Math.round(toDb(amplitudeAt(left, frequencyHz) / 0.25)) + 0);
}

test('a band gets an effect of its own, is soloed, and saves with its container as one preset', async ({
  page,
  open,
}) => {
  const desk = await open(twoTones(), 'Effects');
  await addEffect(page, 'Bands');
  await button(page, 'Remove Mid').click();
  await card(page, 'Bands').getByRole('button', { name: /^High/ }).click();
  await button(page, 'Add to High').click();
  await page.keyboard.type('Half as strong');
  await page.keyboard.press('Enter');
  await expect(
    panel(page).getByRole('group', { name: 'Effects of High' }).getByRole('group', { name: 'Gain' }),
  ).toBeVisible();
  await typeValue(slider(page, 'Tones Bands: High From'), '500');
  await expect.poll(desk.history).toHaveLength(4);
  expect(await levelsDb(desk)).toEqual([0, -6]);

  await button(page, 'Bands preset: Custom').click();
  await pick(page, 'Save preset');
  await page.keyboard.type('Dull top');
  await page.keyboard.press('Enter');
  await expect(button(page, 'Bands preset: Dull top')).toBeVisible();
  await button(page, 'Solo High').click();
  await expect.poll(desk.history).toHaveLength(5);
  expect((await levelsDb(desk))[0]).toBeLessThan(-60);
  await button(page, 'Bands preset: Custom').click();
  await pick(page, 'Dull top');
  await expect.poll(desk.history).toHaveLength(6);
  expect(await levelsDb(desk)).toEqual([0, -6]);
});

test('a clip takes an effect, and its bus sounds the same frozen', async ({ page, open }) => {
  const buses = [{ name: 'Bus', effects: [{ type: 'filter', params: { mode: 'highshelf', gainDb: -12 } }] }];
  const desk = await open(twoTones({ output: 'Bus' }, { buses }), 'Effects');
  await runCommand(page, 'Select all');
  await button(page, 'Clip effects').click();
  await addEffect(page, 'Gain');
  await typeValue(slider(page, 'tones Gain: Gain'), '-3');
  await expect.poll(desk.history).toHaveLength(2);
  expect((await desk.session()).tracks[0].effects).toEqual([]);
  expect(await levelsDb(desk)).toEqual([-3, -15]);

  const [live] = await desk.exportMix();
  await page
    .getByRole('group', { name: 'Bus header' })
    .click({ button: 'right', position: { x: 100, y: 8 } });
  await pick(page, 'Freeze');
  await expect(button(page, 'Bus is frozen')).toBeVisible();
  const [frozen] = await desk.exportMix();
  expect(frozen).toHaveLength(live.length);
  expect(maxDifference(frozen, live)).toBeLessThan(1e-6);
});
