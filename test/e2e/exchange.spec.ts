import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { button, choosePath, dialog, runCommand } from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { amplitudeAt, sine } from '../rig/signals.ts';

test('a session leaves as a DAWproject, and that and a REAPER project come in, each with its report', async ({
  page,
  open,
}) => {
  const tone = sine(1000, 48_000, { amplitude: 0.25 });
  const { folder } = makeProject(
    { tracks: [trackOf('Tone', 'tone.wav', { width: 0.5 })] },
    { 'tone.wav': [tone, tone] },
  );
  const desk = await open(folder);
  const report = dialog(page, 'What could not be carried');
  const saveAs = async (title, name) => {
    await dialog(page, title).getByLabel('Name').fill(join(desk.home, name));
    await button(dialog(page, title), 'Save').click();
  };
  const openProject = async (path, name) => {
    await runCommand(page, 'Open a DAWproject or REAPER project…');
    await choosePath(page, path);
    await saveAs('Unpack into', name);
    await expect(page).toHaveTitle(new RegExp(`^${name}`));
  };

  await runCommand(page, 'Export as DAWproject…');
  await saveAs('Export as DAWproject', 'song');
  await expect(report).toContainText('stereo width');
  await button(report, 'Done').click();
  await openProject(join(desk.home, 'song.dawproject'), 'Returned');
  expect(amplitudeAt((await desk.exportMix())[0], 1000)).toBeCloseTo(0.25, 4);

  const track =
    'NAME Keys;VOLPAN 0.5 0;<FXCHAIN;<VST "VST3: Shimmer";>;>;<ITEM;LENGTH 1;<SOURCE WAVE;FILE audio\\tone.wav;>;>';
  writeFileSync(join(folder, 'song.rpp'), `<REAPER_PROJECT;<TRACK;${track};>;>`.replaceAll(';', '\n'));
  await openProject(join(folder, 'song.rpp'), 'From REAPER');
  await expect(report).toContainText('Shimmer on Keys');
  await button(report, 'Done').click();
  expect(amplitudeAt((await desk.exportMix())[0], 1000)).toBeCloseTo(0.125, 4);
});
