import {
  addEffect,
  button,
  card,
  dialog,
  expectValue,
  panel,
  pick,
  runCommand,
  slider,
  typeValue,
} from '../rig/controls.ts';
import { inEveryFormat, installPlugins } from '../rig/plugins.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { expect, test } from '../rig/served.ts';
import { peak, sine } from '../rig/signals.ts';

test('plug-ins are found, inserted, edited in their own words, kept as presets, restarted and played', async ({
  page,
  serve,
}) => {
  const tone = sine(1000, 48_000, { amplitude: 0.25 });
  const tracks = [trackOf('Tone', 'tone.wav'), { name: 'Keys', instrument: { type: 'synth' } }];
  const { folder } = makeProject(
    { tracks, loop: { start: 0, end: 48_000, enabled: true } },
    { 'tone.wav': [tone, tone] },
  );
  const effectPresets = [{ name: 'Mine', effect: { type: 'synth' } }];
  const desk = await serve(folder, {
    env: installPlugins(...inEveryFormat('ZamTube')).env,
    settings: { effectPresets },
  });
  const head = (name) => page.getByRole('group', { name: `${name} header`, exact: true });
  const menuButton = (name) => panel(page).getByRole('button', { name: new RegExp(`^${name}:`) });
  const effects = async () => (await desk.session()).tracks[0].effects;

  await runCommand(page, 'Plug-ins…');
  await expect(dialog(page, 'Settings')).toContainText('11 CLAP, 1 VST3, 2 LV2', { timeout: 30_000 });
  await expect(dialog(page, 'Settings')).toContainText('crash-when-made (CLAP): It crashed (SIGSEGV).');
  await button(page, 'Done').click();

  await head('Tone').click({ position: { x: 4, y: 4 } });
  await button(panel(page), 'Effects').click();
  await addEffect(page, 'crash');
  const gain = slider(page, 'Tone crash: Gain <b>"é"</b>');
  await expectValue(gain, '100 pct');
  await typeValue(gain, '50 pct');
  await expectValue(gain, '50 pct');
  expect(peak((await desk.exportMix())[0])).toBeCloseTo(0.125, 4);

  await menuButton('crash preset').click();
  await pick(page, 'Save preset…');
  await dialog(page, 'Save preset').getByRole('textbox').fill('Half');
  await page.keyboard.press('Enter');
  await menuButton('crash preset').click();
  await pick(page, 'Default');
  await expectValue(gain, '100 pct');
  await menuButton('crash preset').click();
  await pick(page, 'Half');
  await expectValue(gain, '50 pct');

  await desk.request('play');
  await typeValue(slider(page, 'Tone crash: Amount'), '1');
  await expect(card(page, 'crash').getByRole('alert')).toHaveText(
    'The plug-in crash on "Tone" is bypassed, because it crashed (SIGSEGV).',
  );
  expect((await desk.state()).transport.state).toBe('playing');
  await desk.request('undo');
  await button(page, 'Restart crash').click();
  await expect(card(page, 'crash').getByRole('status')).toHaveText('Latency 10.7 ms');

  await runCommand(page, 'Add ZamTube (LV2)');
  await card(page, 'ZamTube')
    .getByRole('combobox', { name: 'Tone ZamTube: Tone Stack Model' })
    .selectOption({ label: 'JTM 45' });
  await expect.poll(async () => (await effects())[1].params).toMatchObject({ tonestack: 6, bass: 5 });

  await head('Keys').click({ position: { x: 4, y: 4 } });
  await menuButton('Instrument').click();
  await pick(page, 'Plug-in', 'notes (CLAP)');
  await expect(card(page, 'notes').getByRole('status')).toHaveText('Latency 2.7 ms');
  expect((await desk.history()).at(-1)).toBe('Play Keys on notes');
});
