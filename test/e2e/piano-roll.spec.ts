import { join } from 'node:path';
import { button, dialog, pick, runCommand, slider } from '../rig/controls.ts';
import { readMidi, rowsOf, writeMidi } from '../rig/midi-files.ts';
import { makeProject } from '../rig/projects.ts';
import { expect, test } from '../rig/served.ts';
import { peak, sine } from '../rig/signals.ts';
import { scratchFolder } from '../rig/tools.ts';
import { RATE, dropFiles, step, timelineOf } from './arrange-timeline.ts';

function rollOf(page, desk, name) {
  const area = page.getByRole('application', { name: `Notes of ${name}` });
  const clip = async () => (await desk.session()).tracks.find((track) => track.name === name).noteClips[0];
  const type = async (keys) => {
    for (const key of keys.split(' ')) await page.keyboard.press(key);
  };
  const notes = async () => (await clip()).notes.map(({ beat, beats, key }) => [beat, beats, key]);
  return {
    area,
    clip,
    type,
    expectNotes: (expected) => expect.poll(notes).toEqual(expected),
    expectSaid: (text) => expect(page.getByRole('status', { name: 'In the piano roll' })).toHaveText(text),
    /** From where the cursor is now, gives the middle of the cell that lies some steps on and some rows up. */
    async measure() {
      const { x, y, width, height } = await area.locator('.cursor').boundingBox();
      return (steps, rows) => ({
        x: x + (steps + 0.5) * (width - 1),
        y: y + height / 2 - rows * (height + 1),
      });
    },
  };
}

test('drums, a bass line and a piano from a MIDI file join the stems, and are exported', async ({
  page,
  serve,
}) => {
  const stems = { tracks: [{ name: 'Voice', clips: [{ file: 'audio/voice.wav', start: 7 * RATE }] }] };
  const desk = await serve(makeProject(stems, { 'voice.wav': [sine(440, RATE)] }).folder);
  const { drag, click } = timelineOf(page);
  const [drums, bass] = ['Drums', 'Synth'].map((name) => rollOf(page, desk, name));

  await test.step('drums, in steps', async () => {
    await runCommand(page, 'Add drum track');
    await expect(drums.area).toBeFocused();
    const at = await drums.measure();
    await step(desk, 'Add note', () => click(at(0, 0)));
    await step(desk, 'Add note', () => click(at(8, 1)));
    await step(desk, 'Add 4 notes', () => drag(at(12, 3), at(15, 3)));
    await step(desk, 'Delete 2 notes', () => drag(at(13, 3), at(14, 3)));
    await drums.expectNotes([
      [0, 0.25, 36],
      [2, 0.25, 38],
      [3, 0.25, 42],
      [3.75, 0.25, 42],
    ]);
    await drums.type('Shift+Q');
    await expect(page.getByRole('spinbutton', { name: 'Strength' })).toHaveValue(/^100\s?%$/);
    await page.getByRole('spinbutton', { name: 'Swing' }).fill('75%');
    await step(desk, 'Quantise note', () => button(dialog(page, 'Quantise notes'), 'Apply').click());
    expect((await drums.clip()).notes[3].beat).toBe(3.8125);
  });

  await test.step('a bass line, by keys alone', async () => {
    await bass.type('Alt+N');
    await button(page, 'Start a clip').press('Enter');
    await expect(bass.area).toBeFocused();
    await bass.type('1 PageDown PageDown ArrowRight');
    await bass.expectSaid('C2, bar 1, beat 1.5, empty');
    await bass.type('Shift+Enter ArrowUp ArrowUp Enter Alt+Shift+ArrowRight Alt+ArrowUp Alt+ArrowRight ]');
    await bass.expectSaid('D♯2, bar 1, beat 2.5, 1/4 long, velocity 108');
    await bass.type('ControlOrMeta+A Alt+Shift+ArrowUp ControlOrMeta+D ControlOrMeta+D');
    await bass.expectNotes(
      [0, 2, 4].flatMap((beat) => [
        [beat + 0.5, 0.5, 48],
        [beat + 1.5, 1, 51],
      ]),
    );
    expect((await bass.clip()).beats).toBe(8);
    // With nothing selected, Delete must not reach the clip.
    await bass.type('Delete Delete ControlOrMeta+ArrowLeft');
    await bass.expectSaid('D♯3, bar 1, beat 4.5, 1/4 long, velocity 108');
    await button(page, 'Lane: Velocity').click();
    await pick(page, 'Modulation');
    await slider(page, 'Modulation lane').focus();
    await bass.type('PageUp ArrowRight PageUp Shift+Enter');
    await expect(slider(page, 'Modulation lane')).toHaveAttribute('aria-valuetext', '32, bar 2, beat 1');
    await expect.poll(async () => (await bass.clip()).controls[8]).toMatchObject({ beat: 3.75, value: 24 });
  });

  await test.step('and by pointer', async () => {
    await bass.area.focus();
    await bass.type('F Home');
    await bass.expectSaid('D♯3, bar 1, beat 1, empty');
    const at = await bass.measure();
    await step(desk, 'Add note', () => drag(at(8, 1), at(10, 1)));
    await step(desk, 'Move note', () => drag(at(9, 1), at(10, -1)));
    await step(desk, 'Resize note', () => drag({ ...at(11.5, -1), x: at(11.5, 0).x - 4 }, at(10.4, -1)));
    await step(desk, 'Copy note', () => drag(at(9, -1), at(12, 0), ['ControlOrMeta']));
    await step(desk, 'Delete note', () => page.mouse.dblclick(at(1, -3).x, at(1, -3).y));
    await step(desk, 'Add note', () => page.mouse.dblclick(at(14, -3).x, at(14, -3).y));
    await bass.expectNotes([
      [1.5, 1, 51],
      [2.5, 0.5, 48],
      [3.5, 1, 51],
      [4.5, 1, 50],
      [6, 1, 51],
      [7, 0.5, 48],
    ]);
  });

  const folder = scratchFolder();
  const chord = [60, 63, 67].map((key) => [4800, 480, key, 90]);
  const piano = writeMidi(join(folder, 'piano.mid'), [rowsOf(chord)]);
  await step(desk, 'Import piano', async () => dropFiles(page, [piano], { x: 20, y: 10 }));

  // The kick, the bass's first note, the chord and the voice each begin on time.
  const [mix] = await desk.exportMix();
  const levelAt = (seconds) => peak(mix.subarray(seconds * RATE, (seconds + 0.04) * RATE));
  expect(levelAt(0)).toBeGreaterThan(0.02);
  for (const seconds of [0.75, 5, 7]) expect(levelAt(seconds)).toBeGreaterThan(3 * levelAt(seconds - 0.05));

  await runCommand(page, 'MIDI file with separate tracks');
  await dialog(page, 'Export as MIDI').getByLabel('Name').fill(join(folder, 'song.mid'));
  await button(dialog(page, 'Export as MIDI'), 'Save').click();
  await expect(dialog(page, 'What could not be carried')).toContainText('holds no audio');
  const struck = readMidi(join(folder, 'song.mid')).events.filter(({ kind }) => kind === 'Note_on_c');
  expect([9, 0, 1].map((channel) => struck.filter(({ values }) => values[0] === channel).length)).toEqual([
    4, 6, 3,
  ]);
});
