import { button, dialog, runCommand } from '../rig/controls.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { expect, test } from '../rig/served.ts';
import { noise, sine } from '../rig/signals.ts';
import { RATE, ROOMY, clipsOn, songOf, stem, step, timelineOf } from './arrange-timeline.ts';

const steepestStep = (samples) =>
  samples.reduce(
    (steepest, sample, frame) => Math.max(steepest, Math.abs(sample - (samples[frame - 1] ?? 0))),
    0,
  );

test('a cut does not click, its join is crossfaded by a key, and quick duplicates follow one another', async ({
  page,
  serve,
}) => {
  // It peaks at 1 s, and is at its lowest at 3 s.
  const tone = sine(100.25, 4 * RATE);
  const desk = await serve(songOf({ A: [tone, tone] }), { settings: ROOMY });
  const timeline = timelineOf(page);
  await expect(timeline.clips).toHaveCount(1);
  await timeline.measure();

  await timeline.drag(await timeline.beside('Markers', 1), await timeline.beside('Markers', 3));
  await step(desk, 'Ripple delete range', () => page.keyboard.press('Shift+Delete'));
  expect(steepestStep((await desk.exportMix())[0])).toBeLessThan(0.011);
  await timeline.click(await timeline.at('A', 0.5));
  await step(desk, 'Crossfade', () => page.keyboard.press('Shift+X'));
  expect(await clipsOn(desk, 'A')).toEqual([
    [0, 1.01, 0],
    [0.99, 1.01, 2.99],
  ]);

  await timeline.drag(await timeline.beside('Markers', 1.5), await timeline.beside('Markers', 2));
  // All three come before the host can answer the first.
  await page.evaluate(() => {
    const press = { key: 'd', code: 'KeyD', ctrlKey: true, bubbles: true };
    for (let count = 0; count < 3; count++) document.body.dispatchEvent(new KeyboardEvent('keydown', press));
  });
  await expect
    .poll(async () => (await clipsOn(desk, 'A')).slice(2).map(([start]) => start))
    .toEqual([2, 2.5, 3]);
  await page.keyboard.press('H');
  await expect(page.getByRole('option', { name: 'Crossfade · A' })).toBeVisible();
});

test('pauses are stripped and shortened, and the timeline shows it beforehand', async ({ page, serve }) => {
  const speaking = (from, to) => [
    noise(8 * RATE, { amplitude: 0.3 }).map(
      (sample, frame) => sample * (frame >= from * RATE && frame < to * RATE ? 1 : 0.001),
    ),
  ];
  const folder = songOf(
    { Host: speaking(0, 2), Guest: speaking(5, 8) },
    { markers: [{ name: 'Answer', at: 5 * RATE }] },
  );
  const desk = await serve(folder, { settings: ROOMY });
  const timeline = timelineOf(page);
  await expect(timeline.clips).toHaveCount(2);
  const near = (...times) => times.map((time) => expect.closeTo(time, 1.6));

  await page.keyboard.press('ControlOrMeta+A');
  await timeline.command('Strip silence');
  await expect.poll(() => clipsOn(desk, 'Guest')).toEqual([near(4.95, 3.05, 4.95)]);
  expect(await clipsOn(desk, 'Host')).toEqual([near(0, 2.15, 0)]);
  await page.keyboard.press('Escape');
  await expect.poll(() => clipsOn(desk, 'Guest')).toEqual([[0, 8, 0]]);

  await page.keyboard.press('ControlOrMeta+A');
  await timeline.command('Shorten pauses');
  await expect(page.getByRole('dialog')).toContainText('Takes 2.4 s out of 1 pause.');
  await step(desk, 'Shorten pauses', () => page.getByRole('button', { name: 'Apply' }).click());
  for (const name of ['Host', 'Guest'])
    expect(await clipsOn(desk, name)).toEqual([near(0, 2.3, 0), near(2.3, 3.3, 4.7)]);
  expect([(await desk.session()).markers[0].at / RATE]).toEqual(near(2.6));
});

test('the tracks of an edit group are split, moved, comped and stretched together', async ({
  page,
  serve,
}) => {
  const names = ['Kick', 'Snare', 'Bass'];
  const takes = [{ file: 'audio/old.wav' }, { file: 'audio/new.wav' }];
  const tracks = names.map((name) => trackOf(name, 'new.wav', { takes }));
  const desk = await serve(makeProject({ tracks }, { 'old.wav': stem(1), 'new.wav': stem(2) }).folder, {
    settings: ROOMY,
  });
  const timeline = timelineOf(page);
  await expect(timeline.clips).toHaveCount(3);
  await timeline.measure();
  async function expectKit(clips) {
    expect(await Promise.all(names.map((name) => clipsOn(desk, name)))).toEqual([clips, clips, [[0, 8, 0]]]);
  }

  await timeline.header('Kick').getByText('Kick').click();
  await timeline
    .header('Snare')
    .getByText('Snare')
    .click({ modifiers: ['Shift'] });
  await step(desk, 'Group tracks for editing', () => page.keyboard.press('Alt+G'));
  await timeline.click(await timeline.at('Snare', 4));
  await step(desk, 'Split 2 clips', () => page.keyboard.press('S'));
  await step(desk, 'Move 2 clips', async () =>
    timeline.drag(await timeline.at('Kick', 5), await timeline.at('Kick', 6)),
  );
  await expectKit([
    [0, 4, 0],
    [5, 4, 4],
  ]);
  await step(desk, 'Stretch 2 clips', async () =>
    timeline.drag(await timeline.at('Kick', 3.98), await timeline.at('Kick', 1.98), ['Alt']),
  );
  await expectKit([
    [0, 2, 0],
    [5, 4, 4],
  ]);

  await page.getByRole('button', { name: 'Takes of Snare' }).click();
  const inLane = (seconds) => timeline.beside('Take 1 of Snare', seconds);
  await step(desk, 'Comp Group 1', async () => timeline.drag(await inLane(3), await inLane(4)));
  await expectKit([
    [0, 2, 0],
    [3, 1, 3],
    [5, 4, 4],
  ]);
});

test('what was copied outlives Save As, and pasting it unfreezes its track in the mixer', async ({
  page,
  serve,
}) => {
  const desk = await serve(songOf({ A: stem(1, 1) }));
  const timeline = timelineOf(page);
  await expect(timeline.clips).toHaveCount(1);
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.press('ControlOrMeta+C');
  await desk.request('runTask', { task: { type: 'freeze', track: 'A' } });

  await runCommand(page, 'Save as…');
  const chooser = dialog(page, 'Save the session as');
  await expect(chooser.getByLabel('Path')).not.toHaveValue('');
  await chooser.getByLabel('Path').fill('~/Moved');
  await button(chooser, 'Save').click();
  await expect(page.getByText(/^Saved in/).first()).toBeVisible();
  await expect(page).toHaveTitle(/Moved/);

  const mark = page.getByRole('group', { name: 'A strip' }).getByRole('button', { name: 'Unfreeze A' });
  await expect(mark).toBeVisible();
  await step(desk, 'Paste', () => page.keyboard.press('ControlOrMeta+V'));
  await expect(mark).toBeHidden();
});
