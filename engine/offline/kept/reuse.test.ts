import { readFileSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeProject, trackOf } from '../../../test/rig/projects.ts';
import { noise } from '../../../test/rig/signals.ts';
import { scratchFolder } from '../../../test/rig/tools.ts';
import { applyEdit } from '../../session/edits/apply.ts';
import { resolveTarget } from '../../store/load.ts';
import { exportSession } from '../export/export-session.ts';
import { Shelf } from './shelf.ts';

const FRAMES = 20_000;
const stereo = (seed) => [noise(FRAMES, { seed }), noise(FRAMES, { seed: seed + 10 })];
const DIRT = { type: 'distortion', params: { oversampling: 4 } };
const lane = (param, value) => ({
  param,
  points: [
    { at: 0, value: 0 },
    { at: FRAMES, value },
  ],
});

function studio() {
  const { folder } = makeProject(
    {
      tracks: [
        trackOf('A', 'a.wav', { effects: [DIRT, { type: 'limiter' }], automation: [lane('gainDb', -9)] }),
        trackOf('B', 'b.wav', {
          effects: [DIRT, { type: 'compressor', sidechain: 'A' }],
          automation: [lane('effects.distortion.driveDb', 20)],
          output: 'Bus',
        }),
        {
          name: 'Keys',
          instrument: { type: 'synth' },
          noteClips: [{ beats: 0.5, notes: [{ beat: 0, beats: 0.4, key: 60 }] }],
        },
      ],
      buses: [{ name: 'Bus', effects: [{ type: 'reverb', params: { decay: 0.3 } }] }],
    },
    { 'a.wav': stereo(1), 'b.wav': [noise(FRAMES, { seed: 2 })] },
  );
  let { session } = resolveTarget(folder);
  const shelf = join(folder, 'cache', 'mixed');
  const tapes = () =>
    readdirSync(shelf)
      .filter((name) => name.endsWith('.f32'))
      .map((name) => join(shelf, name));
  async function render(options) {
    const path = join(scratchFolder(), 'mix.wav');
    await exportSession(
      { folder, session },
      { path, formats: [{ container: 'wav', encoding: 'f32' }], ...options },
    );
    return readFileSync(path);
  }
  /** Exports with the cache and without, and returns how many strips had to be recorded. */
  async function exportAfter(edits, options) {
    session = edits.reduce(applyEdit, session);
    const identities = () => tapes().map((path) => `${path} ${statSync(path).ino}`);
    const before = statSync(shelf, { throwIfNoEntry: false }) ? identities() : [];
    const [cached, anew] = [await render(options), await render({ ...options, cache: false })];
    expect(cached.equals(anew)).toBe(true);
    return identities().filter((identity) => !before.includes(identity)).length;
  }
  return { folder, tapes, exportAfter };
}

const set = (strip, param, value) => ({ type: 'setParam', strip, param, value });

test('an export renders again only what a change can reach, and gives the same samples', async () => {
  const { exportAfter } = studio();
  expect(await exportAfter([], { threads: 2 })).toBe(4);
  expect(await exportAfter([], { threads: 2, blockFrames: 333 })).toBe(0);
  expect(await exportAfter([set('A', 'pan', 0.5), set('Bus', 'gainDb', -3), set('Keys', 'mute', 1)])).toBe(0);
  expect(await exportAfter([set('B', 'gainDb', -3)])).toBe(1);
  const steeper = { type: 'setAutomation', strip: 'B', ...lane('effects.distortion.driveDb', 21) };
  expect(await exportAfter([steeper])).toBe(2);
  // It keys B, which feeds the bus.
  expect(await exportAfter([set('A', 'effects.distortion.mix', 0.5)])).toBe(3);
  expect(await exportAfter([{ type: 'setTempo', changes: { bpm: 121 } }])).toBe(4);
  expect(await exportAfter([], { span: { start: 0, end: 9000 } })).toBe(4);
});

test('a recording that is too short for a later latency is made again', async () => {
  const { exportAfter } = studio();
  await exportAfter([], { threads: 1 });
  const late = { type: 'convolver', params: { latency: 32_768, file: 'audio/a.wav' } };
  const edits = [late, late].map((effect) => ({
    type: 'addEffect',
    strip: 'master',
    effect: { ...effect, bypass: true },
  }));
  expect(await exportAfter(edits, { threads: 1 })).toBe(4);
});

test('a damaged recording, and one of a file that has been replaced, never reach an export', async () => {
  const { folder, tapes, exportAfter } = studio();
  await exportAfter([]);
  for (const [index, path] of tapes().entries()) {
    const [bytes, { atime, mtime }] = [readFileSync(path), statSync(path)];
    bytes[4003] ^= 1;
    writeFileSync(path, index % 2 ? bytes : bytes.subarray(0, 3000));
    utimesSync(path, atime, mtime);
  }
  expect(await exportAfter([])).toBe(4);
  const other = makeProject({}, { 'b.wav': [noise(FRAMES, { seed: 5 })] });
  writeFileSync(join(folder, 'audio/b.wav'), readFileSync(join(other.folder, 'audio/b.wav')));
  expect(await exportAfter([])).toBe(2);
});

test('the shelf makes room by removing what has gone longest unused', () => {
  const folder = scratchFolder();
  const shelf = Shelf.open(folder);
  const fingerprints = ['a', 'b', 'c'].map((digit) => digit.repeat(32));
  for (const [index, fingerprint] of fingerprints.entries()) {
    writeFileSync(shelf.place(fingerprint), Buffer.alloc(100));
    utimesSync(shelf.place(fingerprint), 0, Date.now() / 1000 - 100 + index);
  }
  expect(shelf.makeRoom(100, new Set([fingerprints[0]]), 350)).toBe(150);
  expect(readdirSync(join(folder, 'cache', 'mixed')).map((name) => name[0])).toEqual(['a', 'c']);
});
