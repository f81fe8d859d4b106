import { readFileSync } from 'node:fs';
import { convertWith, newPath, writeAll } from '../rig/audio-files.ts';
import { button, choosePath, menuItem, runCommand } from '../rig/controls.ts';
import { expect, test } from '../rig/served.ts';
import { maxDifference, sine } from '../rig/signals.ts';

const TO_AAC = 'ffmpeg -i IN -aac_pns 0 -b:a 256k OUT';
const tone = sine(331, 48_000, { amplitude: 0.5 });
const inner = (channel, start = 0) => channel.subarray(start + 4000, start + 44_000);

async function drop(page, path, name) {
  const dataTransfer = await page.evaluateHandle(
    ([bytes, name]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [[...readFileSync(path)], name],
  );
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
}

test('without FFmpeg, the window decodes a memo and a video in time, and says what it cannot', async ({
  page,
  serve,
}) => {
  const source = await writeAll('wav', [tone, tone]);
  const desk = await serve(undefined, { env: { WAVEDESK_FFMPEG: newPath() } });
  await desk.request('newSession', {});
  const clips = async () => (await desk.session()).tracks.flatMap((track) => track.clips);

  await runCommand(page, 'Import audio…');
  await choosePath(page, convertWith(TO_AAC, source, 'm4a'));
  await expect.poll(clips).toMatchObject([{ length: 48_000 }]);
  expect(maxDifference(inner((await desk.exportMix())[0]), inner(tone))).toBeLessThan(0.02);
  await desk.request('undo');

  const late = 'ffmpeg -f lavfi -i color=s=32x32:r=5:d=1 -itsoffset 0.25 -i IN -c:v mpeg4 -c:a flac OUT';
  await drop(page, convertWith(late, source, 'mkv'), 'Film.mkv');
  await expect.poll(clips).toMatchObject([{ file: 'audio/Film.wav', length: 60_000 }]);
  expect(maxDifference(inner((await desk.exportMix())[0], 12_000), inner(tone))).toBeLessThan(1e-6);

  await drop(page, convertWith('ffmpeg -i IN OUT', source, 'wv'), 'Packed.wv');
  await expect(page.getByText(/WavPack file, which needs FFmpeg/).first()).toBeVisible();
  await expect(desk.request('readUndecodable', { path: source, offset: 0, length: 4 })).rejects.toThrow(
    'not waiting',
  );
});

test('a dropped 5.1 film is heard folded down, until the master becomes 5.1', async ({ page, serve }) => {
  const silence = new Float32Array(48_000);
  const film = convertWith(
    TO_AAC,
    await writeAll('wav', [silence, silence, tone, silence, silence, silence]),
    'm4a',
  );
  const desk = await serve();
  await desk.request('newSession', {});
  await drop(page, film, 'Film.m4a');
  await expect.poll(desk.history).toEqual(['Import Film']);
  for (const side of await desk.exportMix())
    expect(
      maxDifference(
        inner(side),
        inner(tone).map((sample) => Math.SQRT1_2 * sample),
      ),
    ).toBeLessThan(0.02);

  await page.getByRole('button', { name: 'Master channels' }).click();
  await menuItem(page, '5.1').click();
  await expect(button(page, 'Master channels: 5.1')).toBeVisible();
  expect(maxDifference(inner((await desk.exportMix())[2]), inner(tone))).toBeLessThan(0.02);
});
