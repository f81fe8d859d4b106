import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startHost } from '../../test/rig/host.ts';
import { listing, makeProject } from '../../test/rig/projects.ts';
import { sine } from '../../test/rig/signals.ts';

async function startBand() {
  const clips = [0, 2400].map((start) => ({ file: 'audio/a.wav', start, length: 2400 }));
  const tracks = [{ name: 'A', output: 'Bus', clips }, { name: 'B' }];
  const { folder } = makeProject({ tracks, buses: [{ name: 'Bus' }] }, { 'a.wav': [sine(440, 4800)] });
  return Object.assign(await startHost([folder]), { audio: () => listing(join(folder, 'audio')) });
}

/** The task has begun once its promises have run, and its worker cannot answer before the edit is made. */
async function during(view, task, edit) {
  const running = view.ask('runTask', { task });
  await new Promise((resolve) => process.nextTick(resolve));
  await view.ask('edit', { edit });
  return running;
}

const clips = ['c1', 'c2'];
const move = { type: 'moveClips', clips, byFrames: 1000 };
const bounce = { type: 'bounce', tracks: ['A'], start: 0, end: 4800 };
const generate = { type: 'generate', generator: 'tone', params: { duration: 0.1 }, at: 0, track: 'B' };

test('a task gives way to an edit of what it works on, says so, and leaves no file', async () => {
  const view = await startBand();
  for (const [task, edit] of [
    [{ type: 'consolidate', clips }, move],
    [
      { type: 'freeze', track: 'A' },
      { type: 'addEffect', strip: 'A', effect: { type: 'gain' } },
    ],
    [bounce, { type: 'setParam', strip: 'Bus', param: 'gainDb', value: -6 }],
    [
      { type: 'normalise', clips, peakDb: -1 },
      { type: 'setClips', clips, changes: { gainDb: -3 } },
    ],
    [generate, { type: 'setSampleRate', sampleRate: 44_100 }],
    [generate, { type: 'removeStrips', strips: ['B'] }],
  ]) {
    const steps = view.state.history.position;
    await expect(during(view, task, edit)).rejects.toThrow('was given up, and your edits are kept');
    expect(view.state.history.position).toBe(steps + 1);
  }
  expect(view.audio()).toEqual(['a.wav']);
});

test('a task and an edit of something else are both kept', async () => {
  const view = await startBand();
  await during(view, { type: 'normalise', clips, peakDb: 0 }, move);
  expect(view.session.tracks[0].clips[0]).toMatchObject({ start: 1000, gainDb: expect.closeTo(6.02, 1) });
  await during(
    view,
    { type: 'freeze', track: 'A' },
    { type: 'setParam', strip: 'A', param: 'pan', value: 1 },
  );
  expect(view.session.tracks[0]).toMatchObject({ pan: 1, frozen: 'audio/A frozen.wav' });

  await view.ask('edit', { edit: move });
  expect(view.notices).toEqual(['Unfroze A, so that the change is heard.']);
  await view.ask('undo');
  expect(view.session.tracks[0].frozen).toBe('audio/A frozen.wav');
});
