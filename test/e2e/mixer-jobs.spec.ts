// Whole jobs, done with the pointer and the keyboard and judged by the file that the export dialog writes.
import { join } from 'node:path';
import {
  addEffect,
  button,
  card,
  choosePath,
  dialog,
  pick,
  slider,
  strip,
  typeValue,
} from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { makeProject, sumOf } from '../rig/projects.ts';
import { amplitudeAt, rms, sine, toDb } from '../rig/signals.ts';
import { scratchFolder, soxRead, soxWrite } from '../rig/tools.ts';

const RATE = 48000;
const between = (samples, from, to) => samples.subarray(from * RATE, to * RATE);
const fileOf = (name, channels) => soxWrite(join(scratchFolder(), name), channels);

async function importFile(page, path, name) {
  await page.keyboard.press('ControlOrMeta+i');
  await choosePath(page, path);
  await button(strip(page, name), name).click();
}

async function markRange(page, fromSeconds, toSeconds) {
  const clock = page.getByLabel('Playhead position');
  for (const [seconds, key] of [
    [fromSeconds, 'i'],
    [toSeconds, 'o'],
  ]) {
    await clock.fill(String(seconds));
    await clock.press('Enter');
    await page.keyboard.press(key);
  }
}

async function exportAs(page, folder, { selection = false } = {}) {
  await page.keyboard.press('ControlOrMeta+e');
  const form = dialog(page, 'Export');
  await form.getByLabel('Name').fill('result');
  await form.getByLabel('Folder').fill(folder);
  if (selection) await form.getByLabel('Time').selectOption({ index: 1 });
  await button(form, 'Export').click();
  await expect(dialog(page, 'Export report')).toContainText('No sample clipped');
  return soxRead(join(folder, 'result.wav')).channels;
}

test('a spoken piece is cut, and the music ducks under it', async ({ page, open }) => {
  // Three phrases, told apart by their pitch. The second is a slip of the tongue.
  const speech = new Float32Array(8 * RATE);
  for (const [hertz, start] of [
    [300, 1],
    [500, 3],
    [700, 6],
  ])
    speech.set(sine(hertz, RATE, { amplitude: 0.25 }), start * RATE);
  const music = sine(2000, 8 * RATE, { amplitude: 0.25 });
  const { folder } = makeProject({});
  await open(folder);

  await importFile(page, fileOf('Music.wav', [music, music]), 'Music');
  await typeValue(slider(strip(page, 'Music'), 'Music Volume'), '-6');
  // One file would go onto the selected track.
  await button(strip(page, 'Master'), 'Master').click();
  await importFile(page, fileOf('Speech.wav', [speech]), 'Speech');
  await markRange(page, 2.5, 4.5);
  await page.keyboard.press('Shift+Delete');

  await button(strip(page, 'Music'), 'Music').click();
  await addEffect(page, 'Ducker');
  await button(strip(page, 'Music'), 'Compressor').click();
  await card(page, 'Compressor').getByRole('button', { name: 'sidechain' }).click();
  await pick(page, 'Speech');
  await expect(card(page, 'Compressor')).toContainText('Key: Speech');

  const [left] = await exportAs(page, folder);
  const levelDb = (hertz, from, to) => toDb(amplitudeAt(between(left, from, to), hertz) / 0.25);
  expect(left.length).toBe(8 * RATE);
  expect(levelDb(300, 1.2, 1.8)).toBeCloseTo(-3.01, 1);
  expect(levelDb(500, 0, 8)).toBeLessThan(-70);
  expect(levelDb(700, 4.2, 4.8)).toBeCloseTo(-3.01, 1);
  // The preset turns down five sixths of all that the key has over -36 dB.
  const duckedDb = -6 - ((toDb(0.25) + 36) * 5) / 6;
  for (const start of [1.3, 4.3])
    expect(Math.abs(levelDb(2000, start, start + 0.6) - duckedDb)).toBeLessThan(1);
  for (const start of [0.2, 7.2]) expect(levelDb(2000, start, start + 0.6)).toBeCloseTo(-6, 1);
});

test('a guitar chord becomes a granular drone', async ({ page, open }) => {
  const strings = [110, 164.81, 220, 277.18, 329.63];
  const pluck = (hertz) =>
    sine(hertz, 2 * RATE, { amplitude: 0.1 }).map((sample, frame) => sample * Math.exp((-2 * frame) / RATE));
  const chord = Float32Array.from(sumOf(strings.map(pluck)));
  const { folder } = makeProject({});
  await open(folder);

  await importFile(page, fileOf('Guitar.wav', [chord]), 'Guitar');
  await page.keyboard.press('e');
  await addEffect(page, 'Granular');
  await card(page, 'Granular').getByRole('button', { name: 'preset' }).click();
  await pick(page, 'Drone');
  await expect(button(page, 'Guitar Granular: Freeze')).toHaveAttribute('aria-pressed', 'true');
  await typeValue(slider(page, 'Guitar Granular: Grains Pitch'), '-12');
  await markRange(page, 0, 12);

  const [left, right] = await exportAs(page, folder, { selection: true });
  const levelsDb = [3, 5, 7, 9].map((start) => toDb(rms(between(left, start, start + 2))));
  expect(Math.min(...levelsDb)).toBeGreaterThan(toDb(rms(between(chord, 0, 1))) - 12);
  expect(Math.max(...levelsDb) - Math.min(...levelsDb)).toBeLessThan(4);
  expect(rms(left.map((sample, frame) => sample - right[frame])) / rms(left)).toBeGreaterThan(0.1);
  // Long after the chord has ended, each string sounds an octave down, with little in between.
  const late = between(left, 9, 11).filter((_, frame) => frame % 16 === 0);
  const around = (hertz) =>
    Math.max(...[-1, -0.5, 0, 0.5, 1].map((offset) => amplitudeAt(late, hertz + offset, RATE / 16)));
  for (const hertz of strings) expect(toDb(around(hertz / 2) / around(96))).toBeGreaterThan(15);
});
