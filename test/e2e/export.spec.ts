import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { button, dialog } from '../rig/controls.ts';
import { runCommand } from '../rig/live.ts';
import { expect, test } from '../rig/one-window.ts';
import { ffmpegLoudness, ffprobe, listing, makeProject, trackOf } from '../rig/projects.ts';
import { sine } from '../rig/signals.ts';

/** A quiet tone with loud bursts, which gain alone cannot bring to -14 LUFS. */
function song(json = {}) {
  const spiky = sine(500, 96_000, { amplitude: 0.05 }).map(
    (sample, frame) => sample + (frame % 48_000 < 200 ? 0.4 * Math.sin(frame / 3) : 0),
  );
  const tracks = [trackOf('Kick', 'a.wav', { output: 'Drums' }), trackOf('Voice', 'a.wav')];
  return makeProject({ tracks, buses: [{ name: 'Drums' }], ...json }, { 'a.wav': [spiky, spiky] }).folder;
}

async function openExport(page) {
  await page.keyboard.press('ControlOrMeta+e');
  return dialog(page, /^Export (?!report)/);
}

test('chosen stems become a job, which the command line runs to the same files', async ({ page, open }) => {
  const folder = song();
  const desk = await open(folder);
  const form = await openExport(page);
  await form.getByLabel('Name').fill('AC/DC.wav');
  await form.getByLabel('Folder').fill(join(folder, 'out'));
  await form.getByLabel('Write').selectOption('Stems');
  await form.getByLabel('Stems').selectOption('Chosen tracks and buses');
  await form.getByLabel('Kick').check();
  await form.getByLabel('Voice').uncheck();
  await form.getByLabel('Channels').selectOption('Mono');
  await form.getByLabel('Pattern').fill('{number}');
  await expect(form.getByRole('status')).toContainText('no field {number}');
  await form.getByLabel('Pattern').fill('{n}');
  await form.getByLabel('Add a field').selectOption({ index: 2 });
  await expect(form).toContainText(/Writes AC_DC stems.01 Kick.wav, AC_DC stems.02 Drums.wav/);
  await button(form, 'Save job…').click();
  await dialog(page, 'Save export job').getByLabel('Name').fill('Drums');
  await page.keyboard.press('Enter');
  await expect
    .poll(async () => (await desk.session()).exports)
    .toMatchObject([{ name: 'Drums', folder: 'out' }]);
  await desk.request('saveSession');
  expect(await runCommand(['render', folder, '--job', 'Drums'])).toMatchObject({ status: 0 });
  const stems = join(folder, 'out', 'AC_DC stems');
  expect(listing(stems)).toEqual(['01 Kick.wav', '02 Drums.wav']);
  expect(ffprobe(join(stems, '01 Kick.wav')).streams[0].channels).toBe(1);

  await page.keyboard.press('Escape');
  const other = song();
  await open(other);
  await expect((await openExport(page)).getByLabel('Folder')).toHaveValue(other);
  await page.keyboard.press('Escape');
  await open(folder);
  await page.reload();
  await button(page, 'Export').click();
  await expect(form.getByLabel('Pattern')).toHaveValue('{n} {track}');
  await expect(form.getByLabel('Job', { exact: true }).locator(':checked')).toHaveText('Drums');
});

test('a loudness without its minus is refused, and one that is missed is redone with the limiter', async ({
  page,
  open,
}) => {
  const folder = song();
  await open(folder);
  const form = await openExport(page);
  await form.getByLabel('Name').fill('mix');
  await form.getByLabel('Set the loudness to').check();
  await form.getByLabel('Loudness target').fill('13');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Did you mean −13 LUFS?')).toBeVisible();
  expect(listing(folder)).not.toContain('mix.wav');
  await form.getByLabel('Loudness target').fill('-13,5');
  await page.keyboard.press('Enter');
  const report = dialog(page, 'Export report');
  await expect(report).toContainText('cannot reach the loudness target of -13.5 LUFS');
  await button(report, 'Redo with the limiter').click();
  await expect(report).toContainText('was limited by');
  expect(Math.abs(ffmpegLoudness(join(folder, 'mix.wav')).integratedLufs + 13.5)).toBeLessThan(0.15);
});

test('the report names a stem that clipped under a mix that did not', async ({ page, open }) => {
  await open(
    song({
      tracks: [
        trackOf('Up', 'a.wav', { gainDb: 12 }),
        trackOf('Down', 'a.wav', { gainDb: 11, invert: true }),
      ],
    }),
  );
  const form = await openExport(page);
  await form.getByLabel('Write').selectOption('The mix and the stems');
  await button(form, 'Export').click();
  await expect(dialog(page, 'Export report').getByRole('alert')).toContainText(/Samples clipped in .*Up.wav/);
});

test('AAC has its bit rates, and the mix goes into a video', async ({ page, open }) => {
  const folder = song();
  const video = join(folder, 'film.mov');
  execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', 'testsrc=d=2:s=64x48', '-c:v', 'mpeg4', video]);
  await open(folder);
  const form = await openExport(page);
  const exportAndProbe = async (name) => {
    await button(form, 'Export').click();
    await button(dialog(page, 'Export report'), 'Done').click();
    return ffprobe(join(folder, name)).streams;
  };
  await form.getByLabel('Name').fill('mix');
  await form.getByRole('combobox', { name: 'Format' }).selectOption('AAC (M4A)');
  await form.getByLabel('Bit rate').selectOption('64 kbit/s');
  expect(Number((await exportAndProbe('mix.m4a'))[0].bit_rate)).toBeLessThan(75_000);
  await openExport(page);
  await form.getByLabel('Write').selectOption('The mix, as the sound of a video');
  await form.getByLabel('Video').fill(video);
  expect(await exportAndProbe('mix.mov')).toMatchObject([
    { codec_name: 'mpeg4' },
    { codec_name: 'pcm_s24le' },
  ]);
});

test('Export stays on a narrow screen', async ({ page, open }) => {
  await open(song());
  for (const width of [1090, 950, 900, 720]) {
    await page.setViewportSize({ width, height: 600 });
    await expect(button(page, 'Export')).toBeInViewport({ ratio: 1 });
  }
  await expect(button(await openExport(page), 'Export')).toBeInViewport({ ratio: 1 });
});
