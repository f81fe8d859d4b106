import { button, runCommand } from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { maxDifference, sine } from '../rig/signals.ts';

const RATE = 48000;

test('changes since a snapshot are listed and lit, heard by one key, and taken back alone', async ({
  page,
  open,
}) => {
  const tone = sine(440, 4 * RATE, { amplitude: 0.25 });
  const json = { tracks: [trackOf('Vocals', 'tone.wav'), trackOf('Bass', 'tone.wav')] };
  const desk = await open(makeProject(json, { 'tone.wav': [tone, tone] }).folder, 'Mixer');
  await desk.request('saveSnapshot', { name: 'Monday' });
  const cutBass = { type: 'removeRange', tracks: ['Bass'], start: 3 * RATE, end: 3.5 * RATE };
  await desk.request('edit', { edit: cutBass });
  const [withCut] = await desk.exportMix();
  const points = [
    [1, 0],
    [1, 1.5],
    [2, 1.5],
    [2, 0],
  ].map(([seconds, value]) => ({ at: seconds * RATE, value }));
  await desk.request('edit', { edit: { type: 'setAutomation', strip: 'Vocals', param: 'gainDb', points } });

  await runCommand(page, 'Snapshots');
  await button(page, 'Compare with Monday').click();
  const changes = page.getByRole('list', { name: 'Changes' }).getByRole('listitem');
  await expect(changes).toHaveText([
    'Vocals: +1.5 dB from 0:01 to 0:02',
    'Bass: “tone” cut from 0:03 to 0:03.5',
  ]);
  await runCommand(page, 'Zoom to the whole song');
  await expect(page.locator('[data-lit=changed]')).toHaveCount(2, { timeout: 30_000 });
  await page.keyboard.press('c');
  await expect(button(page, 'Before')).toHaveAttribute('aria-pressed', 'true');

  await button(page, 'Take back Vocals: +1.5 dB from 0:01 to 0:02').click();
  await expect(changes).toHaveCount(1);
  await expect(page.locator('[data-lit=changed]')).toHaveCount(1, { timeout: 30_000 });
  expect(maxDifference((await desk.exportMix())[0], withCut)).toBe(0);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(changes).toHaveCount(2);

  await button(page, 'Stop comparing').click();
  await expect(changes).toHaveCount(0);
  expect((await desk.state()).monitor.reference).toBe(false);
});
