import { describe, expect, test } from 'vitest';
import { MemoryDesk, mix, signal, trackOf } from '../../test/rig/sessions.ts';
import { seededRandom } from '../../test/rig/signals.ts';
import { CONTAINER_KINDS } from '../effects/containers/kinds.ts';
import { everyEffect } from '../effects/nesting.ts';
import { applyEdit } from '../session/edits/apply.ts';
import { parseSession } from '../session/parse.ts';
import { serialiseSession } from '../session/serialise.ts';
import { planTailFrames } from './tails.ts';

const FRAMES = 24_000;
const noise = (seed) => {
  const random = seededRandom(seed);
  return signal(FRAMES, () => 0.5 * random() - 0.25);
};
const impulse = signal(FRAMES, (frame) => Number(frame === 0));
const FILES = {
  'noise.wav': [noise(1), noise(2)],
  'mono.wav': [noise(3)],
  'impulse.wav': [impulse, impulse],
  'steady.wav': [1, 2].map(() => signal(FRAMES * 4, (frame) => 0.5 * Math.sin(frame / 50))),
};
const sessionOf = (effects, file = 'noise.wav', more = {}) => ({
  tracks: [trackOf('A', file, { effects, ...more })],
});
const through = (effects, file, more, options) => mix(sessionOf(effects, file, more), FILES, FRAMES, options);
const LATENT = { type: 'limiter', params: { ceilingDb: 0 } };

function worstError(channels, expectedAt) {
  let worst = 0;
  for (const [channel, samples] of channels.entries())
    for (const [frame, sample] of samples.entries())
      worst = Math.max(worst, Math.abs(sample - expectedAt(channel, frame)));
  return worst;
}

function gainDbAt(response, frequencyHz, sampleRate = 48_000) {
  const [real, imaginary] = [Math.cos, Math.sin].map((wave) =>
    response.reduce(
      (sum, sample, frame) => sum + sample * wave((2 * Math.PI * frequencyHz * frame) / sampleRate),
      0,
    ),
  );
  return 20 * Math.log10(Math.hypot(real, imaginary));
}

describe('parallel', () => {
  const [left, right] = FILES['noise.wav'];
  const inputAt = (channel, frame) => [left, right][channel][frame];

  test('sums its branches at their levels', () => {
    const output = through([{ type: 'parallel', branches: [{}, { gainDb: -20 }, { mute: true }] }]);
    expect(worstError(output, (channel, frame) => 1.1 * inputAt(channel, frame))).toBeLessThan(1e-7);
  });

  test('lines up branches of any latency and depth, so that a flipped one cancels', () => {
    const inner = { type: 'parallel', branches: [{ effects: [LATENT, LATENT] }] };
    const flip = { type: 'gain', params: { invert: true } };
    const output = through([{ type: 'parallel', branches: [{ effects: [inner] }, { effects: [flip] }] }]);
    expect(worstError(output, () => 0)).toBeLessThan(1e-7);
  });

  test('solo silences the other branches, and bypass and mix keep the input in time', () => {
    const branches = [{ gainDb: -20, solo: true, effects: [LATENT] }, {}];
    const cases = [
      [{}, 0.1],
      [{ bypass: true }, 1],
      [{ params: { mix: 0.5 } }, 0.55],
    ];
    for (const [settings, gain] of cases) {
      const output = through([{ type: 'parallel', branches, ...settings }]);
      expect(worstError(output, (channel, frame) => gain * inputAt(channel, frame))).toBeLessThan(1e-7);
    }
  });

  test('an effect in a branch is keyed and automated as it is outside one', () => {
    const compressor = { type: 'compressor', sidechain: 'Key', params: { thresholdDb: -30 } };
    const points = [
      { at: 1000, value: 1 },
      { at: 9000, value: 12 },
    ];
    const render = (effects) => {
      const { tracks } = sessionOf(effects, 'noise.wav', {
        automation: [{ param: 'effects.compressor.ratio', points }],
      });
      const key = trackOf('Key', 'steady.wav', { effects: [LATENT, LATENT], mute: true });
      return mix({ tracks: [...tracks, key] }, FILES, FRAMES);
    };
    const nested = render([{ type: 'parallel', branches: [{ effects: [LATENT, compressor] }] }]);
    expect(nested).toEqual(render([LATENT, compressor]));
  });

  test('its tail is that of its longest branch', () => {
    const echo = (time) => ({ type: 'delay', params: { time } });
    const tailOf = (effects) => {
      const { plan, prepared } = new MemoryDesk(sessionOf(effects), FILES);
      return planTailFrames(plan, prepared);
    };
    const branches = [{ effects: [echo(0.1)] }, { effects: [echo(0.2), echo(0.1)] }];
    expect(tailOf([{ type: 'parallel', branches }])).toBe(tailOf([echo(0.2), echo(0.1)]));
  });
});

describe('bands', () => {
  const EDGES = [120, 800, 3000, 9000];
  const bandsOf = (count, settings = () => ({})) => ({
    type: 'bands',
    branches: [0, ...EDGES].slice(0, count).map((fromHz, index) => ({ fromHz, ...settings(index) })),
  });

  test.each([2, 3, 4, 5])('%i bands sum flat', (count) => {
    const [response] = through(
      [bandsOf(count, (index) => ({ effects: index === 1 ? [{ type: 'gain' }] : [] }))],
      'impulse.wav',
    );
    for (const frequencyHz of [20, 120, 300, 800, 2000, 3000, 9000, 20_000])
      expect(Math.abs(gainDbAt(response, frequencyHz))).toBeLessThan(0.001);
  });

  test('a band follows the Linkwitz-Riley formula', () => {
    const [response] = through([bandsOf(3, (index) => ({ solo: index === 1 }))], 'impulse.wav');
    for (const frequencyHz of [30, 120, 300, 800, 3200]) {
      const [low, high] = EDGES.map(
        (edgeHz) => (Math.tan((Math.PI * frequencyHz) / 48_000) / Math.tan((Math.PI * edgeHz) / 48_000)) ** 4,
      );
      expect(gainDbAt(response, frequencyHz)).toBeCloseTo(20 * Math.log10(low / (1 + low) / (1 + high)), 2);
    }
  });
});

test('mid comes before side, and the two sum to the input', () => {
  const [left, right] = FILES['noise.wav'];
  const output = through([{ type: 'mid-side', branches: [{ gainDb: -20 }, {}] }]);
  const expectedAt = (channel, frame) =>
    (0.1 * (left[frame] + right[frame]) + (channel === 0 ? 1 : -1) * (left[frame] - right[frame])) / 2;
  expect(worstError(output, expectedAt)).toBeLessThan(1e-7);
  const plain = through([], 'mono.wav');
  const split = through([{ type: 'mid-side' }], 'mono.wav');
  expect(worstError(split, (channel, frame) => plain[channel][frame])).toBeLessThan(1e-7);
});

const PRESETS = CONTAINER_KINDS.flatMap(({ type, presets }) =>
  Object.entries(presets).map(([name, branches]) => [name, { id: 'box', type, branches }]),
);

test.each(PRESETS)('"%s" is the same at every block size, and after saving', (_, container) => {
  const points = [
    { at: 100, value: 0 },
    { at: 20_000, value: -12 },
  ];
  const more = { automation: [{ param: 'effects.box.gain2Db', points }] };
  const random = seededRandom(4);
  const whole = through([container], 'mono.wav', more, { blocks: () => 4096 });
  expect(through([container], 'mono.wav', more, { blocks: () => 1 + Math.floor(random() * 300) })).toEqual(
    whole,
  );
  const session = parseSession({ version: 1, ...sessionOf([container], 'mono.wav', more) });
  expect(parseSession(JSON.parse(serialiseSession(session)))).toEqual(session);
});

test('edits within a container that is playing make no click', () => {
  const desk = new MemoryDesk(sessionOf([{ id: 'box', type: 'parallel' }], 'steady.wav'), FILES);
  const box = { strip: 'A', effect: 'box' };
  const edits = [
    { type: 'addEffect', strip: 'A', into: { effect: 'box', branch: 2 }, effect: { type: 'gain' } },
    { type: 'addBranch', ...box },
    { type: 'addEffect', strip: 'A', into: { effect: 'box', branch: 3 }, effect: { type: 'filter' } },
    { type: 'setEffect', ...box, params: { solo2: true } },
    { type: 'setEffect', ...box, bypass: true },
    { type: 'setEffect', ...box, bypass: false },
    { type: 'moveEffect', strip: 'A', effect: 'gain', toStrip: 'A', index: 0 },
    { type: 'removeBranch', ...box, branch: 2 },
    { type: 'removeEffect', ...box },
  ];
  const played = [...desk.play(3000)[0]];
  for (const [index, edit] of edits.entries()) {
    desk.edit(edit);
    played.push(...desk.play(index === 1 ? 200 : 3000)[0]);
  }
  const steps = played.slice(1).map((sample, frame) => Math.abs(sample - played[frame]));
  // Three branches of this sine move by 0.03 a frame.
  expect(Math.max(...steps)).toBeLessThan(0.035);
});

describe('edits', () => {
  const lane = (param) => ({ param, points: [{ at: 0, value: -1 }] });
  const branches = [{}, { effects: [{ type: 'gain' }] }, { gainDb: -3, effects: [{ type: 'gain' }] }];
  const automation = ['box.gain2Db', 'box.gain3Db', 'gain.gainDb', 'gain-2.gainDb'].map((name) =>
    lane(`effects.${name}`),
  );
  const session = parseSession({
    version: 1,
    tracks: [{ name: 'A', effects: [{ id: 'box', type: 'parallel', branches }], automation }],
  });
  const box = { strip: 'A', effect: 'box' };
  const lanesOf = ({ tracks }) => tracks[0].automation.map(({ param }) => param.slice('effects.'.length));

  test('a removed branch takes only its own automation', () => {
    const after = applyEdit(session, { type: 'removeBranch', ...box, branch: 2 });
    expect(lanesOf(after)).toEqual(['box.gain3Db', 'gain-2.gainDb']);
    expect(after.tracks[0].effects[0].params.gain3Db).toBe(-3);
    expect(parseSession(JSON.parse(serialiseSession(after)))).toEqual(after);
  });

  test('a copy gets ids and lanes of its own', () => {
    const after = applyEdit(session, { type: 'moveEffect', ...box, toStrip: 'A', index: 1, copy: true });
    const ids = everyEffect(after.tracks[0].effects).map(({ id }) => id);
    expect(ids).toEqual(['box', 'gain', 'gain-2', 'box-2', 'gain-3', 'gain-4']);
    expect(lanesOf(after).slice(4)).toEqual([
      'box-2.gain2Db',
      'box-2.gain3Db',
      'gain-3.gainDb',
      'gain-4.gainDb',
    ]);
  });

  test('what cannot be is refused by name', () => {
    const parse = (effect) => () => parseSession({ version: 1, ...sessionOf([effect]) });
    const nested = (depth) => ({
      type: 'parallel',
      branches: [{ effects: depth > 1 ? [nested(depth - 1)] : [] }],
    });
    expect(parse(nested(4))).not.toThrow();
    expect(parse(nested(5))).toThrow('nest at most 4 deep');
    expect(parse({ type: 'gain', branches: [] })).toThrow('gain is not a container');
    expect(parse({ type: 'bands', branches: [{}] })).toThrow('branches must be a list of 2 to 5, not of 1');
    expect(parse({ type: 'bands', branches: [{}, { fromHz: 5 }] })).toThrow('branches[1].fromHz must be');
    expect(
      parse({ type: 'parallel', branches: [{}, { effects: [{ type: 'gain', params: { q: 1 } }] }] }),
    ).toThrow('tracks[0].effects[0].branches[1].effects[0].params.q');
    const into = { effect: 'box', branch: 1 };
    expect(() => applyEdit(session, { type: 'moveEffect', ...box, toStrip: 'A', index: 0, into })).toThrow(
      'into itself',
    );
  });
});
