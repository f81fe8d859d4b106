import { AxeBuilder } from '@axe-core/playwright';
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
import { makeProject, trackOf } from '../rig/projects.ts';
import { expect, test } from '../rig/served.ts';
import { amplitudeAt, sine, toDb } from '../rig/signals.ts';
import { soxRead } from '../rig/tools.ts';

const RATE = 48000;
const audio = { 'tone.wav': Array(2).fill(sine(1000, RATE, { amplitude: 0.25 })) };

/** Returns a function that adds what axe finds in a part of the page, in both themes, to `findings`. */
function auditor(page, findings) {
  return async (view, selector = 'html') => {
    await page.locator(selector).first().waitFor();
    for (const theme of ['light', 'dark']) {
      await page.evaluate((name) => (document.documentElement.dataset.theme = name), theme);
      const axe = new AxeBuilder({ page })
        .setLegacyMode()
        .include(selector)
        .options({ resultTypes: ['violations'] });
      // A theme changes nothing but colours.
      const { violations } = await (theme === 'light' ? axe.withRules('color-contrast') : axe).analyze();
      for (const { id, nodes } of violations)
        findings.push(
          ...nodes.map(({ html, failureSummary }) => `${view}, ${theme}: ${id}: ${html} ${failureSummary}`),
        );
    }
  };
}

test('axe finds nothing in any view, in either theme', async ({ page, serve }) => {
  const { folder } = makeProject(
    {
      tracks: [
        trackOf('Tone', 'tone.wav', {
          solo: true,
          gainDb: 15,
          vca: 'Band',
          effects: ['eq', 'compressor', 'convolver', 'blended-distortion'].map((type) => ({
            type,
            bypass: type === 'convolver',
          })),
          sends: [{ to: 'Room', preFader: true }],
          automation: [{ param: 'pan', points: [{ at: 0, value: 0.5 }] }],
        }),
        trackOf('Lost', 'lost.wav', { mute: true, armed: true }, { length: RATE }),
      ],
      buses: [{ name: 'Room', soloSafe: true, invert: true }],
      vcas: [{ name: 'Band' }],
      markers: [{ name: 'Verse', at: 0, length: RATE }],
    },
    audio,
  );
  const desk = await serve(folder);
  const findings = [];
  const audit = auditor(page, findings);
  const auditDialog = (view) => audit(view, '[role=dialog]');
  const close = async () => {
    await page.keyboard.press('Escape');
    await expect(page.locator('[role=dialog], [role=menu]')).toHaveCount(0);
  };

  await runCommand(page, 'Undo history');
  await page.getByRole('listbox', { name: 'Clips' }).waitFor({ state: 'attached' });
  await audit('timeline, history and mixer');
  await button(page, 'Tone menu').click();
  await audit('menu', '[role=menu]');
  await close();

  await page.keyboard.press('e');
  await button(page, 'Probe after Blended distortion').click();
  await button(page, 'Listen').click();
  await audit('rack and probe', '[aria-label="Mixer and effects"]');
  await page.keyboard.press('x');

  for (const key of ['Shift+E', 'ControlOrMeta+k', 'F1', 'ControlOrMeta+g', 'ControlOrMeta+Alt+s']) {
    await page.keyboard.press(key);
    await auditDialog(key);
    await close();
  }
  await page.keyboard.press('ControlOrMeta+a');
  for (const command of ['Clip properties', 'Snapshots…', 'Relink missing files…', 'About Wavedesk']) {
    await runCommand(page, command);
    await button(page, 'Done').waitFor();
    await auditDialog(command);
    await close();
  }
  await page.keyboard.press('ControlOrMeta+,');
  for (const name of ['Audio', 'MIDI', 'Appearance']) {
    await page.getByRole('tab', { name }).click();
    await auditDialog(name);
  }
  await close();

  await runCommand(page, 'Import audio with options…');
  await choosePath(page, join(folder, 'audio'));
  await page.getByRole('option', { name: 'tone.wav' }).click();
  await auditDialog('file chooser');
  await button(page, 'Open').click();
  await dialog(page, 'Import a file').waitFor();
  await auditDialog('import');
  await close();

  await desk.request('edit', { edit: { type: 'removeStrips', strips: ['Lost'] } });
  await page.keyboard.press('ControlOrMeta+e');
  await auditDialog('export');
  await button(page.getByRole('dialog'), 'Export').click();
  await dialog(page, 'Export report').waitFor();
  await auditDialog('report');
  await close();

  await page.keyboard.press('ControlOrMeta+w');
  await panel(page).waitFor({ state: 'detached' });
  await audit('start screen');
  expect(findings).toEqual([]);
});

test('a track is balanced, given an effect, routed and exported with the keyboard alone', async ({
  page,
  serve,
}) => {
  const { folder } = makeProject({ tracks: [trackOf('Tone', 'tone.wav')] }, audio);
  await serve(folder);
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
  await keyboard.press('Enter');
  await expect(button(dialog(page, 'Export report'), 'Done')).toBeFocused();
  await keyboard.press('Enter');
  await expect(slider(page, 'Tone Gain: Gain')).toBeFocused();
  const [left] = soxRead(join(folder, 'by keys.wav')).channels;
  expect(toDb(amplitudeAt(left, 1000) / 0.25)).toBeCloseTo(-10, 2);
});
