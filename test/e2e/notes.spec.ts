import { makeProject } from '../rig/projects.ts';
import { expect, test } from '../rig/served.ts';
import { peak } from '../rig/signals.ts';
import { RATE, ROOMY, step, timelineOf } from './arrange-timeline.ts';

test('a part is drawn, played in on the computer keyboard, arranged, frozen and bounced', async ({
  page,
  serve,
}) => {
  const desk = await serve(makeProject({ tracks: [] }, {}).folder, { settings: ROOMY });
  const timeline = timelineOf(page);
  const clips = async () => (await desk.session()).tracks[0].noteClips;
  const places = async () => (await clips()).map(({ beat, beats }) => [beat, beats]);
  const press = (keys) => () => page.keyboard.press(keys);

  await step(desk, 'Add track Synth', () => page.getByRole('button', { name: 'Add a note track' }).click());
  for (let count = 0; count < 3; count++) await page.keyboard.press('=');
  await timeline.measure();
  await page.keyboard.press('3');
  await step(desk, 'Add note clip', async () =>
    timeline.drag(await timeline.at('Synth', 0), await timeline.at('Synth', 14)),
  );
  await page.keyboard.press('1');
  expect(await places()).toEqual([[0, 28]]);

  await page.keyboard.press('Home');
  await page.keyboard.press('Alt+K');
  await page.keyboard.press('R');
  await expect.poll(async () => (await desk.state()).growingNotes.Synth?.beats).toBeGreaterThan(0);
  for (const key of ['A', 'X', 'S']) await page.keyboard.press(`Key${key}`, { delay: 120 });
  await step(desk, 'Record', press('Space'));
  await page.keyboard.press('Alt+K');
  const [{ id, notes }] = await clips();
  expect(notes.map(({ key }) => key)).toEqual([48, 62]);

  // The player's timing is the machine's, so the notes are put in place before they are judged.
  const tidied = notes.map((note, index) => ({ id: note.id, beat: 2 * index, beats: 1.5 }));
  await desk.request('edit', { edit: { type: 'setNotes', clip: id, notes: tidied } });
  await desk.request('edit', { edit: { type: 'setNoteClip', clip: id, changes: { beats: 4 } } });
  await timeline.measure();
  await step(desk, 'Move clip', async () =>
    timeline.drag(await timeline.at('Synth', 0.5), await timeline.at('Synth', 1.5)),
  );
  await step(desk, 'Loop clips', () => timeline.command('Loop clip'));
  expect(await places()).toEqual([[2, 8]]);
  const [whole] = await desk.exportMix();
  expect(
    [0.9, 1.1, 3.1].map((seconds) => peak(whole.subarray(seconds * RATE, (seconds + 0.05) * RATE)) > 0.01),
  ).toEqual([false, true, true]);

  await timeline.click(await timeline.at('Synth', 2.5));
  await step(desk, 'Split clip', press('S'));
  await expect(timeline.clips).toHaveCount(2);
  await expect(timeline.clips.first()).toHaveAccessibleName(/^Notes · looped, on Synth/);
  await step(desk, 'Freeze Synth', () => timeline.command('Freeze track'));
  const [frozen] = await desk.exportMix();
  expect(whole.findIndex((sample, frame) => Math.abs(sample - frozen[frame]) > 1e-6)).toBe(-1);

  await step(desk, 'Duplicate', press('ControlOrMeta+D'));
  expect(await places()).toEqual([
    [2, 3],
    [5, 5],
    [10, 5],
  ]);
  expect((await desk.session()).tracks[0].frozen).toBeNull();
  await expect(timeline.clips.nth(2)).toHaveAttribute('aria-selected', 'true');
  await step(desk, 'Bounce', press('ControlOrMeta+B'));
  expect((await desk.session()).tracks[1].clips).toMatchObject([{ start: 5 * RATE }]);
});
