import { AxeBuilder } from '@axe-core/playwright';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { frequencyOf } from '../quality/synthesis.ts';
import { button, card, choosePath, dragBy, pick, slider, typeValue } from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { makeProject } from '../rig/projects.ts';
import { peak, sine } from '../rig/signals.ts';
import { fontBytes } from '../rig/soundfonts.ts';
import { scratchFolder, soxWrite } from '../rig/tools.ts';

const hit = (hz) => sine(hz, 12_000).map((sample, frame) => sample * 0.9995 ** frame);

/** One track that plays these keys, half a second each. */
function songOf(keys, type) {
  const notes = keys.map((key, beat) => ({ beat, beats: 0.9, key, velocity: 127 }));
  return makeProject({ tracks: [{ name: 'Part', instrument: { type }, noteClips: [{ notes }] }] }).folder;
}

async function pitchesOf(desk, count) {
  const [left] = await desk.exportMix();
  const noteAt = (beat) => left.subarray(beat * 24_000 + 2000, beat * 24_000 + 9000);
  return Array.from({ length: count }, (_, beat) => Math.round(frequencyOf(noteAt(beat))));
}

async function drop(target, name, bytes) {
  const dataTransfer = await target.page().evaluateHandle(
    ([text, name]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))], name));
      return transfer;
    },
    [bytes.toString('base64'), name],
  );
  await target.dispatchEvent('drop', { dataTransfer });
}

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .include('[data-instrument]')
    .analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}

const menuOf = (scope, label) => scope.getByRole('button', { name: new RegExp(`^${label}: `) });

test('a synth takes a preset and a knob, and gives way to General MIDI and to a dropped font', async ({
  page,
  open,
}) => {
  const desk = await open(songOf([69], 'synth'), 'Effects');
  const instrument = async () => (await desk.session()).tracks[0].instrument;
  const synth = card(page, 'Synth');
  await menuOf(synth, 'Synth preset').click();
  await pick(page, 'Bass', 'Bass: sub');
  await expect(menuOf(synth, 'Synth preset')).toHaveText('Bass: sub');
  await typeValue(slider(page, 'Part Synth: Oscillator 1 Pitch'), '12');
  await expect(menuOf(synth, 'Synth preset')).toHaveText('Custom');
  expect(await pitchesOf(desk, 1)).toEqual([880]);
  await button(synth, 'Synth page: Filter').click();
  await page.getByRole('combobox', { name: 'Part Synth: Filter Type' }).selectOption('Ladder');
  await expect.poll(async () => (await instrument()).params.filter).toBe('ladder');
  await button(synth, 'Synth page: Playing').click();

  await synth.locator('[data-key="60"]').hover();
  await page.mouse.down();
  await expect(synth.locator('.sounding')).toHaveAttribute('data-key', '60');
  await page.mouse.up();
  await expect(synth).toContainText('0 voices');

  await menuOf(synth, 'Instrument').click();
  await pick(page, 'Singer');
  await card(page, 'Singer').waitFor();
  await menuOf(card(page, 'Singer'), 'Instrument').click();
  await pick(page, 'SoundFont');
  const player = card(page, 'SoundFont');
  const sound = player.getByRole('combobox', { name: 'Part sound' });
  await expect(sound).toContainText('Ocarina', { timeout: 30_000 });
  await sound.selectOption('79 Ocarina');
  await expect.poll(async () => (await instrument()).params.program).toBe(79);
  expect(Math.abs((await pitchesOf(desk, 1))[0] - 440)).toBeLessThan(4);
  await expectAccessible(page);

  const font = fontBytes({
    sample: sine(480, 8000),
    instruments: [
      [
        {
          generators: [
            [54, 1],
            [53, 0],
          ],
        },
      ],
    ],
    presets: [[{ generators: [[41, 0]] }]],
  });
  await drop(player, 'Cut.sf2', font.subarray(0, 500));
  await expect(player.getByRole('status')).toHaveText(
    'audio/Cut.sf2: the SoundFont is damaged: it is cut off.',
  );
  await drop(player, 'Tone.sf2', font);
  await expect(player.getByRole('status')).toContainText('no program 79');
  expect(await pitchesOf(desk, 1)).toEqual([480]);
});

test('a sampler makes a kit of a folder, edits a pad, and slices a dropped loop', async ({ page, open }) => {
  const desk = await open(songOf([36, 38, 37], 'sampler'), 'Effects');
  const zones = async () => (await desk.session()).tracks[0].instrument.zones;
  const sampler = card(page, 'Sampler');
  const pads = sampler.getByRole('group', { name: 'Zones' }).getByRole('button');
  const kit = scratchFolder();
  for (const [name, hz] of Object.entries({ Kick: 100, Snare: 300, Zap: 900 }))
    soxWrite(join(kit, `${name}.wav`), [hit(hz)]);
  await button(sampler, 'Zones: Add').click();
  await pick(page, 'A folder…');
  await choosePath(page, kit);
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^(Choose|Open)/ })
    .click();
  await expect(pads).toHaveText(['Kick C2', 'Zap C♯2', 'Snare D2']);
  expect((await zones()).map(({ file }) => file)).toEqual([
    'audio/Kick.wav',
    'audio/Zap.wav',
    'audio/Snare.wav',
  ]);

  await pads.nth(2).click();
  await sampler.getByRole('combobox', { name: 'Part zone: Root' }).selectOption('D3 (50)');
  await expect.poll(async () => (await zones())[2].rootKey).toBe(50);
  expect(await pitchesOf(desk, 3)).toEqual([100, 150, 900]);
  await dragBy(sampler.locator('[data-edge="end"]'), { right: -200 });
  await expect.poll(async () => (await zones())[2].end).toBeLessThan(4000);
  expect(peak((await desk.exportMix())[0].subarray(32_000, 48_000))).toBe(0);
  await expectAccessible(page);

  for (let count = 3; count > 0; count--) {
    await expect(pads).toHaveCount(count);
    await button(sampler, 'Remove the zone').click();
  }
  await expect(pads).toHaveCount(0);
  soxWrite(join(kit, 'Break.wav'), [Float32Array.from([200, 500, 1200].flatMap((hz) => [...hit(hz)]))]);
  await drop(sampler, 'Break.wav', readFileSync(join(kit, 'Break.wav')));
  await expect(pads).toHaveText(['Break All keys']);
  await sampler.getByRole('combobox', { name: 'Part zone: Plays' }).selectOption('Looped');
  await sampler.locator('[data-edge="loopEnd"]').waitFor();
  await button(sampler, 'Slice at transients').click();
  await expect(pads).toHaveCount(3);
  expect(await pitchesOf(desk, 3)).toEqual([200, 1200, 500]);
  await page.keyboard.press('Control+Z');
  await expect(pads).toHaveCount(1);
});
