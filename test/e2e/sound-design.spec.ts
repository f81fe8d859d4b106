import { join } from 'node:path';
import {
  addEffect,
  button,
  card,
  choosePath,
  dialog,
  dragBy,
  panel,
  showsColor,
  slider,
} from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { sine } from '../rig/signals.ts';

const USUAL_NAMES = {
  saturate: 'Saturation',
  'de-ess': 'De-esser',
  hum: 'De-hum',
  eq: 'Equaliser',
  echo: 'Delay',
  autotune: 'Tune',
  rnnoise: 'Speech de-noise',
  moog: 'Ladder',
  talkbox: 'Voice',
  granulator: 'Granular',
};

test('effects are found by their usual names, grains play a file, and a mouth is drawn', async ({
  page,
  open,
}) => {
  const swell = sine(220, 192_000).map((sample, frame) => sample * Math.sin(frame / 20_000) ** 2);
  const { folder } = makeProject({ tracks: [trackOf('Tone', 'tone.wav')] }, { 'tone.wav': [swell] });
  const desk = await open(folder, 'Effects');
  const paramsOf = async (index) => (await desk.session()).tracks[0].effects[index].params;

  await page.keyboard.press('Shift+E');
  for (const [name, label] of Object.entries(USUAL_NAMES)) {
    await dialog(page, 'Add an effect').getByRole('combobox').fill(name);
    await expect(page.getByRole('option', { selected: true }).locator('.label')).toHaveText(label);
  }
  await page.keyboard.press('Enter');
  await expect(card(page, 'Granular')).toBeVisible();
  expect((await paramsOf(0)).compensate).toBe(true);
  await expect(slider(page, 'Tone Granular: File Position')).toHaveCount(0);

  await button(page, 'Tone Granular: File Sound: none').click();
  await choosePath(page, join(folder, 'audio/tone.wav'));
  await expect(slider(page, 'Tone Granular: File Position')).toBeVisible();
  const grains = panel(page).getByRole('img', { name: 'Grains on the waveform' });
  await expect.poll(() => showsColor(grains, 'line-strong')).toBe(true);
  await dragBy(page.locator('[data-scan]'), { right: 20 });
  await expect.poll(async () => (await paramsOf(0)).position).toBeGreaterThan(0.5);

  await addEffect(page, 'Voice');
  const steps = (await desk.history()).length;
  await dragBy(page.locator('[data-tract]'), { right: 50, up: 30 });
  await expect.poll(desk.history).toHaveLength(steps + 1);
  const drawn = Object.entries(await paramsOf(1)).filter(
    ([name, value]) => name.startsWith('radius') && value !== 0,
  );
  expect(drawn.length).toBeGreaterThan(1);
  await page.locator('[data-tract]').dblclick();
  await expect.poll(async () => (await paramsOf(1))[drawn[0][0]]).toBe(0);
});
