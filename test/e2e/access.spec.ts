import { AxeBuilder } from '@axe-core/playwright';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import {
  button,
  choosePath,
  dialog,
  expectValue,
  panel,
  runCommand,
  slider,
  strip,
} from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { amplitudeAt, sine, toDb } from '../rig/signals.ts';
import { soxRead } from '../rig/tools.ts';

const RATE = 48000;
const audio = { 'tone.wav': Array(2).fill(sine(1000, RATE, { amplitude: 0.25 })) };

const PANEL = '[aria-label="Mixer and effects"]';

const CONTRAST = 'color-contrast';

/** Returns a function that expects axe to find nothing in a part of the page, with the contrast tried in `themes`. */
function auditor(page) {
  let axeSource;
  async function check(view, selector, chooseRules) {
    const axe = new AxeBuilder({ page, axeSource })
      .setLegacyMode()
      .include(selector)
      .options({ resultTypes: ['violations'] });
    const { violations } = await chooseRules(axe).analyze();
    // It is in the page now, and need not be loaded again.
    axeSource = ';';
    const findings = violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    );
    expect.soft(findings, view).toEqual([]);
  }
  return async (view, selector, themes = ['light', 'dark']) => {
    await page.locator(selector).first().waitFor();
    await check(view, selector, (axe) => axe.disableRules(CONTRAST));
    for (const theme of themes) {
      await page.evaluate((name) => (document.documentElement.dataset.theme = name), theme);
      await check(`${view}, ${theme}`, selector, (axe) => axe.withRules(CONTRAST));
    }
  };
}

async function escape(page) {
  await page.keyboard.press('Escape');
  await expect(page.locator('[role=dialog], [role=menu]')).toHaveCount(0);
}

test('axe finds nothing in the mixer, the rack or the start screen, in either theme', async ({
  page,
  open,
}) => {
  const effects = [
    { type: 'eq' },
    { type: 'compressor' },
    { type: 'convolver', bypass: true },
    { type: 'blended-distortion' },
  ];
  const tone = trackOf('Tone', 'tone.wav', {
    solo: true,
    vca: 'Band',
    effects,
    sends: [{ to: 'Room', preFader: true }],
    automation: [{ param: 'pan', points: [{ at: 0, value: 0.5 }] }],
  });
  const buses = [{ name: 'Room', soloSafe: true, invert: true, mute: true }];
  await open(makeProject({ tracks: [tone], buses, vcas: [{ name: 'Band' }] }, audio).folder);
  const audit = auditor(page);

  await audit('mixer', PANEL);
  await button(page, 'Tone menu').click();
  await audit('menu', '[role=menu]', []);
  await escape(page);

  await page.keyboard.press('e');
  await button(page, 'Probe after Blended distortion').click();
  await button(page, 'Listen').click();
  await audit('rack and probe', PANEL);

  await page.keyboard.press('ControlOrMeta+w');
  await panel(page).waitFor({ state: 'detached' });
  await audit('start screen', 'html');
});

test('axe finds nothing in any dialog', async ({ page, open }) => {
  const tracks = [
    trackOf('Tone', 'tone.wav', { gainDb: 15 }),
    trackOf('Lost', 'lost.wav', {}, { length: RATE }),
  ];
  const { folder } = makeProject({ tracks }, audio);
  truncateSync(join(folder, 'audio/tone.wav'), 100_000);
  const desk = await open(folder);
  // The less there is behind a dialog, the quicker the audit.
  await page.keyboard.press('x');
  const audit = auditor(page);
  // Contrast is the slow rule. The dialogs share their colours, so it is tried on those that show them all.
  const auditDialog = (view, themes = []) => audit(view, '[role=dialog]', themes);

  for (const key of ['Shift+E', 'ControlOrMeta+k', 'F1', 'ControlOrMeta+g', 'ControlOrMeta+Alt+s']) {
    await page.keyboard.press(key);
    await auditDialog(key, key === 'Shift+E' ? ['light', 'dark'] : []);
    await escape(page);
  }
  await page.keyboard.press('ControlOrMeta+a');
  for (const command of ['Clip properties', 'Snapshots…', 'Relink missing files…', 'About Wavedesk']) {
    await runCommand(page, command);
    await button(page, 'Done').waitFor();
    await auditDialog(command);
    await escape(page);
  }
  await page.keyboard.press('ControlOrMeta+,');
  await auditDialog('audio settings');
  await page.getByRole('tab', { name: 'MIDI' }).click();
  await auditDialog('MIDI settings');
  await escape(page);

  await runCommand(page, 'Import audio with options…');
  await choosePath(page, join(folder, 'audio'));
  await page.getByRole('option', { name: 'tone.wav' }).click();
  await auditDialog('file chooser');
  await button(page, 'Open').click();
  await page.getByLabel('Raw:').check();
  await auditDialog('import');
  await escape(page);

  await desk.request('edit', { edit: { type: 'removeStrips', strips: ['Lost'] } });
  await page.keyboard.press('ControlOrMeta+e');
  await auditDialog('export', ['light', 'dark']);
  await button(page.getByRole('dialog'), 'Export').click();
  await expect(dialog(page, 'Export report')).toContainText('cut off');
  await auditDialog('report', ['light', 'dark']);
});

test('a track is balanced, given an effect, routed and exported with the keyboard alone', async ({
  page,
  open,
}) => {
  const { folder } = makeProject({ tracks: [trackOf('Tone', 'tone.wav')] }, audio);
  await open(folder);
  const { keyboard } = page;
  const pressUntil = async (key, target) => {
    await target.waitFor();
    for (let presses = 0; presses < 80; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await keyboard.press(key);
    }
    throw new Error(`${key} never reached ${target}.`);
  };

  const output = strip(page, 'Tone').getByRole('button', { name: 'Tone output' });
  await pressUntil('Shift+Tab', output);
  await keyboard.press('Enter');
  await pressUntil('ArrowDown', page.getByRole('menuitem', { name: 'New bus' }));
  await keyboard.press('Enter');
  await expect(output).toHaveText('→ Bus');
  await expect(output).toBeFocused();

  const fader = slider(strip(page, 'Tone'), 'Tone Volume');
  await pressUntil('Tab', fader);
  for (const key of ['PageDown', 'ArrowDown', 'ArrowDown']) await keyboard.press(key);
  await expectValue(fader, '−6.0 dB');
  await keyboard.press('ContextMenu');
  await expect(page.getByRole('menuitem', { name: 'MIDI learn' })).toBeVisible();
  await keyboard.press('Escape');
  await expect(fader).toBeFocused();

  await keyboard.press('e');
  await keyboard.press('Shift+E');
  await expect(page.getByRole('dialog').getByRole('combobox')).toBeFocused();
  await keyboard.type('gain');
  await keyboard.press('Enter');
  await expect(button(panel(page), 'Gain')).toBeFocused();
  await pressUntil('Tab', slider(page, 'Tone Gain: Gain'));
  await keyboard.type('-4');
  await keyboard.press('Enter');
  await expectValue(slider(page, 'Tone Gain: Gain'), '−4.0 dB');

  await keyboard.press('ControlOrMeta+e');
  await expect(page.getByRole('dialog').getByLabel('Name')).toBeFocused();
  await keyboard.type('by keys');
  await keyboard.press('Tab');
  await keyboard.type(folder);
  await keyboard.press('Enter');
  await expect(button(dialog(page, 'Export report'), 'Done')).toBeFocused();
  await keyboard.press('Enter');
  await expect(slider(page, 'Tone Gain: Gain')).toBeFocused();
  const [left] = soxRead(join(folder, 'by keys.wav')).channels;
  expect(toDb(amplitudeAt(left, 1000) / 0.25)).toBeCloseTo(-10, 2);
});
