// A band's tracks put in folders, repaired, previewed and compared with a reference, as one job.
import { join } from 'node:path';
import { button, choosePath, dialog, panel, runCommand, strip } from '../rig/controls.ts';
import { expect, test } from '../rig/served.ts';
import { amplitudeAt, sine } from '../rig/signals.ts';
import { RATE, songOf, stem, step, timelineOf } from './arrange-timeline.ts';

const centreOf = async (locator, down = 0.5) => {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + down * height };
};

test('folders, spectral repair, a preview and the monitor section', async ({ page, serve }) => {
  await page.setViewportSize({ width: 1400, height: 1000 });
  const beep = sine(2000, RATE / 2, { amplitude: 0.4 });
  const voice = stem(3, 4).map((side) => side.map((sample, frame) => sample + (beep[frame - 2 * RATE] ?? 0)));
  const folder = songOf({ Kick: stem(1, 4), Snare: stem(2, 4), Voice: voice });
  const desk = await serve(folder);
  const timeline = timelineOf(page);
  const nesting = async () =>
    (await desk.session()).tracks.map(({ id, folder, output }) => `${id} ${folder} ${output}`);

  await button(timeline.header('Kick'), 'Kick').click();
  await button(timeline.header('Snare'), 'Snare').click({ modifiers: ['Shift'] });
  await step(desk, 'Add folder Folder', () => page.keyboard.press('ControlOrMeta+Alt+G'));
  await page.getByRole('textbox', { name: 'Track name' }).fill('Drums');
  await step(desk, 'Rename Folder', () => page.keyboard.press('Enter'));
  await step(desk, 'Move Voice into Drums', async () =>
    timeline.drag(
      await centreOf(button(timeline.header('Voice'), 'Voice')),
      await centreOf(timeline.header('Drums')),
    ),
  );
  expect(await nesting()).toEqual(['Voice Folder Folder', 'Kick Folder Folder', 'Snare Folder Folder']);
  await step(desk, 'Take Voice out of Drums', async () => {
    const { x, y } = await strip(page, 'Drums').boundingBox();
    await timeline.drag(await centreOf(button(strip(page, 'Voice'), 'Voice')), { x: x + 10, y: y + 10 });
  });
  expect(await nesting()).toEqual(['Voice null master', 'Kick Folder Folder', 'Snare Folder Folder']);
  await step(desk, 'Fold Drums', () => button(panel(page), 'Fold Drums').click());
  await expect(timeline.header('Kick').or(strip(page, 'Kick'))).toHaveCount(0);

  await timeline.measure();
  await page.keyboard.press('4');
  await step(desk, 'Show the spectrogram of Voice', async () =>
    timeline.click(await timeline.at('Voice', 1)),
  );
  await expect.poll(async () => (await timeline.header('Voice').boundingBox()).height).toBeGreaterThan(200);
  await timeline.drag(await timeline.at('Voice', 1.9, 0.25), await timeline.at('Voice', 2.6, 0.5));
  await expect(timeline.clips).toHaveCount(3);
  await step(desk, 'Heal a patch', () => button(dialog(page, 'Spectral repair'), 'Apply').click());

  await page.keyboard.press('1');
  await timeline.click(await timeline.at('Voice', 3.3));
  await runCommand(page, 'Time stretch…');
  await dialog(page, 'Time stretch').getByRole('textbox').fill('8');
  await button(page, 'Preview').click();
  await expect.poll(async () => (await desk.state()).transport.state).toBe('playing');
  expect((await desk.session()).tracks[0].clips.map(({ stretch }) => stretch)).toEqual([1, 1, 8]);
  await button(page, 'Cancel').click();
  await expect.poll(async () => (await desk.state()).transport.state).toBe('stopped');

  const before = await desk.exportMix();
  expect(before[0].length).toBe(4 * RATE);
  expect(amplitudeAt(before[0].subarray(2 * RATE, 2.5 * RATE), 2000)).toBeLessThan(0.01);
  const monitor = page.getByRole('group', { name: 'Monitor' });
  await button(monitor, 'Reference').click();
  await choosePath(page, join(folder, 'audio/Kick.wav'));
  for (const name of ['Mono', 'Dim']) await button(monitor, name).click();
  await expect
    .poll(async () => (await desk.state()).monitor)
    .toEqual({ mono: true, dim: true, reference: true });
  await page.keyboard.press('C');
  await expect(button(monitor, 'Reference')).toHaveAttribute('aria-pressed', 'false');
  await page.keyboard.press('C');
  expect(await desk.exportMix()).toEqual(before);
});
