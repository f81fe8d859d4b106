import { button, dialog, pick, strip } from '../rig/controls.ts';
import { makeProject } from '../rig/projects.ts';
import { expect, test } from '../rig/served.ts';
import { startVirtualCard } from '../rig/virtual-card.ts';

test('a sound card that turns up is listed, measured, and offers all of its outputs', async ({
  page,
  serve,
}) => {
  const card = await startVirtualCard({ channelCount: 4 });
  try {
    await card.stop();
    const settings = { device: { output: 'dummy', blockFrames: 4096 } };
    const desk = await serve(makeProject({ tracks: [{ name: 'Tone' }] }).folder, { env: card.env, settings });
    await page.keyboard.press('ControlOrMeta+,');
    const output = dialog(page, 'Settings').getByLabel('Output');
    await expect(output).toContainText('No sound');
    await expect(output).not.toContainText('pulse');
    await card.start();
    await expect(output).toContainText('pulse');
    await output.selectOption(await output.getByRole('option', { name: 'pulse' }).getAttribute('value'));

    // A dropout on a busy machine spoils a measurement, and a person would try again too.
    await expect(async () => {
      await button(page, 'Measure…').click();
      await button(dialog(page, 'Measure the round trip'), 'Measure').click();
      const outcome = page
        .getByText('remembered for this device')
        .or(dialog(page, 'Settings').getByRole('alert'));
      expect(await outcome.innerText()).toContain('remembered');
    }).toPass();
    const [frames] = Object.values((await desk.state()).settings.device.calibrations);
    await expect(dialog(page, 'Settings')).toContainText(new RegExp(`${frames} frames [^,]*, measured`));
    await expect(dialog(page, 'Settings').getByLabel('Input')).not.toContainText('dummy');
    await dialog(page, 'Settings').getByLabel('Block size').selectOption({ index: 5 });
    await expect(page.getByText('remembered for this device')).toBeHidden();
    await button(page, 'Done').click();

    await strip(page, 'Tone').getByRole('button', { name: 'Tone output' }).click();
    await pick(page, 'Device outputs', 'Out 3–4');
    await expect
      .poll(async () => (await desk.state()).device)
      .toMatchObject({ state: 'running', outputChannels: 4 });
  } finally {
    await card.stop();
  }
});
