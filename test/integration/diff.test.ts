import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSession } from '../../engine/store/load.ts';
import { saveSnapshot } from '../../engine/store/snapshots.ts';
import { makeProject } from '../rig/projects.ts';
import { maxDifference, noise } from '../rig/signals.ts';
import { scratchFolder, soxRead, wavedesk } from '../rig/tools.ts';

const RATE = 48_000;
const VOICE = [1, 2].map((seed) => noise(3 * RATE, { seed }).map((sample) => sample / 4));

/** The snapshot "Before" is one clip. Now its middle second is 1.5 dB up. */
function song() {
  const { folder } = makeProject(
    { tracks: [{ name: 'Vocals', clips: [{ file: 'audio/voice.wav' }] }] },
    { 'voice.wav': VOICE },
  );
  saveSnapshot(folder, 'Before', loadSession(folder).session);
  const json = JSON.parse(readFileSync(join(folder, 'session.json'), 'utf8'));
  json.tracks[0].clips = [0, 1.5, 0].map((gainDb, second) => {
    return { file: 'audio/voice.wav', start: second * RATE, offset: second * RATE, length: RATE, gainDb };
  });
  writeFileSync(join(folder, 'session.json'), JSON.stringify(json));
  return folder;
}

function diff(...args) {
  const { status, stdout, stderr } = wavedesk(['diff', ...args, '--json']);
  expect(stdout, stderr).not.toBe('');
  return { status, ...JSON.parse(stdout) };
}

test('a snapshot and its session differ in words, in frames and as audio', () => {
  const [folder, output] = [song(), join(scratchFolder(), 'difference.wav')];
  expect(diff(`${folder}@Before`, folder, '-o', output)).toMatchObject({
    status: 1,
    changes: ['Vocals: +1.5 dB from 0:01 to 0:02'],
    ranges: [{ start: RATE, end: 2 * RATE }],
  });
  const expected = VOICE[0].map((sample, frame) =>
    Math.floor(frame / RATE) === 1 ? sample * (10 ** 0.075 - 1) : 0,
  );
  expect(maxDifference(soxRead(output).channels[0], expected)).toBeLessThan(1e-6);
  expect(diff(join(folder, 'history/snapshots/Before.json'), `${folder}@Before`)).toMatchObject({
    status: 0,
    changes: [],
    ranges: [],
  });
});

test('a dithered export is its session, and two files are told apart by level', () => {
  const [folder, exported] = [song(), join(scratchFolder(), 'mix.wav')];
  expect(wavedesk(['render', folder, '-o', exported, '--encoding', 's16']).status).toBe(0);
  expect(diff(exported, folder)).toMatchObject({ status: 0, ranges: [] });
  expect(diff(join(folder, 'audio/voice.wav'), exported).changes).toEqual(['+1.5 dB from 0:01 to 0:02']);
});

test('without the audio there are still the words, as Git needs', () => {
  const [folder, copy] = [song(), join(scratchFolder(), 'copy')];
  cpSync(folder, copy, { recursive: true });
  rmSync(join(copy, 'audio'), { recursive: true });
  const { status, changes, ranges, warnings } = diff('/dev/null', join(copy, 'session.json'));
  expect([status, changes, ranges]).toEqual([1, ['Track “Vocals” added'], null]);
  expect(warnings[0]).toContain('voice.wav');
  expect(wavedesk(['diff', `${folder}@Never`, folder]).stderr).toContain('There is no snapshot "Never"');
});
