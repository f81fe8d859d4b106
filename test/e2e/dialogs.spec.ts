import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  button,
  choosePath,
  dialog,
  expectValue,
  pick,
  runCommand,
  slider,
  strip,
  typeValue,
} from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { ffmpegLoudness, ffprobe, makeProject, trackOf } from '../rig/projects.ts';
import { amplitudeAt, sine, toDb } from '../rig/signals.ts';
import { scratchFolder, soxWrite } from '../rig/tools.ts';

const RATE = 48000;
const tone = (hertz) => sine(hertz, RATE, { amplitude: 0.25 });
const oneTone = (settings, clip, rest) =>
  makeProject(
    { tracks: [trackOf('Tone', 'tone.wav', settings, clip)], ...rest },
    { 'tone.wav': [tone(1000), tone(1000)] },
  ).folder;

async function openExport(page, folder) {
  await page.keyboard.press('ControlOrMeta+e');
  const form = dialog(page, /^Export (?!report)/);
  await form.getByLabel('Name').fill('mix');
  await form.getByLabel('Folder').fill(folder);
  return form;
}

test('an export reports clipping, asks before it replaces, and meets a loudness target', async ({
  page,
  open,
}) => {
  await open(oneTone({ gainDb: 15 }));
  const folder = join(scratchFolder(), 'new folder');
  const report = dialog(page, 'Export report');
  await button(await openExport(page, folder), 'Export').click();
  await expect(report).toContainText(/Sample peak\s*\+3\.0/);
  await expect(report.getByRole('alert')).toContainText('passes full scale at 0:00.0');
  await button(report, 'Done').click();

  const form = await openExport(page, folder);
  await form.getByLabel('Encoding').selectOption('16-bit');
  await button(form, 'Another format').click();
  await form.getByLabel('Sample rate').selectOption('44.1 kHz');
  await form.getByLabel('Set the loudness to').check();
  await form.getByLabel('Loudness target').fill('-18');
  // Enter, straight from a tag that is still being typed.
  await form.getByLabel('Title').fill('Étude');
  await page.keyboard.press('Enter');
  await button(dialog(page, 'Replace the file?'), 'Replace').click();
  await expect(report).toContainText(/Loudness\s*−18\.0/);
  await expect(report).toContainText('mix.wav, mix.flac');
  for (const [name, codec] of [
    ['mix.wav', 'pcm_s16le'],
    ['mix.flac', 'flac'],
  ]) {
    const { streams, format } = ffprobe(join(folder, name));
    expect(streams[0]).toMatchObject({ codec_name: codec, sample_rate: '44100' });
    expect(Object.values(format.tags)).toContain('Étude');
    expect(Math.abs(ffmpegLoudness(join(folder, name)).integratedLufs + 18)).toBeLessThan(0.1);
  }
});

test('a cancelled export leaves the file that was there, and a failed one says why', async ({
  page,
  open,
}) => {
  const hour = { length: 3600 * RATE, loop: { start: 0, end: RATE } };
  await open(oneTone({ effects: [{ type: 'distortion', params: { oversampling: 16 } }] }, hour));
  const folder = scratchFolder();
  writeFileSync(join(folder, 'mix.wav'), 'the last export');
  const form = await openExport(page, folder);
  await button(form, 'Export').click();
  await button(dialog(page, 'Replace the file?'), 'Replace').click();
  await expect.poll(() => form.getByRole('progressbar').evaluate(({ value }) => value)).toBeGreaterThan(0);
  await button(form, 'Cancel the export').click();
  await expect(button(form, 'Export')).toBeEnabled();
  expect(readdirSync(folder)).toEqual(['mix.wav']);
  expect(readFileSync(join(folder, 'mix.wav'), 'utf8')).toBe('the last export');

  await form.getByLabel('Folder').fill(join(folder, 'mix.wav'));
  await button(form, 'Export').click();
  await expect(form.getByRole('alert')).toContainText(join(folder, 'mix.wav'));
});

test('sounds are generated, imported channel by channel, and brought back by a snapshot', async ({
  page,
  open,
}) => {
  const desk = await open(makeProject({}).folder);
  await page.keyboard.press('ControlOrMeta+g');
  await typeValue(slider(page, 'Frequency'), '3k');
  await typeValue(slider(page, 'Duration'), '1');
  // That could be a second or a millisecond, and nothing is made until the question has an answer.
  await dialog(page, 'Generate').getByRole('heading').first().click();
  await button(dialog(page, 'Generate'), 'Generate').click();
  await button(page.locator('[popover]'), '1 s').click();
  await button(dialog(page, 'Generate'), 'Generate').click();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  const [generated] = await desk.exportMix();
  expect(generated).toHaveLength(RATE);
  expect(toDb(amplitudeAt(generated, 3000))).toBeCloseTo(-12 - 3.01, 1);

  await runCommand(page, 'Snapshots…');
  await page.getByLabel('Name of the new snapshot').fill('Only the tone');
  await page.keyboard.press('Enter');
  await expect(button(page, 'Restore Only the tone')).toBeVisible();
  await button(page, 'Done').click();

  await runCommand(page, 'Import audio with options…');
  await choosePath(page, soxWrite(join(scratchFolder(), 'trio.wav'), [200, 300, 500].map(tone)));
  await page.getByLabel('Give each channel its own track').check();
  await button(page, 'Import').click();
  const channels = async () => (await desk.session()).tracks.map(({ clips }) => clips[0].channel);
  await expect.poll(channels).toEqual([null, 0, 1, 2]);

  await runCommand(page, 'Snapshots…');
  await button(page, 'Restore Only the tone').click();
  await expect.poll(channels).toEqual([null]);
});

test('a missing file is relinked, and the session then travels in an archive', async ({ page, open }) => {
  const folder = oneTone();
  const elsewhere = join(scratchFolder(), 'moved.wav');
  renameSync(join(folder, 'audio/tone.wav'), elsewhere);
  const desk = await open(folder);
  await runCommand(page, 'Relink missing files…');
  await button(page, 'Find tone.wav').click();
  await choosePath(page, elsewhere);
  await expect(dialog(page, 'Relink')).toContainText('are in place');
  await button(page, 'Done').click();

  const archive = join(desk.home, 'song.tar.bz2');
  const saveAs = async (title, path) => {
    await dialog(page, title).getByLabel('Name').fill(path);
    await button(dialog(page, title), 'Save').click();
  };
  await runCommand(page, 'Pack into an archive…');
  await saveAs('Pack the session', archive);
  await expect(page.getByRole('log')).toContainText('Packed into');
  expect(execFileSync('tar', ['-tjf', archive], { encoding: 'utf8' })).toMatch(/audio\/moved\.wav/);

  await runCommand(page, 'Unpack an archive…');
  await choosePath(page, archive);
  await saveAs('Unpack into', join(desk.home, 'Arrived'));
  await expect(page).toHaveTitle(/^Arrived/);
  expect(amplitudeAt((await desk.exportMix())[0], 1000)).toBeCloseTo(0.25, 4);
});

test('a file that is cut off says so, and bare samples are imported as they are described', async ({
  page,
  open,
}) => {
  const folder = oneTone({ mute: true });
  truncateSync(join(folder, 'audio/tone.wav'), 100_000);
  const desk = await open(folder);
  const warning = page.getByRole('status').filter({ hasText: 'audio/tone.wav' });
  await expect(warning).toContainText('cut off');
  await button(warning, 'Dismiss the warning').click();
  await expect(warning).toHaveCount(0);
  await runCommand(page, 'Warnings about audio files…');
  await expect(dialog(page, 'Warnings')).toContainText(/audio\/tone\.wav.*cut off/s);
  await button(page, 'Done').click();

  const path = join(desk.home, 'dump.bin');
  const samples = Buffer.from(Int16Array.from(tone(600), (sample) => sample * 2 ** 15).buffer).swap16();
  writeFileSync(path, Buffer.concat([Buffer.from('odd'), samples]));
  await runCommand(page, 'Import audio with options…');
  await page.getByLabel('Show all files').check();
  await page.getByRole('option', { name: 'dump.bin' }).dblclick();
  await page.getByLabel('Raw:').check();
  await page.getByLabel('Encoding').selectOption('16-bit, big-endian');
  for (const [label, value] of Object.entries({ 'Sample rate': RATE / 2, Interleaved: 1, Skip: 3 }))
    await page.getByLabel(label).fill(String(value));
  await page.keyboard.press('Enter');
  await strip(page, 'dump').waitFor();
  const [left] = await desk.exportMix();
  expect(left).toHaveLength(2 * RATE);
  expect(amplitudeAt(left, 300)).toBeCloseTo(0.25 * Math.SQRT1_2, 3);
});

test('a controller on a raw MIDI port is learnt, moves its control, and is forgotten', async ({
  page,
  open,
}) => {
  const desk = await open(oneTone());
  const port = join(desk.home, 'port');
  execFileSync('mkfifo', [port]);
  const openMidiSettings = async () => {
    await page.keyboard.press('ControlOrMeta+,');
    await page.getByRole('tab', { name: 'MIDI' }).click();
  };
  await openMidiSettings();
  await button(page, 'Raw port for the input').click();
  await page.getByRole('textbox', { name: 'Path' }).fill(port);
  await button(page, 'Use').click();
  await expect(page.getByLabel('MIDI input').locator(':checked')).toHaveText(port);
  await button(page, 'Done').click();

  const pan = slider(strip(page, 'Tone'), 'Tone Pan');
  await pan.click({ button: 'right' });
  await pick(page, 'MIDI learn');
  await expect(page.getByRole('log')).toContainText('Move a MIDI controller');
  writeFileSync(port, Uint8Array.of(0xb2, 21, 64, 21, 127));
  await expectValue(pan, 'R 100');

  await openMidiSettings();
  await expect(dialog(page, 'Settings')).toContainText('Controller 21 on channel 3');
  await button(page, 'Forget Tone: Pan').click();
  await expect.poll(async () => (await desk.session()).midi).toEqual([]);
});

test('markup in names, markers and tags stays text', async ({ page, open }) => {
  const markup = '<img src=x onerror=alert(1)><b>"&amp;';
  const markers = [{ name: `../${markup}`, at: 0, length: RATE / 2 }];
  await open(
    oneTone(
      { name: markup, effects: [{ type: 'gain' }] },
      { name: markup },
      { markers, tags: { title: markup } },
    ),
  );
  const expectNoMarkup = () => expect(page.locator('img[src=x], b')).toHaveCount(0);
  await button(strip(page, markup), markup).hover();
  await expect(page.locator('.tooltip')).toHaveText(markup);
  await expectNoMarkup();
  await page.keyboard.press('e');
  await page.keyboard.press('Shift+E');
  await expect(page.getByRole('dialog').getByRole('heading')).toHaveText(`Add an effect to ${markup}`);
  await expectNoMarkup();
  await page.keyboard.press('Escape');

  const parent = scratchFolder();
  const form = await openExport(page, join(parent, 'out'));
  await expect(form.getByLabel('Title')).toHaveValue(markup);
  await form.getByLabel('Time').selectOption('Each region (1)');
  await form.getByLabel('Write').selectOption('The mix and the stems');
  await button(form, 'Export').click();
  await expect(dialog(page, 'Export report')).toContainText('img src=x');
  await expectNoMarkup();
  expect(readdirSync(parent)).toEqual(['out']);
  const files = readdirSync(join(parent, 'out'), { recursive: true }).filter((name) => name.endsWith('.wav'));
  expect(files).toHaveLength(2);
  for (const name of files) expect(ffprobe(join(parent, 'out', name)).format.tags.title).toContain(markup);
});
