import { describe, expect, onTestFinished, test } from 'vitest';
import { HandClocked } from '../../../test/rig/hand-clocked.ts';
import { MemoryDesk, mix, signal, trackOf } from '../../../test/rig/sessions.ts';
import { largestStep, maxDifference, noise, seededRandom, sine, toDb } from '../../../test/rig/signals.ts';
import { planTailFrames } from '../tails.ts';

const RATE = 48_000;
const FRAMES = 96_000;
const ones = signal(2 * FRAMES, () => 1);
const hiss = noise(2 * FRAMES, { amplitude: 0.25 });
const bursts = sine(1000, 2 * FRAMES, { amplitude: 0.5 }).map((sample, frame) =>
  frame % 40_000 >= 10_000 && frame % 40_000 < 20_000 ? sample : 0,
);
const files = { ones: [ones, ones], hiss: [hiss, hiss], bursts: [bursts, bursts] };

const moving = (type, param, depth, params = {}, more = {}) => ({
  type,
  params,
  targets: [{ param, depth }],
  ...more,
});
const lane = (param, ...points) => ({ param, points: points.map(([at, value]) => ({ at, value })) });
const key = (settings) => trackOf('Key', 'bursts', { output: null, ...settings });
const wave = (cycles) => Math.sin(2 * Math.PI * cycles);

/** The level in dB of a track of ones, at each frame. */
function levelsOf(settings, { tracks = [], ...session } = {}) {
  const [left] = mix({ tracks: [trackOf('A', 'ones', settings), ...tracks], ...session }, files, FRAMES);
  return left.map(toDb);
}

/** Compares at the control points, between which a gain goes straight. */
function expectLevels(levels, levelAt, toleranceDb = 1e-4) {
  const points = signal(FRAMES / 32, (index) => levels[32 * index]);
  expect(
    maxDifference(
      points,
      signal(points.length, (index) => levelAt((32 * index) / RATE)),
    ),
  ).toBeLessThan(toleranceDb);
}

describe('against a formula', () => {
  test.each([
    ['the fader', {}, 'gainDb'],
    ['an effect', { effects: [{ type: 'gain' }] }, 'effects.gain.gainDb'],
    [
      'an effect behind latency',
      { gainDb: 0, effects: [{ type: 'fir', params: { mix: 0 } }, { type: 'gain' }] },
      'effects[1].gainDb',
    ],
    [
      'a nested effect',
      { effects: [{ type: 'parallel', branches: [{ effects: [{ type: 'gain' }] }, { mute: true }] }] },
      'effects.gain.gainDb',
    ],
    [
      'a branch',
      { effects: [{ type: 'parallel', branches: [{}, { mute: true }] }] },
      'effects.parallel.gain1Db',
    ],
    ['a send', { output: null, sends: [{ to: 'Bus' }] }, 'sends.Bus.gainDb'],
  ])('a sine rises from 0 at frame 0, on %s', (_, settings, param) => {
    const modulators = [moving('lfo', param, 6, { rate: 2 })];
    expectLevels(
      levelsOf({ ...settings, modulators }, { buses: [{ name: 'Bus' }] }),
      (time) => 6 * wave(2 * time),
    );
  });

  test('modulators add up, on top of automation, and stop at the end of the range', () => {
    const automation = [lane('gainDb', [0, 0], [FRAMES, 40])];
    const modulators = [
      moving('lfo', 'gainDb', 6, { phase: 90 }),
      moving('macro', 'gainDb', 20, { value: 0.5 }),
    ];
    expectLevels(levelsOf({ automation, modulators }), (time) =>
      Math.min(48, 20 * time + 10 + 6 * wave(time + 0.25)),
    );
  });

  test('the depth of a frequency is in octaves', () => {
    const filtered = (frequency, modulators) =>
      mix(
        {
          tracks: [
            trackOf('A', 'hiss', { effects: [{ type: 'filter', params: { frequency } }], modulators }),
          ],
        },
        files,
        5000,
      );
    expect(filtered(500, [moving('macro', 'effects.filter.frequency', 4, { value: 0.5 })])).toEqual(
      filtered(2000),
    );
  });

  test('a period in beats follows the tempo map', () => {
    const tempo = { bpm: 120, changes: [{ beat: 2, bpm: 90 }] };
    const levels = levelsOf({ modulators: [moving('lfo', 'gainDb', 6, { beats: 0.5 })] }, { tempo });
    expectLevels(levels, (time) => 6 * wave(2 * (time < 1 ? 2 * time : 2 + 1.5 * (time - 1))));
  });

  test('a moving rate is integrated', () => {
    const swept = {
      modulators: [moving('lfo', 'gainDb', 6)],
      automation: [lane('modulators.lfo.rate', [0, 1], [FRAMES, 5])],
    };
    expectLevels(levelsOf(swept), (time) => 6 * wave(time + time * time), 1e-3);
  });

  test('one modulator scales another', () => {
    const modulators = [
      moving('lfo', 'gainDb', 6, { rate: 5, amount: 0.5 }),
      moving('lfo', 'modulators.lfo.amount', 0.5),
    ];
    expectLevels(levelsOf({ modulators }), (time) => 6 * wave(5 * time) * (0.5 + 0.5 * wave(time)));
  });

  test.each([
    ['triangle', [0.5, 0.5, -0.5, -0.5]],
    ['square', [1, 1, -1, -1]],
    ['saw', [-0.75, -0.25, 0.25, 0.75]],
    ['saw-down', [0.75, 0.25, -0.25, -0.75]],
  ])('a %s has its shape, and no jump', (shape, values) => {
    const levels = levelsOf({ modulators: [moving('lfo', 'gainDb', 1, { shape, rate: 1 })] });
    values.forEach((value, index) => expect(levels[54_000 + 12_000 * index]).toBeCloseTo(value, 3));
    expect(largestStep(levels)).toBeLessThan(0.007);
  });

  test('steps play in turn', () => {
    const params = { beats: 0.5, length: 3, step1: 0.1, step2: 0.9, step3: 0.4 };
    const levels = levelsOf({ modulators: [moving('steps', 'gainDb', -10, params)] });
    const heard = [0, 1, 2, 3, 4].map((step) => Number(levels[12_000 * step + 600].toFixed(3)));
    expect(heard).toEqual([-1, -9, -4, -1, -9]);
  });

  test('random values are even, and follow the seed', () => {
    const valuesOf = (seed) => {
      const levels = levelsOf({ modulators: [moving('random', 'gainDb', 1, { rate: 75, seed })] });
      return Array.from({ length: 150 }, (_, step) => levels[640 * step + 576]);
    };
    const values = valuesOf(1);
    for (const quarter of [0, 1, 2, 3])
      expect(values.filter((value) => Math.floor(4 * value) === quarter).length).toBeGreaterThan(22);
    expect(valuesOf(1)).toEqual(values);
    expect(valuesOf(2)).not.toEqual(values);
  });

  test('an angle goes round', () => {
    const at = (azimuth, modulators) =>
      mix({ tracks: [trackOf('A', 'ones', { azimuth, modulators })], master: { channels: 4 } }, files, 64);
    expect(at(150, [moving('macro', 'azimuth', 120, { value: 1 })])).toEqual(at(-90));
  });

  test('a tail is as long as the longest that modulation allows', () => {
    const tailOf = (decay, modulators) => {
      const { plan } = new MemoryDesk(
        { tracks: [trackOf('A', 'hiss', { effects: [{ type: 'reverb', params: { decay } }], modulators })] },
        files,
      );
      return planTailFrames(plan, new Map());
    };
    expect(tailOf(2, [moving('lfo', 'effects.reverb.decay', -1)])).toBe(tailOf(3));
  });
});

describe('a follower', () => {
  const ducking = (param) => [
    moving('follower', param, -20, { attack: 0.002, release: 0.1 }, { sidechain: 'Key' }),
  ];
  const plain = () => levelsOf({ modulators: ducking('gainDb') }, { tracks: [key()] });

  test('reaches the peak level, and falls with its time constant', () => {
    const levels = plain();
    expect(levels[10_000]).toBe(0);
    expect(levels[19_000]).toBeCloseTo(-10, 1);
    expect(levels[29_600] / levels[24_800]).toBeCloseTo(1 / Math.E, 3);
  });

  const late = () => ({ type: 'fir', params: { mix: 0 } });
  test.each([
    ['its key is late', {}, { effects: [late()] }, 'gainDb'],
    ['its own strip is late', { effects: [late()] }, {}, 'gainDb'],
    [
      'its effect lies between latencies',
      { effects: [late(), { type: 'gain' }, late()] },
      { effects: [late(), late()] },
      'effects.gain.gainDb',
    ],
    [
      'it moves a send',
      { effects: [late()], output: null, sends: [{ to: 'Bus' }] },
      { mute: true },
      'sends.Bus.gainDb',
    ],
  ])('keeps time when %s', (_, settings, ofKey, param) => {
    const levels = levelsOf(
      { ...settings, modulators: ducking(param) },
      { tracks: [key(ofKey)], buses: [{ name: 'Bus' }] },
    );
    expect(maxDifference(levels, plain())).toBeLessThan(1e-4);
  });

  test('of its own strip hears an instrument', () => {
    const noteClips = [{ beat: 0, beats: 4, notes: [{ beat: 0, beats: 4, key: 60 }] }];
    const played = (gainDb, modulators) => {
      const track = {
        name: 'A',
        instrument: { type: 'synth' },
        noteClips,
        effects: [{ type: 'gain', params: { gainDb } }],
        modulators,
      };
      return mix({ tracks: [track] }, files, 12_000)[0].subarray(6000);
    };
    expect(played(0, [moving('follower', 'effects.gain.gainDb', -20, { gainDb: 60 })])).toEqual(played(-20));
  });

  test('of its own strip hears the input for an effect, and the effects for the fader and sends', () => {
    const settings = {
      effects: [{ type: 'gain', params: { gainDb: -20 } }],
      sends: [{ to: 'Bus', preFader: true }],
    };
    const levelWith = (param, output) =>
      levelsOf(
        { ...settings, output, modulators: [moving('follower', param, -10)] },
        { buses: [{ name: 'Bus', mute: output !== null }] },
      ).at(-1);
    expect(levelWith('effects.gain.gainDb', 'master')).toBeCloseTo(-30, 3);
    expect(levelWith('gainDb', 'master')).toBeCloseTo(-21, 3);
    expect(levelWith('sends.Bus.gainDb', null)).toBeCloseTo(-21, 3);
  });
});

const tangle = (withFollowers) => ({
  tracks: [
    trackOf('A', 'hiss', {
      effects: [{ type: 'limiter' }, { type: 'gain' }, ...(withFollowers ? [{ type: 'chorus' }] : [])],
      sends: [{ to: 'Bus' }],
      modulators: [
        {
          id: 'a',
          type: 'lfo',
          params: { rate: 3 },
          targets: ['effects.gain.gainDb', 'pan', 'sends.Bus.gainDb'].map((param) => ({ param, depth: 0.9 })),
        },
        moving('random', 'modulators.a.rate', 2, { rate: 9, smooth: 0.5 }),
        moving('steps', 'modulators.random.rate', 1, { beats: 0.25 }),
        ...(withFollowers
          ? [
              moving('follower', 'modulators.a.rate', 3, {}, { sidechain: 'Key' }),
              moving('follower', 'modulators.follower.release', 0.5),
              moving('lfo', 'modulators.follower-2.attack', 0.004),
              moving('follower', 'effects.chorus.rate', 2, {}, { sidechain: 'Key' }),
            ]
          : []),
      ],
      automation: [
        lane('modulators.a.rate', [5000, 1], [70_000, 4]),
        lane('modulators.steps.step2', [0, 0], [30_000, 1]),
      ],
    }),
    key({ effects: [{ type: 'fir' }] }),
  ],
  buses: [{ name: 'Bus' }],
});

function open(...args) {
  const desk = new HandClocked(...args);
  onTestFinished(() => desk.close());
  return desk;
}

describe('the same samples', () => {
  test('at any block size', () => {
    const random = seededRandom(1);
    const [expected] = mix(tangle(true), files, 60_000, { blocks: () => 4096 });
    for (const blocks of [() => 32, () => 1 + Math.floor(random() * 700)])
      expect(maxDifference(mix(tangle(true), files, 60_000, { blocks })[0], expected)).toBe(0);
  });

  test('in playback on several threads', () => {
    const desk = open(tangle(true), files, { threads: 3 });
    const start = desk.roll(50_000);
    expect(maxDifference(desk.between(start, 30_000), mix(tangle(true), files, 30_000)[0])).toBe(0);
  });

  test('after a start in mid-song, and on each turn of a loop', () => {
    const [start, end] = [128_000, 140_800];
    const desk = open({ ...tangle(false), loop: { enabled: true, start, end } }, files);
    const first = desk.roll(60_000, { frame: start });
    const expected = mix(tangle(false), files, end)[0].subarray(start + 1000, end - 1000);
    for (const turn of [0, 1, 2])
      expect(
        maxDifference(desk.between(first + turn * (end - start) + 1000, expected.length), expected),
      ).toBeLessThan(1e-6);
  });
});

test('a change by hand makes no jump, and the next start is locked to the timeline again', () => {
  const modulators = [moving('lfo', 'gainDb', 6, { rate: 1 }), moving('macro', 'gainDb', -12)];
  const desk = new MemoryDesk({ tracks: [trackOf('A', 'ones', { modulators })] }, files);
  const heard = [...desk.play(60_000)[0]];
  desk.edit({ type: 'setParam', strip: 'A', param: 'modulators.lfo.rate', value: 1.4 });
  heard.push(...desk.play(4000)[0]);
  expect(largestStep(Float32Array.from(heard, toDb))).toBeLessThan(0.002);
  desk.edit({ type: 'setParam', strip: 'A', param: 'modulators.macro.value', value: 1 });
  heard.push(...desk.play(4000)[0]);
  expect(largestStep(Float32Array.from(heard, toDb))).toBeLessThan(0.02);
  desk.graph.reset(desk.frame);
  expect(toDb(desk.play(32)[0][0])).toBeCloseTo(6 * wave((1.4 * 68_000) / RATE) - 12, 4);
});
