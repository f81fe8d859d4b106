import { button, runCommand } from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { sine } from '../rig/signals.ts';

const RATE = 48000;
const CHECKED = { timeout: 60_000 };

test('a rule follows the edits, marks and plays its failure, and is shown before an export', async ({
  page,
  open,
}) => {
  // The checks run at the lowest priority, and wait for whatever else the machine is doing.
  test.slow();
  const tone = sine(440, 4 * RATE, { amplitude: 0.25 });
  const json = { tracks: [trackOf('Vocals', 'tone.wav')] };
  const desk = await open(makeProject(json, { 'tone.wav': [tone, tone] }).folder, 'Mixer');
  await runCommand(page, 'Checks (delivery rules)');
  const panel = page.getByRole('region', { name: 'Checks' });
  await button(page, 'Add a rule').click();
  await page.getByRole('menuitem', { name: 'No clicks at edits' }).click();
  await expect(panel.getByRole('status')).toHaveText('All checks pass', CHECKED);

  const cut = { type: 'removeRange', tracks: ['Vocals'], start: 2 * RATE + 27, end: 4 * RATE };
  await desk.request('edit', { edit: cut });
  const marks = page.locator('[data-lit=failure]');
  await expect(marks).toHaveCount(1, CHECKED);
  await marks.getByRole('button', { name: /An edit on “Vocals” clicks/ }).click();
  await expect.poll(async () => (await desk.state()).transport.frame).toBeGreaterThanOrEqual(RATE);

  await runCommand(page, 'Export');
  const dialog = page.getByRole('dialog');
  const listed = dialog.getByRole('list', { name: 'Failures' }).getByRole('listitem');
  await expect(listed).toHaveText([/clicks/]);
  await dialog.getByLabel('Preset', { exact: true }).selectOption({ label: 'Podcast' });
  await expect(listed).toHaveText([/clicks/, /“title” is empty/], CHECKED);
  await button(page, 'Keep the rules of Podcast, and show').click();
  await expect(panel.getByRole('group', { name: 'Tags' })).toContainText('“title” is empty');

  await desk.request('undo', {});
  await desk.request('undo', {});
  await expect(panel.getByRole('status')).toHaveText('All checks pass', CHECKED);
  await expect(marks).toHaveCount(0);
});
