import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { valueAtFrame } from '../../engine/session/params.ts';
import { startHost, until } from '../../test/rig/host.ts';
import { makeProject, trackOf } from '../../test/rig/projects.ts';
import { sine } from '../../test/rig/signals.ts';
import { scratchFolder } from '../../test/rig/tools.ts';

const ride = { edit: { type: 'setParam', strip: 'A', param: 'gainDb', value: -20 } };
const levelAt = ({ session }, seconds) => valueAtFrame(session.tracks[0], 'gainDb', 0, seconds * 48_000);
const noteIn = (folder) => join(folder, 'history/automation.json');

test('a pass outlasts a crash of the host, and the loss of its window', async () => {
  const { folder } = makeProject({ tracks: [{ name: 'A', automationMode: 'latch' }] });
  const view = await startHost([folder]);
  // The fader is held before play starts.
  await view.ask('preview', ride);
  await view.ask('play');
  await until(() => existsSync(noteIn(folder))).toBe(true);
  const crashed = scratchFolder();
  cpSync(folder, crashed, { recursive: true, filter: (path) => !path.endsWith('lock') });

  view.host.windowLeft();
  await view.ask('stop');
  expect([view.state.history.labels.length, levelAt(view, 0.9), existsSync(noteIn(folder))]).toEqual([
    1,
    -20,
    false,
  ]);

  await view.ask('openSession', { path: crashed });
  expect(view.state.history.labels).toEqual(['Recover automation']);
  expect([levelAt(view, 0.9), levelAt(view, 60), existsSync(noteIn(crashed))]).toEqual([-20, 0, false]);

  writeFileSync(noteIn(folder), '{"sampleRate": 48000, "edits": [7]}');
  await view.ask('openSession', { path: folder });
  expect(view.notices.at(-1)).toContain('was not recovered');
});

test('a ride is heard while it is recorded', async () => {
  const tracks = [trackOf('A', 'a.wav', { automationMode: 'latch' })];
  const loop = { start: 0, end: 48_000, enabled: true };
  const tone = sine(1000, 48_000, { amplitude: 0.5 });
  const view = await startHost([makeProject({ tracks, loop }, { 'a.wav': [tone, tone] }).folder]);
  let peak;
  view.host.subscribe(({ type, frame }) => type === 'frame' && (peak = frame.levels[0]));
  await view.ask('play');
  await until(() => peak).toBeCloseTo(0.5, 3);
  await view.ask('preview', ride);
  await until(() => peak).toBeCloseTo(0.05, 3);
});
