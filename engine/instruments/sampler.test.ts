import { describe, expect, test } from 'vitest';
import { samplerErrorDb } from '../../test/quality/instruments.ts';
import { frequencyOf } from '../../test/quality/synthesis.ts';
import { note, play, samplesOf } from '../../test/rig/instruments.ts';
import { amplitudeAt, maxDifference, noise, peak, sine } from '../../test/rig/signals.ts';
import { keyInName, padsFor, slicesOf, zonesFor } from './sampler/layout.ts';

const hiss = noise(2000);
const audio = {
  hiss: [hiss],
  wide: [hiss, noise(2000, { seed: 2 })],
  tone: [sine(480, 24_000)],
  ones: [new Float32Array(9000).fill(1)],
};
const sound = (zones, events, frames, { facts, ...params } = {}) =>
  play('sampler', events, frames, { ...samplesOf(audio, zones, facts), params });
const held = (key, frames = 1e6) => note(0, frames, key, 127);

test('at its root, a recording comes out bit for bit', () => {
  const output = sound([{ file: 'wide' }], note(77, 5000, 60, 127), 2077);
  expect(output.map((channel) => channel.subarray(77))).toEqual(audio.wide);
});

test('the pitch follows the key, the file’s rate, and its root and tuning unless the zone has its own', () => {
  const facts = { sampleRate: 44_100, rootKey: 57, cents: 50 };
  const pitch = (zone, key) =>
    frequencyOf(sound([{ file: 'tone', ...zone }], held(key), 9000, { facts })[0].subarray(100));
  expect(pitch({}, 69)).toBeCloseTo(441 * 2 ** (11.5 / 12), 1);
  expect(pitch({ rootKey: 72, cents: 100 }, 59)).toBeCloseTo(441 / 2, 1);
});

test('transposing adds under -85 dB to a tone of up to 10 kHz', () => {
  for (const [hz, semitones] of [
    [1000, -12],
    [10_000, 1],
    [5000, 19],
  ])
    expect(samplerErrorDb(hz, semitones)).toBeLessThan(-85);
});

test.each([
  [undefined, (frame) => 500 + ((frame - 500) % 300)],
  ['alternating', (frame) => 500 + Math.min((frame - 500) % 600, 599 - ((frame - 500) % 600))],
  ['backward', (frame) => 799 - ((frame - 800) % 300)],
])('the file’s loop repeats exactly, with the direction %s', (direction, frameAt) => {
  const [output] = sound([{ file: 'hiss' }], held(60), 5000, {
    facts: { loop: { start: 500, end: 800, direction } },
  });
  expect(output).toEqual(output.map((_, frame) => hiss[frame < 800 ? frame : frameAt(frame)]));
});

test('a loop of one cycle has no seam at another pitch', () => {
  const [output] = sound([{ file: 'tone', end: 100, loop: { start: 0, end: 100 } }], held(67), 20_000);
  const wanted = sine(480 * 2 ** (7 / 12), 20_000);
  expect(maxDifference(output.subarray(50), wanted.subarray(50))).toBeLessThan(1e-4);
});

test('a zone answers to its keys and velocities, with its part, direction, gain and pan', () => {
  const zones = [
    { file: 'ones', highKey: 59 },
    { file: 'ones', highVelocity: 126 },
    { file: 'hiss', lowKey: 60, highKey: 60, start: 200, end: 1200, reverse: true, gainDb: -20, pan: 1 },
  ];
  const [left, right] = sound(zones, held(60), 2000);
  expect(peak(left)).toBe(0);
  expect(
    maxDifference(
      right.subarray(0, 900),
      hiss
        .slice(300, 1200)
        .reverse()
        .map((sample) => sample / 10),
    ),
  ).toBeLessThan(1e-7);
  expect(Math.abs(right[999]) + peak(right.subarray(1000))).toBe(0);
});

test('a pad plays on after its note, until another of its group chokes it', () => {
  const pad = (key, gainDb) => ({ file: 'ones', lowKey: key, highKey: key, oneShot: true, choke: 1, gainDb });
  const [output] = sound([pad(46, 0), pad(42, -20)], [...held(46, 1), ...note(6000, 1, 42, 127)], 8000);
  expect([output[5999], output[6400]]).toEqual([1, expect.closeTo(0.1, 6)]);
});

test('grains change the pitch and keep the length, and at a scan of 0 they last', () => {
  const grains = (key, scan) =>
    sound([{ file: 'tone' }], held(key), 48_000, {
      mode: 'granular',
      spray: 0,
      density: 5,
      grainSize: 0.1,
      scan,
    })[0];
  const output = grains(72, 1);
  expect(frequencyOf(output.subarray(500, 4000))).toBeCloseTo(960, 0);
  expect(amplitudeAt(output.subarray(14_400, 28_800), 480)).toBeLessThan(0.01);
  expect(peak(output.subarray(14_400))).toBeGreaterThan(0.25);
  expect(peak(output.subarray(29_000))).toBe(0);
  expect(peak(grains(60, 0).subarray(33_000))).toBeGreaterThan(0.25);
});

test('a zone that cannot be played is refused by name', () => {
  expect(() => sound([{ file: 'hiss', start: 2001 }], [], 1)).toThrow('The zone "hiss" starts at frame 2001');
});

describe('dropped files', () => {
  const dropped = (...names) => zonesFor(names.map((file) => ({ file })));

  test('have their key read from their name', () => {
    const names = [
      'Piano C4.wav',
      'a/Rhodes_F#2_soft.aif',
      'bb0.flac',
      'Cello-Eb3v2.wav',
      'Kick 808.wav',
      'Clap1.wav',
      'Pad2.wav',
    ];
    expect(names.map(keyInName)).toEqual([60, 42, 22, 51, undefined, undefined, undefined]);
  });

  test('share out the keys and velocities if they have pitches', () => {
    expect(dropped('C4 v2.wav', 'C3.wav', 'C4 v1.wav')).toEqual([
      { file: 'C3.wav', lowKey: 0, highKey: 54, rootKey: 48 },
      { file: 'C4 v1.wav', lowKey: 55, highKey: 127, rootKey: 60, lowVelocity: 1, highVelocity: 64 },
      { file: 'C4 v2.wav', lowKey: 55, highKey: 127, rootKey: 60, lowVelocity: 65, highVelocity: 127 },
    ]);
  });

  test('are otherwise pads, on General MIDI’s keys where they can be', () => {
    const pads = dropped('Zap.wav', 'OpenHat.wav', '808_kick.wav', 'hh closed.wav', 'Snare 01.wav');
    expect(pads.map(({ file, lowKey, choke }) => [file, lowKey, choke])).toEqual([
      ['808_kick.wav', 36, undefined],
      ['Zap.wav', 37, undefined],
      ['Snare 01.wav', 38, undefined],
      ['hh closed.wav', 42, 1],
      ['OpenHat.wav', 46, 1],
    ]);
    expect(() => padsFor(Array(129).fill('a.wav'))).toThrow('at most 128 pads');
  });

  test('are sliced into pads that cover them', () => {
    expect(
      slicesOf({ file: 'a/Break.wav' }, [900, 2000]).map(({ name, lowKey, start, end }) => [
        name,
        lowKey,
        start,
        end,
      ]),
    ).toEqual([
      ['Break 1', 36, 0, 900],
      ['Break 2', 37, 900, 2000],
      ['Break 3', 38, 2000, undefined],
    ]);
  });
});
