import { join } from 'node:path';
import { stretchStudio } from '../../engine/dsp/stretch/index.ts';
import { babble, drumBeat } from '../rig/performances.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { expect, test } from '../rig/served.ts';
import { maxDifference } from '../rig/signals.ts';
import { ffmpegRead } from '../rig/tools.ts';
import { RATE, ROOMY, clipsOn, songOf, step, timelineOf } from './arrange-timeline.ts';

const { samples: beat, hits } = drumBeat(96, 5);

async function answer(page, label, text) {
  await page.getByRole('dialog').getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

test('a stored stretch is switched to studio, transposed, and exported as it is shown', async ({
  page,
  serve,
}) => {
  const { folder } = makeProject(
    { tracks: [trackOf('Loop', 'a.wav', {}, { stretch: 1.25 })] },
    { 'a.wav': [beat, beat] },
  );
  const desk = await serve(folder, { settings: ROOMY });
  const timeline = timelineOf(page);
  const offer = page.getByRole('button', { name: 'Switch to studio' });
  await step(desk, 'Change stretch mode of clip', () => offer.click());
  await expect(offer).toBeHidden();
  await timeline.measure();
  await timeline.click(await timeline.at('Loop', 1));
  await timeline.command('Transpose…');
  await step(desk, 'Transpose clip', () => answer(page, 'Pitch', '-3'));
  await expect(timeline.clips).toHaveAccessibleName(/stretched ×1.25 · [-−]3/);
  const [expected] = stretchStudio(ffmpegRead(join(folder, 'audio/a.wav'), 2), 1.25, {
    sampleRate: RATE,
    semitones: -3,
  });
  expect(maxDifference((await desk.exportMix())[0], expected)).toBeLessThan(1e-6);

  await page.keyboard.press('ControlOrMeta+Z');
  await page.keyboard.press('ControlOrMeta+Z');
  await page.getByRole('button', { name: 'Keep the sound' }).click();
  await expect(offer).toBeHidden();
  await expect.poll(async () => (await desk.state()).settings.view.grainsKeptIn).toBeTruthy();
  expect(await desk.history()).toEqual([]);
});

test('a loop gives its tempo, is stepped through, fitted to bars and split at its hits', async ({
  page,
  serve,
}) => {
  const desk = await serve(songOf({ Loop: [beat] }), { settings: ROOMY });
  const timeline = timelineOf(page);
  await timeline.measure();
  await timeline.click(await timeline.at('Loop', 1));
  await step(desk, 'Set tempo from clip', () => timeline.command('Detect the tempo'));
  expect((await desk.session()).tempo.bpm).toBeCloseTo(96, 0);

  await page.keyboard.press('Home');
  for (const [key, hit] of [
    ['Q', 1],
    ['Q', 2],
    ['Shift+Q', 1],
  ]) {
    await page.keyboard.press(key);
    await expect.poll(async () => Math.abs((await timeline.playheadFrame()) - hits[hit])).toBeLessThan(150);
  }

  // The page's own clock is stepped, so that a busy machine cannot change the taps.
  await step(desk, 'Change tempo', () =>
    page.getByRole('button', { name: 'Tap the tempo' }).evaluate((button) => {
      for (const atMs of [0, 500, 1000, 1500]) {
        performance.now = () => atMs;
        button.click();
      }
      delete performance.now;
    }),
  );
  await timeline.command('Fit to bars');
  await step(desk, 'Fit to 2 bars', () => answer(page, 'Bars', '2'));
  expect(await clipsOn(desk, 'Loop')).toEqual([[0, 4, 0]]);
  await timeline.command('Split at transients');
  await step(desk, 'Split at transients', () => answer(page, 'Sensitivity', '50'));
  const starts = (await clipsOn(desk, 'Loop')).map(([start]) => start.toFixed(2));
  expect(starts).toEqual(hits.map((_, eighth) => (eighth / 4).toFixed(2)));
});

test('recordings are aligned to the top one, and one that does not match is named', async ({
  page,
  serve,
}) => {
  const talk = babble(6);
  const desk = await serve(songOf({ Host: [talk], Guest: [talk.slice(1.5 * RATE)], Jingle: [beat] }), {
    settings: ROOMY,
  });
  const timeline = timelineOf(page);
  await expect(timeline.clips).toHaveCount(3);
  await timeline.measure();
  for (const name of ['Guest', 'Host', 'Jingle']) await timeline.click(await timeline.at(name, 1), ['Shift']);
  await step(desk, 'Align by sound', () => timeline.command('Align by sound'));
  expect(await clipsOn(desk, 'Guest')).toEqual([[1.5, 4.5, 0]]);
  await expect(page.getByText('"Jingle" does not match "Host"').first()).toBeVisible();
});
