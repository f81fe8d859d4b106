// Exports through plug-ins, judged by lv2file and by plug-ins whose output is known.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { exportSession } from '../../../engine/offline/export/export-session.ts';
import {
  inEveryFormat,
  installPlugins,
  lv2file,
  testPlugin,
  testState,
  useInThisProcess,
} from '../../rig/plugins.ts';
import { impulse, maxDifference, noise, peak } from '../../rig/signals.ts';
import { ffmpegRead, scratchFolder, soxWrite, wavedesk } from '../../rig/tools.ts';

const FRAMES = 30_000;
const { env } = installPlugins(...['ZamTube', 'ZaMaximX2', 'ZamComp'].flatMap(inEveryFormat), 'mda.lv2');
afterAll(useInThisProcess(env));

const folder = scratchFolder();
const fileOf = (name, channels) => ({
  file: soxWrite(join(folder, name), channels),
  channels: ffmpegRead(join(folder, name), channels.length),
});
const stereo = fileOf('stereo.wav', [noise(FRAMES), noise(FRAMES, { seed: 2 })]);
const [left, right] = stereo.channels.map((channel, index) => fileOf(`${index}.wav`, [channel]));
const trackOf = (effects, rest = {}) => ({ name: 'Voice', clips: [{ file: stereo.file }], effects, ...rest });

let count = 0;
function sessionOf(session) {
  const path = join(folder, `${++count}.json`);
  writeFileSync(path, JSON.stringify({ version: 1, ...session }));
  return path;
}

async function render(session, options = {}) {
  const path = join(folder, `out-${++count}.wav`);
  const { warnings } = await exportSession(sessionOf(session), {
    path,
    formats: [{ container: 'wav', encoding: 'f32' }],
    ...options,
  });
  return Object.assign(ffmpegRead(path, 2), { warnings });
}

const through = (effects, rest, options) => render({ tracks: [trackOf(effects, rest)] }, options);
const difference = (ours, theirs) =>
  Math.max(
    ...theirs.map((channel, index) => maxDifference(ours[index].subarray(0, channel.length), channel)),
  );
const stepAt = (param, at, before, after) => ({
  param,
  points: [
    { at: 0, value: before },
    { at, value: before },
    { at, value: after },
  ],
});

const VST3_IDS = { ZamTube: '4255545A', ZaMaximX2: '32584D5A', ZamComp: '504D435A' };
const zam = (format, name, params, rest = {}) => {
  const id = {
    lv2: `urn:zamaudio:${name}`,
    clap: `com.zamaudio.${name}`,
    vst3: `2046504473616C63${VST3_IDS[name]}00000000`,
  }[format];
  return { type: 'plugin', plugin: { format, id }, params, ...rest };
};

describe.each(['lv2', 'clap', 'vst3'])('%s equals lv2file', (format) => {
  test('for a mono plug-in on each channel, with values by name', async () => {
    const ours = await through([zam(format, 'ZamTube', { 'Tube Drive': 5, treble: '7', 'Insane Boost': 1 })]);
    const theirs = [left, right].flatMap(({ file }) =>
      lv2file('urn:zamaudio:ZamTube', file, { tubedrive: 5, treb: 7, insane: 1 }, 1),
    );
    expect(maxDifference(theirs[0], left.channels[0])).toBeGreaterThan(0.1);
    expect(difference(ours, theirs)).toBe(0);
  });

  test('once latency is removed', async () => {
    const ours = await through([zam(format, 'ZaMaximX2', { Threshold: -12 })]);
    const theirs = lv2file('urn:zamaudio:ZaMaximX2', stereo.file, { thresh: -12 }, 2);
    expect(
      difference(
        ours,
        theirs.map((channel) => channel.subarray(480)),
      ),
    ).toBe(0);
  });

  // The VST3 build of this set reads its first bus alone.
  if (format === 'vst3') return;
  test('with a sidechain', async () => {
    const compressor = zam(format, 'ZamComp', { Threshold: -30, Sidechain: true }, { sidechain: 'key' });
    const key = { id: 'key', name: 'Key', mute: true, clips: [{ file: right.file }] };
    const ours = await render({ tracks: [trackOf([compressor]), key] });
    const [theirs] = lv2file('urn:zamaudio:ZamComp', stereo.file, { thr: -30, sidech: 1 }, 1, [
      '-c',
      '1:lv2_audio_in_1,2:lv2_sidechain_in',
    ]);
    expect(peak(theirs.subarray(10_000))).toBeLessThan(0.25);
    expect(difference(ours, [theirs])).toBe(0);
  });
});

test('a plug-in has its own block, on a grid of the timeline, whatever ours and the latency before it are', async () => {
  const blocks = testPlugin('blocks');
  const effects = [
    testPlugin('latency', { Amount: 0 }),
    { type: 'limiter' },
    { ...blocks, plugin: { ...blocks.plugin, blockFrames: 128 } },
  ];
  const [ramps] = await through(
    effects,
    {},
    { blockFrames: 77, threads: 2, span: { start: 1000, end: 3000 }, tails: false },
  );
  expect([...ramps]).toEqual(Array.from({ length: 2000 }, (_, frame) => ((1000 + frame) % 128) / 4096));
});

test('automation and modulators reach a plug-in at the same frames, at any block size', async () => {
  const lfo = { type: 'lfo', params: { rate: 5 }, targets: [{ param: 'effects.tube.Tube Drive', depth: 2 }] };
  const motion = { automation: [stepAt('effects[1].params.1', 9700, 1, 0)], modulators: [lfo] };
  const effects = [zam('lv2', 'ZamTube', { tubedrive: 5 }, { id: 'tube' }), testPlugin('latency')];
  const [moved, small, still] = await Promise.all([
    through(effects, motion),
    through(effects, motion, { blockFrames: 61 }),
    through(effects),
  ]);
  expect(difference(moved, small)).toBe(0);
  expect(moved[0].findLastIndex((sample) => sample !== 0)).toBe(10_239);
  expect(maxDifference(moved[0].subarray(0, 10_000), still[0].subarray(0, 10_000))).toBeGreaterThan(0.01);
});

test('a latency that rises in mid-export is compensated, so the track nulls against its inverse', async () => {
  const automation = [stepAt('effects.latency.Amount', 12_000, 0, 3000)];
  const mix = await render({
    tracks: [
      trackOf([testPlugin('latency')], { automation }),
      { ...trackOf([]), name: 'Inverse', invert: true },
    ],
  });
  expect(mix[0].length).toBeGreaterThanOrEqual(FRAMES);
  expect(peak(mix[0])).toBe(0);
});

test('a tail that the plug-in does not state is found, and one without a tail adds nothing', async () => {
  const clips = [{ file: fileOf('click.wav', [impulse(100, 99, 0.5), impulse(100, 99, 0.5)]).file }];
  const [echoed] = await through([testPlugin('echo', { Amount: 72_000 })], { clips });
  expect(echoed[72_099]).toBe(0.25);
  expect(echoed.length).toBeLessThan(73_000);
  expect((await through([testPlugin('latency', { Amount: 300 })], { clips }))[0].length).toBe(100);
});

test('a stereo plug-in makes a mono track stereo', async () => {
  const ambience = {
    type: 'plugin',
    plugin: { format: 'lv2', id: 'http://drobilla.net/plugins/mda/Ambience' },
  };
  const [first, second] = await through([ambience], { clips: [{ file: left.file }] });
  expect(maxDifference(first, second)).toBeGreaterThan(0.01);
});

test('the transport follows the tempo map', async () => {
  const tempo = { bpm: 120, beatsPerBar: 1, changes: [{ beat: 1, bpm: 60, beatsPerBar: 3 }] };
  const [facts] = await render({ tempo, tracks: [trackOf([testPlugin('transport')])] });
  const at = (frame) => [...facts.subarray(frame, frame + 5)].map((value) => 256 * value);
  expect(at(512)).toEqual([expect.closeTo(512 / 24_000, 6), 120, 0, 1, 1]);
  expect(at(25_600)).toEqual([expect.closeTo(1 + 1600 / 48_000, 6), 60, 1, 3, 1]);
});

test('an instrument gets each note on its frame, and a real one sounds', async () => {
  const noteClips = [{ beat: 0, beats: 2, notes: [{ beat: 0.25, beats: 0.5, key: 64, velocity: 100 }] }];
  const play = (plugin) =>
    render({ tracks: [{ name: 'Keys', instrument: { type: 'plugin', plugin }, noteClips }] });
  const [[gate], [piano]] = await Promise.all([
    play({ format: 'clap', id: 'notes' }),
    play({ format: 'lv2', id: 'http://drobilla.net/plugins/mda/EPiano' }),
  ]);
  expect([gate.findIndex(Boolean), gate.findLastIndex(Boolean), peak(gate)]).toEqual([6000, 17_999, 0.5]);
  expect(peak(piano.subarray(0, 6000))).toBe(0);
  expect(peak(piano.subarray(6000, 7000))).toBeGreaterThan(0.01);
});

test('the state is loaded, and parameters win over it', async () => {
  const plugin = { format: 'clap', id: 'latency', state: testState({ gain: 0.5, offset: 0.25 }) };
  const [[restored], [overridden]] = await Promise.all([
    through([{ type: 'plugin', plugin }]),
    through([{ type: 'plugin', plugin, params: { 1: 0 } }]),
  ]);
  expect(
    maxDifference(
      restored,
      left.channels[0].map((sample) => sample / 2 + 0.25),
    ),
  ).toBeLessThan(1e-7);
  expect(new Set(overridden)).toEqual(new Set([0.25]));
});

test.concurrent.each([
  ['crash', 'it crashed (SIGSEGV)'],
  ['nan', 'it gave samples that are not numbers'],
  ['hang', 'it stopped responding'],
])('a plug-in that does %s in mid-export fails it, and leaves no file', async (id, reason) => {
  const path = join(folder, `${id}.wav`);
  const points = [0, 1, 0].flatMap((value, index) =>
    [index, index + 1].map((step) => ({ at: 5000 * step, value })),
  );
  const session = sessionOf({
    tracks: [trackOf([testPlugin(id)], { automation: [{ param: `effects.${id}.0`, points }] })],
  });
  await expect(exportSession(session, { path, threads: 2 })).rejects.toThrow(
    `The plug-in ${id} on "Voice" failed, because ${reason}`,
  );
  expect(existsSync(path)).toBe(false);
});

test('one that cannot be made fails the export unless it is bypassed', async () => {
  await expect(through([testPlugin('crash-when-made')])).rejects.toThrow(
    'crash-when-made on "Voice" failed, because it crashed',
  );
  expect(
    difference(await through([testPlugin('crash-when-made', {}, { bypass: true })]), stereo.channels),
  ).toBe(0);
});

test.each([
  [{ params: { Drive: 1 } }, 'has no parameter "Drive". It has Amount, Gain'],
  [{ params: { 1: 3 } }, 'must be a number from 0 to 2, not 3'],
  [{ plugin: { format: 'clap', id: 'latency', state: 'AAAA' } }, 'because it refuses its saved state'],
  [{ plugin: { format: 'clap', id: 'latency', files: { a: 'gone.txt' } } }, 'needs the file gone.txt'],
  [{ plugin: { format: 'clap', id: 'latency', path: '/tmp/code.so' } }, 'plugin.path is not a known field'],
])('%j is refused in words', async (fields, words) => {
  await expect(through([{ ...testPlugin('latency'), ...fields }])).rejects.toThrow(words);
});

test('the command passes audio through a missing plug-in, names it, and runs nothing that a session points to', () => {
  const path = '/usr/lib/clap/ZamDelay.clap';
  const effects = [
    {
      id: 'gone',
      type: 'plugin',
      plugin: { format: 'clap', id: path, name: 'Old\u001b[2J' },
      params: { Time: 9 },
    },
  ];
  const session = sessionOf({
    tracks: [trackOf(effects, { automation: [stepAt('effects.gone.Any thing', 5, 0, 7)] })],
  });
  const before = readFileSync(session, 'utf8');
  const output = join(folder, 'missing.wav');
  const { status, stderr } = wavedesk(['render', session, '-o', output, '--encoding', 'f32'], { env });
  expect(status).toBe(0);
  expect(stderr).toContain(`The plug-in Old\\u001b[2J on "Voice" is not installed (CLAP ${path})`);
  expect(ffmpegRead(output, 2)).toEqual(stereo.channels);
  expect(readFileSync(session, 'utf8')).toBe(before);
});
