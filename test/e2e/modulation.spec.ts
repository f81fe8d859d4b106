import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  button,
  centreOf,
  dialog,
  dragBy,
  expectValue,
  numberIn,
  panel,
  pick,
  slider,
  typeValue,
} from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { maxDifference, noise, toDb } from '../rig/signals.ts';
import { scratchFolder, soxRead } from '../rig/tools.ts';

const RATE = 48_000;

function project(samples, effects) {
  const json = {
    tracks: [trackOf('Pad', 'pad.wav', { effects })],
    loop: { start: 0, end: RATE, enabled: true },
  };
  return makeProject(json, { 'pad.wav': [samples, samples] }).folder;
}

test('modulators are assigned by dragging and by keyboard, shown moving, exported, and saved with a container', async ({
  page,
  open,
}) => {
  const container = { type: 'parallel', branches: [{ effects: [{ type: 'gain' }] }, { mute: true }] };
  const desk = await open(project(new Float32Array(RATE).fill(0.25), [container]), 'Effects');
  const modulators = async () => (await desk.session()).tracks[0].modulators;
  const gain = slider(page, 'Pad Gain: Gain');

  await button(page, 'Add a modulator').click();
  await pick(page, 'LFO');
  await typeValue(slider(page, 'Pad LFO: Rate'), '2');
  await button(page, 'Close LFO').click();
  const [from, to] = [await centreOf(button(page, 'LFO')), await centreOf(gain)];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 4 });
  await expect(page.getByText('Modulate Gain: Gain')).toBeVisible();
  await page.mouse.up();
  await typeValue(slider(page, 'Depth of LFO on Gain: Gain'), '6');
  await expectValue(gain, '0.0 dB, modulated from −6.0 dB to +6.0 dB');

  await slider(page, 'Pad LFO: Amount').press('ContextMenu');
  await page.getByRole('menuitem', { name: 'Modulate with' }).press('ArrowRight');
  await expect(page.getByRole('menuitemcheckbox', { name: 'LFO' })).toBeDisabled();
  await page.getByRole('menuitem', { name: 'New macro' }).press('Enter');
  await typeValue(slider(page, 'Depth of Macro on LFO: Amount'), '-100%');
  await typeValue(slider(page, 'Pad Macro: Value').first(), '50%');
  await expect.poll(async () => (await modulators())[1].params.value).toBe(0.5);

  const expectTremolo = async () => {
    const [left] = await desk.exportMix();
    for (const frame of [3200, 6016, 17_984])
      expect(toDb(left[frame] / 0.25)).toBeCloseTo(3 * Math.sin((4 * Math.PI * frame) / RATE), 3);
  };
  await expectTremolo();

  await desk.request('play');
  const places = new Set();
  await expect
    .poll(async () => places.add(await gain.locator('[data-moving]').getAttribute('d')).size)
    .toBeGreaterThan(3);
  await desk.request('edit', {
    edit: {
      type: 'addModulator',
      strip: 'Pad',
      modulator: { type: 'follower', params: { gainDb: 6 }, targets: [{ param: 'pan', depth: 1 }] },
    },
  });
  // It hears 0.25 within 3 dB, and doubles that.
  const panDot = slider(page, 'Pad Pan').first().locator('[data-moving]');
  await expect.poll(async () => numberIn(await panDot.getAttribute('style'))).toBeGreaterThan(65);
  await desk.request('undo');
  await desk.request('stop');

  await page.getByRole('button', { name: /^Parallel preset/ }).click();
  await pick(page, 'Save preset…');
  await dialog(page, 'Save preset').getByRole('textbox').fill('Wobbler');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: /^Parallel preset/ }).click();
  await pick(page, 'Default');
  await expect.poll(modulators).toEqual([]);
  await page.getByRole('button', { name: /^Parallel preset/ }).click();
  await pick(page, 'Wobbler');
  await expect.poll(modulators).toHaveLength(2);
  await expectTremolo();
});

test('variations are marked, heard, kept, bred and exported, and a dropped file restores its chain', async ({
  page,
  open,
}) => {
  const desk = await open(project(noise(RATE, { amplitude: 0.1 }), [{ type: 'filter' }]), 'Effects');
  const track = async () => (await desk.session()).tracks[0];
  const frequency = slider(page, 'Pad Filter: Frequency');
  const tiles = (name) =>
    page.getByRole('group', { name, exact: true }).getByRole('button', { name: /^Variation/ });

  await button(page, 'Variations').click();
  await button(page, 'Mark ranges').click();
  await typeValue(frequency, '300');
  await expectValue(frequency, '1 kHz');
  await dragBy(frequency, { up: 20 });
  await expectValue(frequency, '1 kHz');
  await expect
    .poll(async () => (await track()).variedRanges)
    .toEqual([{ param: 'effects.filter.frequency', min: 300, max: 2390 }]);
  await expect(tiles('Grid')).toHaveCount(12);

  await button(page, 'Variation 3').click();
  await expect(frequency).not.toHaveAttribute('aria-valuetext', '1 kHz');
  await button(page, 'Keep Variation 3').click();
  await expect(tiles('Kept')).toHaveAttribute('aria-pressed', 'true');
  await button(page, 'Breed').click();
  await button(page, 'Keep Variation 14').click();
  await expect(tiles('Kept')).toHaveCount(2);
  await desk.request('stop');

  const folder = scratchFolder();
  await button(panel(page), 'Export…').click();
  await expectValue(frequency, '1 kHz');
  const form = dialog(page, 'Export variations of Pad');
  await form.getByRole('textbox', { name: 'Folder' }).fill(folder);
  await form.getByRole('textbox', { name: 'Pattern' }).fill('{n} {track} v{seed}');
  await expect(form).toContainText('01 Pad v3.wav, 02 Pad v14.wav');
  await button(form, 'Export').click();
  await expect(form).toHaveCount(0);
  expect(readdirSync(folder).sort()).toEqual(['01 Pad v3.wav', '02 Pad v14.wav']);

  await desk.request('edit', { edit: { type: 'setChain', strip: 'Pad', effects: [{ type: 'delay' }] } });
  const path = join(folder, '02 Pad v14.wav');
  const dataTransfer = await page.evaluateHandle((base64) => {
    const transfer = new DataTransfer();
    transfer.items.add(
      new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], 'v14.wav'),
    );
    return transfer;
  }, readFileSync(path).toString('base64'));
  await panel(page).locator('[data-across]').first().dispatchEvent('drop', { dataTransfer });
  await expect.poll(async () => (await desk.history()).at(-1)).toBe('Restore variation 14 on Pad');
  expect(maxDifference((await desk.exportMix())[0], soxRead(path).channels[0])).toBeLessThan(2 ** -23);
});
