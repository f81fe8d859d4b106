import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ffmpegLoudness, makeProject, trackOf } from '../../../test/rig/projects.ts';
import { noise, sine } from '../../../test/rig/signals.ts';
import { scratchFolder } from '../../../test/rig/tools.ts';
import { applyEdit } from '../../session/edits/apply.ts';
import { exportSession } from '../export/export-session.ts';
import { runTask } from './run.ts';

const audio = {
  'low.wav': [sine(80, 96_000, { amplitude: 0.3 })],
  'hiss.wav': [noise(96_000, { amplitude: 0.02 }), noise(96_000, { seed: 2, amplitude: 0.02 })],
  'high.wav': [sine(3000, 96_000)],
};
const tracks = [
  trackOf('Low', 'low.wav'),
  trackOf('Hiss', 'hiss.wav'),
  trackOf('High', 'high.wav', {}, { gainDb: 3 }),
  trackOf('Short', 'high.wav', {}, { length: 4800, name: 'Tick' }),
];
const clips = ['c1', 'c2', 'c3', 'c4'];
const project = makeProject({ tracks }, audio);

/** FFmpeg's reading of each long track, exported alone. */
async function loudnessOf(session) {
  const readings = [];
  for (const track of session.tracks.slice(0, 3)) {
    const path = join(scratchFolder(), 'mix.wav');
    await exportSession({ ...project, session: { ...session, tracks: [track] } }, { path });
    readings.push(ffmpegLoudness(path).integratedLufs);
  }
  return readings;
}

test('clips reach a loudness, and one that is too short is named', async () => {
  const { edit, warnings } = await runTask(project, { type: 'matchLoudness', clips, lufs: -23 });
  expect(await loudnessOf(applyEdit(project.session, edit))).toEqual(Array(3).fill(expect.closeTo(-23, 1)));
  expect(warnings).toEqual(['Silent or shorter than 0.4 s, and left unchanged: "Tick".']);
});

test('with no target they meet at their median, and a peak above 0 dB is told', async () => {
  const [median] = await loudnessOf(project.session);
  const { edit } = await runTask(project, { type: 'matchLoudness', clips });
  expect(await loudnessOf(applyEdit(project.session, edit))).toEqual(
    Array(3).fill(expect.closeTo(median, 1)),
  );
  const { warnings } = await runTask(project, { type: 'matchLoudness', clips: ['c1'], lufs: -3 });
  expect(warnings).toEqual([expect.stringMatching(/^Now peaking above 0 dB.*"low"/)]);
});
