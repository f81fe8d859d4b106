import { expect, test } from '../rig/served.ts';
import { noise } from '../rig/signals.ts';
import { RATE, ROOMY, songOf, step, timelineOf } from './arrange-timeline.ts';

/** Six seconds with a burst at each of these. */
function bursts(seconds) {
  const samples = new Float32Array(6 * RATE);
  const burst = noise(2000, { amplitude: 0.8 }).map((sample, age) => sample * 0.997 ** age);
  for (const start of seconds) samples.set(burst, Math.round(start * RATE));
  return [samples];
}

async function expectHeardAt(desk, seconds) {
  const [mix] = await desk.exportMix();
  const found = [];
  mix.forEach(
    (sample, frame) =>
      Math.abs(sample) > 0.15 && frame / RATE > (found.at(-1) ?? -1) + 0.1 && found.push(frame / RATE),
  );
  expect(found).toEqual(seconds.map((second) => expect.closeTo(second, 2.5)));
}

async function fill(page, label, text) {
  const field = page.getByRole('dialog').getByLabel(label, { exact: true });
  await field.fill(text);
  await field.blur();
}

test('a ramp is drawn on the ruler, and a loop follows it into the export', async ({ page, serve }) => {
  const desk = await serve(songOf({ Loop: bursts([1, 2, 3, 4, 5]) }), { settings: ROOMY });
  const timeline = timelineOf(page);
  const changes = async () => (await desk.session()).tempo.changes;
  await timeline.measure();
  await timeline.click(await timeline.at('Loop', 1));
  await step(desk, /^Follow the tempo/, () => timeline.command('Follow the tempo'));

  await timeline.click(await timeline.beside('Tempo map', 2), [], { clickCount: 2 });
  await fill(page, 'Tempo', '63');
  await page.getByLabel('Ramp from the tempo before').check();
  await step(desk, /^Add tempo change/, () => page.getByRole('button', { name: 'Add', exact: true }).click());
  const flag = page.getByRole('button', { name: /^↘/ });
  const { x, y } = await flag.boundingBox();
  await step(desk, /^Change tempo/, () => timeline.drag({ x: x + 8, y: y + 6 }, { x: x + 8, y: y + 12 }));
  await flag.focus();
  await step(desk, /^Change tempo/, () => page.keyboard.press('ArrowDown'));
  await step(desk, /^Move tempo change/, () => page.keyboard.press('ArrowRight'));
  expect(await changes()).toEqual([{ beat: 5, bpm: 60, ramp: true }]);
  const from = await timeline.beside('Tempo map', 5 * Math.LN2 + 0.04);
  await step(desk, /^Move tempo change/, async () =>
    timeline.drag(from, await timeline.beside('Tempo map', 8 * Math.LN2)),
  );
  await expect(flag).toHaveAccessibleName('↘ 60 at 3.1.000');

  const secondsOf = (beat) => (beat < 8 ? -8 * Math.log(1 - beat / 16) : 8 * Math.LN2 + beat - 8);
  await expectHeardAt(desk, [2, 4, 6, 8, 10].map(secondsOf));
  await page.getByLabel('Playhead position').fill('2.1');
  await page.keyboard.press('Enter');
  await expect.poll(timeline.playheadFrame).toBe(Math.round(RATE * secondsOf(4)));
  await expect(page.getByRole('spinbutton', { name: 'Tempo', exact: true })).toHaveValue('90');

  await flag.focus();
  await step(desk, /^Delete tempo change/, () => page.keyboard.press('Delete'));
  await expectHeardAt(desk, [1, 2, 3, 4, 5]);
});

test('a loose take is quantised, warped by hand, brought to a stop and reviewed', async ({ page, serve }) => {
  const desk = await serve(songOf({ Drums: bursts([1.04, 1.95, 3.03, 4]) }), { settings: ROOMY });
  const timeline = timelineOf(page);
  const clip = async () => (await desk.session()).tracks[0].clips[0];
  await timeline.measure();
  await timeline.click(await timeline.at('Drums', 0.5));
  await page.keyboard.press('Alt+Q');
  await step(desk, /^Quantise/, () => page.getByRole('button', { name: 'Quantise', exact: true }).click());
  await expectHeardAt(desk, [1, 2, 3, 4]);

  const marker = (seconds) => timeline.at('Drums', seconds, 0.93);
  await step(desk, /^Move warp marker/, async () => timeline.drag(await marker(2), await marker(2.5)));
  await expectHeardAt(desk, [1, 2.5, 3, 4]);
  await step(desk, /^Remove warp marker/, async () =>
    timeline.click(await marker(2.5), [], { clickCount: 2 }),
  );
  await step(desk, /^Remove warp markers/, () => timeline.command('Remove all warp markers'));
  await expectHeardAt(desk, [1.04, 1.95, 3.03, 4]);

  await step(desk, /^Add speed curve/, () => timeline.command('Draw a speed curve'));
  await step(desk, /^Change speed curve/, async () =>
    timeline.drag(await timeline.at('Drums', 2, 0.56), await timeline.at('Drums', 2, 1.2)),
  );
  expect((await clip()).speedCurve[1]).toEqual({ at: 2 * RATE, speed: 0 });
  // The tape stops 1 s into the file, and then gathers speed by a quarter each second.
  const [mix] = await desk.exportMix();
  expect(mix.findIndex((sample) => Math.abs(sample) > 0.15) / RATE).toBeCloseTo(2 + Math.sqrt(8 * 0.04), 2);

  await page.getByRole('button', { name: 'Review speed: 1×' }).click();
  await timeline.choose('Review at 2×');
  await expect(page.getByRole('button', { name: 'Review speed: 2×' })).toBeVisible();
});
