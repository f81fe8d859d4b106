import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportSession } from '../../engine/offline/export/export-session.ts';
import { makeProject } from '../rig/projects.ts';
import { peak } from '../rig/signals.ts';
import { scratchFolder, soxRead, wavedesk } from '../rig/tools.ts';

const FLOATS = [{ container: 'wav', encoding: 'f32' }];
const note = (beat, beats, key) => ({ beat, beats, key });

function song() {
  const pad = {
    name: 'Pad',
    instrument: { type: 'synth', params: { release: 0.2 } },
    effects: [{ type: 'limiter' }],
    noteClips: [
      { name: 'Chord', notes: [note(0, 6, 48)], controls: [{ beat: 1, type: 'bend', value: 3000 }] },
    ],
  };
  const riff = {
    beat: 1,
    beats: 4,
    loop: { start: 0, end: 2 / 3 },
    notes: [note(0, 0.3, 60), note(1 / 3, 0.1, 67)],
  };
  const tempo = { bpm: 133, changes: [{ beat: 3, bpm: 171, ramp: true }] };
  return makeProject({ tempo, tracks: [pad, { name: 'Riff', noteClips: [riff] }] }, {}).folder;
}

async function exported(folder, options) {
  const path = join(scratchFolder(), 'mix.wav');
  await exportSession(folder, { path, formats: FLOATS, threads: 1, ...options });
  return soxRead(path).channels[0];
}

const worstError = (samples, expectedAt) => peak(samples.map((sample, frame) => sample - expectedAt(frame)));

test('notes export the same bytes at every block size and thread count', () => {
  const folder = song();
  const [first, ...others] = [
    [1, 1024],
    [1, 37],
    [3, 100],
  ].map(([threads, block]) => {
    const path = join(folder, `${threads}-${block}.raw`);
    const options = ['--encoding', 'f32', '--threads', threads, '--block', block];
    expect(wavedesk(['render', folder, '-o', path, ...options]).stderr).toBe('');
    return readFileSync(path);
  });
  expect(first.some((byte) => byte !== 0)).toBe(true);
  expect(others.map((bytes) => bytes.equals(first))).toEqual([true, true]);
});

test('stems sum to the mix, a clip exports alone, and a range in mid-note is that part of the mix', async () => {
  const [folder, stemsFolder, clipsFolder] = [song(), scratchFolder(), scratchFolder()];
  const mix = await exported(folder, { stemsFolder });
  const [pad, riff] = readdirSync(stemsFolder).map((name) => soxRead(join(stemsFolder, name)).channels[0]);
  expect(Math.min(peak(pad), peak(riff))).toBeGreaterThan(0.01);
  expect(worstError(mix, (frame) => pad[frame] + riff[frame])).toBeLessThan(1e-6);

  await exportSession(folder, {
    path: join(clipsFolder, 'x.wav'),
    formats: FLOATS,
    span: 'clips',
    tracks: ['Pad'],
  });
  const [alone] = soxRead(join(clipsFolder, readdirSync(clipsFolder)[0])).channels;
  expect(worstError(pad, (frame) => alone[frame] ?? 0)).toBeLessThan(1e-6);

  const part = await exported(folder, { span: { start: 90_000, end: 100_000 }, tails: true });
  expect(worstError(part.subarray(0, 9000), (frame) => mix[90_000 + frame])).toBeLessThan(1e-6);
  expect(peak(part.subarray(-20))).toBeLessThan(1e-3);
});
