// One song that uses every kind of thing at once, taken through all that can happen to a session.
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startHost, until } from '../rig/host.ts';
import { installPlugins, testPlugin, useInThisProcess } from '../rig/plugins.ts';
import { maxDifference, noise, peak, sine } from '../rig/signals.ts';
import { fontBytes } from '../rig/soundfonts.ts';
import { scratchFolder, soxRead, soxWrite, wavedesk } from '../rig/tools.ts';

const RATE = 48_000;
/** A frozen strip is stored as 32-bit floats. */
const ROUNDING = 1e-6;
const lfo = (param, depth, rest) => ({
  type: 'lfo',
  params: { beats: 1 },
  targets: [{ param, depth }],
  ...rest,
});
const part = (...keys) => [
  { beat: 0, beats: 4, notes: keys.map((key, beat) => ({ beat, beats: 0.75, key })) },
];

/** The song, and the folder beside it that holds its sample, its grains and its font. */
function writeSong() {
  const [folder, library] = [scratchFolder(), scratchFolder()];
  const [sample, grains, font] = ['pluck.wav', 'grains.wav', 'font.sf2'].map((name) => join(library, name));
  mkdirSync(join(folder, 'audio'));
  soxWrite(
    join(folder, 'audio/drums.wav'),
    [1, 2].map((seed) => noise(2 * RATE, { seed, amplitude: 0.05 })),
  );
  soxWrite(join(folder, 'audio/voice.wav'), [sine(330, 2 * RATE, { amplitude: 0.1 })]);
  soxWrite(sample, [sine(220, RATE, { amplitude: 0.1 })]);
  soxWrite(grains, [sine(550, RATE, { amplitude: 0.1 })], { sampleRate: 44_100 });
  const presets = [[{ generators: [[41, 0]] }]];
  const instruments = [[{ generators: [[53, 0]] }]];
  writeFileSync(font, fontBytes({ sample: sine(480, 24_000, { amplitude: 0.2 }), instruments, presets }));
  const inBand = { folder: 'Band', output: 'Band' };
  const tracks = [
    {
      name: 'Drums',
      clips: [{ file: 'audio/drums.wav', bpm: 120, stretchMode: 'studio' }],
      timebase: 'beats',
      effects: [
        {
          type: 'bands',
          branches: [{}, { fromHz: 500, effects: [{ type: 'distortion' }, { type: 'filter' }] }],
        },
      ],
      gainDb: -12,
      modulators: [lfo('effects.filter.frequency', 1)],
    },
    {
      name: 'Voice',
      clips: [
        {
          file: 'audio/voice.wav',
          start: 6000,
          effects: [{ type: 'delay', params: { time: 0.05, feedback: 0.1 } }],
        },
      ],
      effects: [
        { type: 'parallel', branches: [{}, { effects: [testPlugin('latency', { 0: 100, 1: 0.5 })] }] },
      ],
      modulators: [lfo('effects.latency.1', 0.3)],
    },
    {
      name: 'Pluck',
      ...inBand,
      instrument: { type: 'sampler', zones: [{ file: sample }], params: { filter: 'ladder' } },
      noteClips: part(60, 64, 67, 72),
      effects: [{ type: 'distortion', params: { oversampling: 4, mix: 0.1 } }],
      modulators: [lfo('instrument.cutoff', 2)],
    },
    {
      name: 'Keys',
      ...inBand,
      instrument: { type: 'soundfont', file: font },
      noteClips: part(69, 72, 69, 76),
      modulators: [{ type: 'follower', sidechain: 'Drums', targets: [{ param: 'gainDb', depth: -9 }] }],
    },
    { name: 'Haze', effects: [{ type: 'granular', params: { file: grains } }], gainDb: -6 },
  ];
  const session = {
    version: 1,
    tempo: { bpm: 120, changes: [{ beat: 4, bpm: 150, ramp: true }] },
    tracks,
    // A reverb's modulation would start earlier behind a track with latency than behind the same one frozen.
    buses: [
      { name: 'Band', gainDb: -6, effects: [{ type: 'reverb', params: { decay: 0.3, modulation: 0 } }] },
    ],
    master: { gainDb: -6 },
  };
  writeFileSync(join(folder, 'session.json'), JSON.stringify(session));
  return { folder, library };
}

const gapBetween = (one, other) =>
  one[0].length === other[0].length
    ? Math.max(...one.map((channel, index) => maxDifference(channel, other[index])))
    : Infinity;

test('a song of every kind of thing sounds as it should after all that can happen to it', async () => {
  const { env } = installPlugins();
  onTestFinished(useInThisProcess(env));
  const { folder, library } = writeSong();
  let desk = await startHost([folder]);
  const edit = (change) => desk.ask('edit', { edit: change });
  const command = (...args) => wavedesk(args, { env });
  const newPath = (name) => join(scratchFolder(), name);

  async function exported() {
    const path = newPath('mix.wav');
    const formats = [{ container: 'wav', encoding: 'f32' }];
    const { warnings } = await desk.ask('exportAudio', { options: { path, formats } });
    expect.soft(warnings).toEqual([]);
    return soxRead(path).channels;
  }
  async function rendered() {
    const path = newPath('mix.wav');
    await desk.ask('saveSession');
    const { status, stderr } = command(
      'render',
      desk.state.document.folder,
      '-o',
      path,
      '--encoding',
      'f32',
      '--no-cache',
    );
    expect(status, stderr).toBe(0);
    return soxRead(path).channels;
  }
  /** Gives the mix, which is the same with the cache and without. */
  async function mix(when) {
    const [cached, fresh] = [await exported(), await rendered()];
    expect.soft(gapBetween(cached, fresh), `the cache, ${when}`).toBe(0);
    return fresh;
  }
  const expectMix = async (when, expected, most = 0) =>
    expect.soft(gapBetween(await exported(), expected), when).toBeLessThanOrEqual(most);
  const frozen = () =>
    [...desk.session.tracks, ...desk.session.buses].flatMap((each) => (each.frozen ? each.name : []));
  const freeze = async (...names) => {
    for (const track of names) await desk.ask('runTask', { task: { type: 'freeze', track } });
  };
  const diff = async (other = `${folder}@First`, own = folder) => {
    await desk.ask('saveSession');
    return JSON.parse(command('diff', other, own, '--json').stdout);
  };

  await until(() => desk.session.tracks[1].effects[0].branches[1].effects[0].plugin.name).toBeDefined();
  const first = await mix('at first');
  expect(peak(first[0])).toBeGreaterThan(0.05);
  await desk.ask('saveSnapshot', { name: 'First' });

  await freeze('Drums', 'Voice', 'Pluck', 'Band');
  await expectMix('frozen', first, ROUNDING);
  expect.soft(await diff()).toMatchObject({ changes: [], ranges: [] });

  await edit({ type: 'setTempo', changes: { beatsPerBar: 3 } });
  expect.soft(frozen(), 'a plug-in is told the metre').toEqual(['Drums', 'Pluck', 'Band']);
  await desk.ask('undo');

  await edit({ type: 'removeRanges', ranges: [{ start: RATE, end: 1.25 * RATE }], ripple: true });
  expect.soft(frozen()).toEqual([]);
  const rippled = await mix('rippled');
  const before = (channels) => channels.map((channel) => channel.subarray(0, 0.8 * RATE));
  expect.soft(gapBetween(before(rippled), before(first)), 'before the cut').toBeLessThan(ROUNDING);
  const cut = await diff();
  expect.soft(cut.changes).toContain('Tempo: the map changed');
  expect.soft(cut.ranges[0].start / RATE).toBeCloseTo(1, 1);

  await desk.host.close();
  desk = await startHost([folder], desk.home);
  await expectMix('after a restart', rippled);
  await desk.ask('undo');
  expect.soft(frozen()).toEqual(['Drums', 'Voice', 'Pluck', 'Band']);
  await expectMix('undone', first, ROUNDING);
  await desk.ask('redo');
  await expectMix('redone', rippled);
  await desk.ask('restoreSnapshot', { name: 'First' });
  await expectMix('restored', first);

  await edit({
    type: 'setModulation',
    strip: 'Pluck',
    modulator: 'lfo',
    param: 'instrument.cutoff',
    depth: 4,
  });
  expect.soft(gapBetween(await mix('modulated further'), first)).toBeGreaterThan(1e-4);
  expect.soft((await diff()).changes).toEqual(['Pluck: LFO on Sampler Filter Cutoff by 2 oct → 4 oct']);
  await desk.ask('undo');

  const copy = newPath('Copy');
  await desk.ask('saveSessionAs', { path: copy });
  rmSync(folder, { recursive: true });
  await expectMix('saved elsewhere', first);

  const moved = newPath('moved');
  renameSync(library, moved);
  await until(
    () => Object.values(desk.state.sources).filter(({ state }) => state === 'missing').length,
  ).toBeGreaterThanOrEqual(3);
  await desk.ask('relink', { from: join(library, 'pluck.wav'), to: join(moved, 'pluck.wav') });
  await expectMix('relinked', first);

  for (const name of ['pluck.wav', 'grains.wav']) {
    renameSync(join(moved, name), join(moved, 'kept.wav'));
    soxWrite(join(moved, name), [sine(700, RATE, { amplitude: 0.1 })]);
    expect.soft(gapBetween(await mix(`with another ${name}`), first)).toBeGreaterThan(1e-3);
    renameSync(join(moved, 'kept.wav'), join(moved, name));
  }

  const [archive, project] = [newPath('song.tar.bz2'), newPath('song.dawproject')];
  await freeze('Band');
  await desk.ask('packSession', { path: archive, overwrite: false });
  await desk.ask('undo');
  await desk.ask('packSession', { path: project, overwrite: false });
  rmSync(moved, { recursive: true });
  const unpacked = newPath('Unpacked');
  await desk.ask('unpackSession', { archive, folder: unpacked });
  await expectMix('unpacked', first, ROUNDING);
  await desk.ask('restoreSnapshot', { name: 'First' });
  await expectMix('restored from the archive', first);

  const exchanged = newPath('Exchanged');
  expect.soft(await desk.ask('unpackSession', { archive: project, folder: exchanged })).toBeNull();
  await expectMix('through DAWproject', first);
  expect.soft(await diff(unpacked, exchanged)).toMatchObject({ changes: [], ranges: [] });
}, 400_000);
