// Making room in the mixer and the rack, and around dialogs.
import {
  button,
  card,
  dialog,
  dragBy,
  panel,
  runCommand,
  slider,
  strip,
  typeValue,
} from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { makeProject } from '../rig/projects.ts';

test('24 narrow strips fit, and an effect is found by name, collapsed and popped out', async ({
  page,
  open,
}) => {
  await page.setViewportSize({ width: 1600, height: 900 });
  const tracks = Array.from({ length: 24 }, (_, index) => ({
    name: `T${index + 1}`,
    vca: index === 1 ? 'Band' : null,
  }));
  const desk = await open(makeProject({ tracks, vcas: [{ name: 'Band', mute: true }] }).folder);

  await button(panel(page), 'Narrow strips').click();
  for (const name of ['T1', 'T24']) await expect(strip(page, name)).toBeInViewport({ ratio: 0.99 });
  expect(await strip(page, 'T1').evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
  await expect(panel(page).locator('.silenced')).toHaveAccessibleName('T2 strip');
  await button(panel(page), 'Narrow strips').click();

  await runCommand(page, 'Tempo');
  await page.getByRole('dialog').getByRole('textbox').fill('96,5');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await runCommand(page, 'Compressor');
  await expect.poll(desk.history).toEqual([expect.stringContaining('tempo'), 'Add Compressor to T1']);

  await button(panel(page), 'Effects').click();
  await button(page, 'Collapse Compressor').click();
  expect((await card(page, 'Compressor').boundingBox()).width).toBeLessThan(40);
  await button(page, 'Expand Compressor').click();
  await button(page, 'Pop out Compressor').click();
  const editor = page.getByRole('region', { name: 'Compressor on T1' });
  const { x } = await editor.boundingBox();
  await dragBy(editor.getByText('T1', { exact: true }), { right: 100 });
  expect((await editor.boundingBox()).x).toBe(x + 100);

  await button(panel(page), 'Mixer').click();
  await button(strip(page, 'T3'), 'T3').click();
  await typeValue(slider(editor, 'T1 Compressor: Ratio'), '8');
  await expect.poll(async () => (await desk.session()).tracks[0].effects[0].params.ratio).toBe(8);
  await button(editor, 'Close Compressor on T1').click();
  await expect(editor).toHaveCount(0);
});

test('a notice keeps clear of a dialog', async ({ page, open }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await open(makeProject({ tracks: [{ name: 'Voice' }] }).folder);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['La la la'], 'Lyrics.txt'));
    return transfer;
  });
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  const notices = page.getByRole('log', { name: 'Notices' });
  await expect(notices).toContainText('Lyrics');
  for (const name of ['Settings', 'Export']) {
    await runCommand(page, `${name}…`);
    const { x: dialogLeft } = await dialog(page, name).boundingBox();
    const { x, width } = await notices.boundingBox();
    expect(x + width).toBeLessThan(dialogLeft);
    await page.keyboard.press('Escape');
  }
});
