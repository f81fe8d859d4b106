import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startHost, until } from '../../test/rig/host.ts';
import { makeProject, trackOf } from '../../test/rig/projects.ts';
import { amplitudeAt, sine } from '../../test/rig/signals.ts';
import { ffmpegRead, scratchFolder } from '../../test/rig/tools.ts';

const tone = sine(440, 96_000, { amplitude: 0.25 });
const beep = sine(3000, 9600, { amplitude: 0.25 });
const beeping = tone.map((sample, frame) => sample + (beep[frame - 40_000] ?? 0));

async function open() {
  const { folder } = makeProject(
    { tracks: [trackOf('Tone', 'tone.wav')] },
    { 'tone.wav': [beeping, beeping] },
  );
  const view = await startHost([folder]);
  await until(() => view.session.tracks[0].clips[0].length).toBe(96_000);
  return Object.assign(view, { folder, clips: () => view.session.tracks.flatMap(({ clips }) => clips) });
}

test('a trial has its audio made, and leaves no step, file or warning', async () => {
  const view = await open();
  const states = () => Object.values(view.state.sources).map(({ state }) => state);
  await view.ask('tryOut', { edit: { type: 'retimeClips', clips: [view.clips()[0].id], stretch: 2 } });
  expect(view.clips()).toMatchObject([{ length: 192_000 }]);
  await until(states).toEqual(['ready', 'ready']);

  const generate = (duration) => ({
    task: { type: 'generate', generator: 'tone', params: { duration }, at: 0 },
  });
  expect(await Promise.all([view.ask('tryOut', generate(9)), view.ask('tryOut', generate(1))])).toEqual([
    null,
    { warnings: [] },
  ]);
  expect(view.clips()).toMatchObject([{ length: 96_000 }, { length: 48_000 }]);
  await until(states).toEqual(['ready', 'ready', 'ready']);

  await view.ask('tryOut');
  expect(view.clips()).toMatchObject([{ length: 96_000 }]);
  await until(states).toEqual(['ready', 'ready']);
  expect([view.state.history.labels, view.notices]).toEqual([[], []]);
  expect(['audio', 'cache/scratch'].flatMap((name) => readdirSync(join(view.folder, name)))).toEqual([
    'tone.wav',
  ]);
});

test('a repair across a split takes a beep out, and changes no sample beyond its patch', async () => {
  const view = await open();
  await view.ask('edit', { edit: { type: 'splitClips', clips: [view.clips()[0].id], at: 45_000 } });
  const patch = { type: 'repair', tracks: ['Tone'], start: 39_000, end: 50_600, lowHz: 1500, highHz: 6000 };
  await view.ask('runTask', { task: patch });
  expect(view.clips().map(({ file }) => file.includes('repaired'))).toEqual([false, true, true, false]);
  const path = join(scratchFolder(), 'mix.wav');
  await view.ask('exportAudio', { options: { path, formats: [{ container: 'wav', encoding: 'f32' }] } });
  const [mix] = ffmpegRead(path, 2);
  const [original] = ffmpegRead(join(view.folder, 'audio/tone.wav'), 2);
  expect(amplitudeAt(mix.subarray(40_000, 49_600), 3000)).toBeLessThan(1e-3);
  expect(amplitudeAt(mix.subarray(40_000, 49_600), 440)).toBeCloseTo(0.25, 3);
  expect(
    mix.filter((sample, frame) => (frame < 38_760 || frame >= 50_840) && sample !== original[frame]),
  ).toHaveLength(0);

  // Its pieces are one recording still, up to the split.
  await view.ask('runTask', {
    task: { type: 'normalise', clips: view.clips().map(({ id }) => id), peakDb: -1 },
  });
  const gains = view.clips().map(({ gainDb }) => gainDb);
  expect([gains[1], gains[3]]).toEqual([gains[0], gains[2]]);
  await expect(view.ask('runTask', { task: { ...patch, start: 200_000, end: 201_000 } })).rejects.toThrow(
    'no audio',
  );
});
