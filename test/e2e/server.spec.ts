import { join } from 'node:path';
import { spawn } from 'node:child_process';
import { makeProject } from '../rig/projects.ts';
import { expect, test } from '../rig/served.ts';
import { amplitudeAt, sine, sounding } from '../rig/signals.ts';
import { claimUnit } from '../rig/sndio.ts';
import { scratchFolder, soxWrite } from '../rig/tools.ts';

test('another program is chosen as an input, seen in the panel, turned down, recorded and exported', async ({
  page,
  serve,
}) => {
  const { unit, release } = await claimUnit();
  const home = scratchFolder();
  const tone = soxWrite(join(home, 'tone.wav'), [sine(1000, 60 * 48_000)], { format: ['-b', '16'] });
  const desk = await serve(
    makeProject({ tracks: [{ name: 'Video call', armed: true }], buses: [{ name: 'Voices' }] }).folder,
  );
  await page.getByRole('button', { name: 'In 1+2, for Video call' }).click();
  await page.getByRole('menuitem', { name: 'Another program…' }).click();
  await page.getByRole('button', { name: 'Use' }).click();

  const panel = page.getByRole('region', { name: 'Other programs' });
  await panel.getByLabel('Unit of the audio server').selectOption({ label: `Unit ${unit}` });
  await panel.getByLabel('Buffer of the audio server').selectOption({ label: '320 ms buffer' });
  await expect.poll(async () => (await desk.state()).settings.server).toMatchObject({ unit, bufferMs: 320 });
  await panel.getByLabel('Let other programs connect').click();
  const name = await panel.getByText(/video-call$/).textContent();
  const player = spawn('aucat', ['-f', name, '-i', tone], {
    env: { ...process.env, HOME: home },
    stdio: 'ignore',
  });
  try {
    const level = panel.getByRole('meter', { name: 'Level of aucat0' });
    await expect(level).toHaveAttribute('aria-valuenow', '-6');
    await panel.getByRole('slider', { name: 'Volume of aucat0' }).focus();
    await page.keyboard.type('109\n');
    await expect(level).toHaveAttribute('aria-valuenow', '-12');
    await desk.request('record');
    await page.waitForTimeout(1000);
    await desk.request('stop');
    const [left] = sounding(await desk.exportMix());
    expect(amplitudeAt(left.subarray(2400, 7200), 1000)).toBeCloseTo(0.25, 3);
    await panel.getByLabel('Let other programs connect').click();
    await expect(level).toBeHidden();
  } finally {
    player.kill('SIGKILL');
    release();
  }
});
