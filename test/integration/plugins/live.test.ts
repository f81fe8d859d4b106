// Playback through plug-ins, clocked by hand, with the real processes.
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { exportSession } from '../../../engine/offline/export/export-session.ts';
import { LivePlugins } from '../../../engine/plugins/live.ts';
import { preparePlugins } from '../../../engine/plugins/prepare.ts';
import { HandClocked } from '../../rig/hand-clocked.ts';
import { until } from '../../rig/host.ts';
import { installPlugins, testPlugin, testState, useInThisProcess } from '../../rig/plugins.ts';
import { makeProject, trackOf } from '../../rig/projects.ts';
import { maxDifference, noise, peak } from '../../rig/signals.ts';
import { ffmpegRead } from '../../rig/tools.ts';

afterAll(useInThisProcess(installPlugins('ZaMaximX2.vst3', 'ZamComp.lv2').env));

const FRAMES = 20 * 48_000;
const sound = noise(FRAMES).map((sample) => Math.round(sample * 2 ** 15) / 2 ** 15);
const audio = { 'a.wav': [sound, sound] };

async function playing(...tracks) {
  const rig = new HandClocked({ tracks }, { 'audio/a.wav': audio['a.wav'] });
  const notices = [];
  const load = () => {
    rig.desk.load();
    rig.desk.plan = plugins.bind(rig.desk.plan, '/');
    rig.load();
  };
  const plugins = new LivePlugins((event) => (event.type === 'notice' ? notices.push(event.text) : load()));
  onTestFinished(() => plugins.clear().then(() => rig.close()));
  rig.desk.session = (await preparePlugins(rig.desk.session, '/')).session;
  load();
  await plugins.whenLoaded();
  rig.run(6000);
  const start = rig.roll(0);
  return {
    plugins,
    notices,
    rig,
    set(param, value) {
      rig.desk.edit({ type: 'setParam', strip: 'A', param, value });
      load();
    },
    /** Plays on, and gives the last `frames` that were heard, and what the track had then. */
    next(frames, skipped = 0) {
      rig.run(skipped + frames);
      const from = rig.stream.frame - frames;
      return [rig.between(from, frames), sound.subarray(from - start, from - start + frames)];
    },
    all: (frames) => (rig.run(frames), rig.between(start, frames)),
  };
}

/** A busy machine makes a plug-in late, and then its input is rightly heard instead. */
const PATIENT = { retry: 2 };

test('what is played is what is exported, with latency, automation and a sidechain', PATIENT, async () => {
  const limiter = {
    type: 'plugin',
    plugin: { format: 'vst3', id: '2046504473616C6332584D5A00000000' },
    params: { Threshold: -12 },
  };
  const ducker = {
    id: 'duck',
    type: 'plugin',
    plugin: { format: 'lv2', id: 'urn:zamaudio:ZamComp' },
    params: { sidech: true },
    sidechain: 'A',
  };
  const automation = [
    {
      param: 'effects.duck.thr',
      points: [
        { at: 0, value: 0 },
        { at: 20_000, value: -40 },
      ],
    },
  ];
  const tracks = [
    trackOf('A', 'a.wav', { effects: [limiter], gainDb: -12 }),
    trackOf('B', 'a.wav', { effects: [ducker], automation }),
  ];
  const { folder } = makeProject({ tracks }, audio);
  const path = join(folder, 'mix.wav');
  await exportSession(folder, { path, formats: [{ container: 'wav', encoding: 'f32' }] });
  const heard = (await playing(...tracks)).all(24_000);
  expect(peak(heard)).toBeGreaterThan(0.3);
  expect(maxDifference(heard, ffmpegRead(path, 2)[0].subarray(0, 24_000))).toBeLessThan(1e-6);
});

test.each([
  ['crash', 'it crashed (SIGSEGV)'],
  ['nan', 'it gave samples that are not numbers (NaN or infinity)'],
  ['hang', 'it stopped responding'],
])(
  'a plug-in that does %s is bypassed in time and named, and restarts with its state',
  PATIENT,
  async (id, reason) => {
    const effect = testPlugin(id, {}, { plugin: { format: 'clap', id, state: testState({ gain: 0.5 }) } });
    const { plugins, notices, set, next } = await playing(trackOf('A', 'a.wav', { effects: [effect] }));
    const expectGain = (gain) => {
      const [heard, source] = next(3000, 9000);
      expect(
        maxDifference(
          heard,
          source.map((sample) => gain * sample),
        ),
      ).toBe(0);
    };
    expectGain(0.5);
    set(`effects.${id}.0`, 1);
    expectGain(1);
    await until(() => notices.at(-1)).toBe(`The plug-in ${id} on "A" is bypassed, because ${reason}.`);
    expect(plugins.at('A', id).status.state).toBe('failed');
    expectGain(1);
    set(`effects.${id}.0`, 0);
    plugins.at('A', id).restart();
    await plugins.whenLoaded();
    expectGain(0.5);
  },
);

test(
  'one that is late once is passed over meanwhile, and goes on with the values that it missed',
  PATIENT,
  async () => {
    const { plugins, notices, set, next } = await playing(
      trackOf('A', 'a.wav', { effects: [testPlugin('slow', { 1: 0.5 })] }),
    );
    set('effects.slow.0', 700);
    expect(maxDifference(...next(1500, 6000))).toBe(0);
    set('effects.slow.1', 0);
    next(6000);
    await until(() => notices).toEqual([expect.stringContaining('slow on "A" could not keep up')]);
    await until(() => peak(next(300)[0])).toBe(0);
    expect(plugins.at('A', 'slow').status.state).toBe('running');
  },
);

test('when its latency changes, the other tracks are delayed to match', PATIENT, async () => {
  const { plugins, set, next } = await playing(
    trackOf('A', 'a.wav', { effects: [testPlugin('latency', { 0: 100 })] }),
    trackOf('B', 'a.wav', { invert: true }),
  );
  expect(peak(next(6000)[0])).toBe(0);
  for (const frames of [2000, 50]) {
    set('effects.latency.0', frames);
    await until(() => (next(300), plugins.at('A', 'latency').status.latencyFrames)).toBe(frames);
    expect(peak(next(3000, 15_000)[0])).toBe(0);
  }
  set('effects.latency.1', 0);
  expect(peak(next(1000, 9000)[0])).toBeGreaterThan(0.4);
});

test(
  'an instrument that keeps its keys through a reset is not left sounding by a start elsewhere',
  PATIENT,
  async () => {
    const noteClips = [{ beat: 0, beats: 8, notes: [{ beat: 0, beats: 2, key: 64, velocity: 100 }] }];
    const instrument = { type: 'plugin', plugin: { format: 'clap', id: 'notes' } };
    const { rig, next } = await playing({ name: 'A', instrument, noteClips });
    expect(peak(next(3000, 3000)[0])).toBe(0.5);
    rig.roll(0, { run: 2, frame: 10 * 48_000 });
    expect(peak(next(3000, 6000)[0])).toBe(0);
  },
);
