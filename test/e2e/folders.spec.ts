import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { button, choosePath, dialog, runCommand } from '../rig/controls.ts';
import { expect, test } from '../rig/served.ts';
import { sine } from '../rig/signals.ts';
import { scratchFolder, soxWrite } from '../rig/tools.ts';

const toneFile = () => soxWrite(join(scratchFolder(), 'tone.wav'), [sine(440, 4800)]);

test('Save As goes where it is told, and Unpack and snapshots replace nothing unasked', async ({
  page,
  serve,
}) => {
  const desk = await serve();
  const { home } = desk;
  await desk.request('runTask', { task: { type: 'import', files: [toneFile()] } });
  mkdirSync(join(home, 'Music'));
  const chooser = dialog(page, 'Save the session as');
  const saveAs = async (fields) => {
    if (!(await chooser.isVisible())) await runCommand(page, 'Save as…');
    await expect(chooser.getByLabel('Path')).not.toHaveValue('');
    for (const [label, text] of Object.entries(fields)) await chooser.getByLabel(label).fill(text);
    await button(chooser, 'Save').click();
  };
  const expectIn = (folder) =>
    expect.poll(async () => (await desk.state()).document?.folder).toBe(join(home, folder));

  await saveAs({ Path: '~/Music', Name: 'AC/DC' });
  await expect(chooser).toContainText('A name cannot contain “/”. Try “AC-DC”.');
  await saveAs({ Name: 'AC-DC' });
  await expectIn('Music/AC-DC');
  await saveAs({ Path: '~/Music/Second' });
  await expectIn('Music/Second');
  await saveAs({ Name: '~/Music/AC-DC' });
  await button(dialog(page, 'Replace the session?'), 'Replace').click();
  await expectIn('Music/AC-DC');

  await runCommand(page, 'Snapshots…');
  for (const isAgain of [false, true]) {
    await page.getByLabel('Name of the new snapshot').fill('Take 1/2?');
    await page.keyboard.press('Enter');
    if (isAgain) await button(dialog(page, 'Replace the snapshot?'), 'Replace').click();
    await expect(page.getByLabel('Name of the new snapshot')).toHaveValue('');
    await expect(button(page, 'Restore Take 1/2?')).toHaveCount(1);
  }
  await button(page, 'Done').click();

  await desk.request('packSession', { path: '~/Music/AC-DC.tar.bz2', overwrite: false });
  await runCommand(page, 'Unpack an archive…');
  await choosePath(page, '~/Music/AC-DC.tar.bz2');
  await expect(dialog(page, 'Unpack into').getByLabel('Path')).not.toHaveValue('');
  await button(dialog(page, 'Unpack into'), 'Save').click();
  await expectIn('Music/AC-DC 2');
  expect(readdirSync(join(home, 'Music')).sort()).toEqual([
    'AC-DC',
    'AC-DC (replaced)',
    'AC-DC 2',
    'AC-DC.tar.bz2',
    'Second',
  ]);

  await desk.request('unpackSession', {
    archive: '~/Music/AC-DC.tar.bz2',
    folder: '~/Music/Second',
    replace: true,
  });
  await expect(page).toHaveTitle(/^Second/);
  await expect(page.getByRole('log')).toContainText('Second (replaced)');
});

test('an untitled session leaves Recent only by being deleted, after a question', async ({ page, serve }) => {
  const desk = await serve();
  await desk.request('runTask', { task: { type: 'import', files: [toneFile()] } });
  const { folder } = (await desk.state()).document;
  await desk.request('closeSession');
  await button(page, 'Delete Untitled').click();
  await expect(dialog(page, 'Delete the session?')).toContainText('its only copy');
  await button(dialog(page, 'Delete the session?'), 'Delete').click();
  await expect(button(page, 'Delete Untitled')).toHaveCount(0);
  expect(existsSync(folder)).toBe(false);
});

test('the chooser searches, shows lengths and plays, and its file lands on the selected track', async ({
  page,
  serve,
}) => {
  const desk = await serve();
  await desk.request('runTask', { task: { type: 'import', files: [toneFile()] } });
  await desk.request('locate', { frame: 9600 });
  mkdirSync(join(desk.home, 'Drums'));
  for (const name of ['kick 1', 'kick 2', 'snare'])
    soxWrite(join(desk.home, `Drums/${name}.flac`), [sine(60, 720_000)], { format: ['-b', '16'] });
  await page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype;
    window.pieces = [];
    AudioBufferSourceNode.prototype.start = function (when) {
      window.pieces.push({ context: this.context, when, seconds: this.buffer.duration });
      start.call(this, when);
    };
  });
  const contextStates = () =>
    page.evaluate(() => [...new Set(window.pieces.map(({ context }) => context))].map(({ state }) => state));

  await page.getByText('tone', { exact: true }).first().click();
  await runCommand(page, 'Import audio…');
  const chooser = dialog(page, 'Import audio');
  await chooser.getByLabel('Search').fill('KICK');
  await expect(chooser.getByRole('option')).toHaveText([/kick 1.flac\s*48 kHz mono\s*0:15/, /kick 2/]);
  await chooser.getByRole('option').first().click();
  await page.keyboard.press('Space');
  await expect.poll(contextStates).toEqual(['running']);
  await page.keyboard.press('ArrowDown');
  await expect.poll(contextStates).toEqual(['closed', 'running']);
  await page.keyboard.press('Enter');
  await expect.poll(contextStates).toEqual(['closed', 'closed']);
  await expect
    .poll(async () =>
      (await desk.session()).tracks.map(({ clips }) => clips.map(({ name, start }) => [name, start])),
    )
    .toEqual([
      [
        ['tone', 0],
        ['kick 2', 9600],
      ],
    ]);
});
