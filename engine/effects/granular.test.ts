import { expect, test } from 'vitest';
import { levelsDb, spreadOf } from '../../test/quality/synthesis.ts';
import {
  amplitudeAt,
  largestStep,
  maxDifference,
  noise,
  peak,
  randomBlocks,
  rms,
  sine,
  toDb,
} from '../../test/rig/signals.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { resolveParams } from './definition.ts';
import { GRANULAR_DISPLAY } from './granular-display.ts';
import { granular } from './granular.ts';
import { Effect, applyEffect } from './standalone.ts';
import { EffectUnit, createBlock } from './unit.ts';

const sampleRate = 48000;
const granulate = (input, params) => applyEffect('granular', input, { sampleRate, params });
const CHORD_HZ = [110, 164.81, 220, 277.18, 329.63];

function chord(frames) {
  const notes = CHORD_HZ.map((frequencyHz) => sine(frequencyHz, frames, { amplitude: 0.15 }));
  return notes[0].map(
    (_, frame) => notes.reduce((sum, note) => sum + note[frame], 0) * Math.exp(-frame / 96000),
  );
}

test.each([{}, { density: 400 }, { spray: 0 }, { grainSize: 0.02, density: 200, reverse: 0.5 }])(
  'keeps the level of a tone and of noise with %j',
  (params) => {
    for (const input of [sine(440, 48000), noise(48000)]) {
      const [output] = granulate([input], params);
      expect(Math.abs(toDb(rms(output.subarray(19200, 48000)) / rms(input)))).toBeLessThan(1);
    }
  },
);

test('transposes, without aliases', () => {
  const shifted = granulate([sine(440, 48000)], { semitones: 12 })[0].subarray(24000, 48000);
  const energyNear = (centreHz) =>
    Math.hypot(...[-6, -3, 0, 3, 6].map((offset) => amplitudeAt(shifted, centreHz + offset)));
  expect(toDb(energyNear(880) / energyNear(440))).toBeGreaterThan(60);
  expect(
    toDb(peak(granulate([sine(18000, 48000)], { semitones: 12 })[0].subarray(24000, 48000))),
  ).toBeLessThan(-60);
});

test('with nothing scattered, the grains add up to the input, past the end of the ring', () => {
  const input = noise(90000);
  const [output] = applyEffect('granular', [input], { sampleRate: 8000, params: { spray: 0 } });
  expect(maxDifference(output.subarray(2128, 90128), input.subarray(2000))).toBeLessThan(1e-5);
});

test('a freeze gives the same samples in any blocks', () => {
  const params = { freeze: true, reverse: 0.3, semitones: 3 };
  const [whole] = granulate([chord(60000)], params);
  const effect = new Effect('granular', { sampleRate, channelCount: 1, params });
  const pieces = chord(60000);
  for (const [start, end] of randomBlocks(60000)) effect.process([pieces.subarray(start, end)]);
  expect(effect.display[GRANULAR_DISPLAY.frozen]).toBe(1);
  expect(maxDifference(pieces, whole.subarray(0, 60000))).toBe(0);
});

test('reverses each grain', () => {
  const rising = Float32Array.from({ length: 48000 }, (_, frame) => frame / 48000);
  const [output] = granulate([rising], {
    reverse: 1,
    window: 'tukey',
    density: 2,
    grainSize: 0.4,
    spray: 0,
    jitter: 0,
  });
  expect((output[24000 + 9000] - output[24000 + 10000]) * 48).toBeCloseTo(1, 3);
});

test('spread parts the channels, in stereo and around a ring', () => {
  const input = noise(24000);
  expect(maxDifference(...granulate([input, input], { spread: 0 }))).toBe(0);
  expect(maxDifference(...granulate([input, input], { spread: 1 }))).toBeGreaterThan(0.2);
  const front = [input, ...Array.from({ length: 3 }, () => new Float32Array(24000))];
  const sounding = (spread) => granulate(front, { spread }).map((channel) => peak(channel) > 0.01);
  expect([0, 0.4, 1].map(sounding)).toEqual([
    [true, false, false, false],
    [true, true, false, true],
    [true, true, true, true],
  ]);
});

test.each([0, 30000])('a freeze from the first frame holds a chord that starts at frame %d', (start) => {
  const input = new Float32Array(15 * sampleRate);
  input.set(chord(sampleRate), start);
  const drone = granulate([input], { freeze: true })[0].subarray(12 * sampleRate, 15 * sampleRate);
  expect(Math.abs(toDb(rms(drone) / rms(chord(24000))))).toBeLessThan(2);
  expect(spreadOf(levelsDb(drone, 9600))).toBeLessThan(3);
  expect(largestStep(drone)).toBeLessThan(2 * largestStep(chord(24000)));
});

test.each([
  ['lets the attack pass', 100],
  ['stops short of the next attack', 13000],
])('a freeze %s', (_, clickFrame) => {
  const input = sine(220, 96000);
  input[clickFrame] = 1.5;
  const drone = granulate([input], { freeze: true })[0].subarray(48000, 96000);
  expect(largestStep(drone)).toBeLessThan(1.1 * largestStep(sine(220, 480)));
  expect(spreadOf(levelsDb(drone, 2400))).toBeLessThan(0.1);
});

test('freezing, thawing and moving every control makes no click', () => {
  const effect = new Effect('granular', { sampleRate, channelCount: 1 });
  const moves = [
    {},
    { freeze: true },
    { grainSize: 0.5, spray: 1 },
    { freeze: false, reverse: 0.5 },
    { semitones: 5, density: 200 },
    { freeze: true },
    { grainSize: 0.05, seed: 9 },
    { freeze: false, semitones: -7 },
  ];
  const samples = sine(200, moves.length * 25013);
  moves.forEach((params, index) => {
    effect.set(params);
    effect.process([samples.subarray(index * 25013, (index + 1) * 25013)]);
  });
  const slope = samples.subarray(1).map((sample, frame) => sample - samples[frame]);
  expect(largestStep(slope.subarray(24000))).toBeLessThan(0.004);
});

test('playback from the middle joins the cloud of an export', () => {
  const input = noise(96000);
  const [exported] = granulate([input], {});
  const unit = new EffectUnit(granular, resolveParams(granular), { sampleRate, channelCount: 1 });
  const block = { ...createBlock(allocateChannels(1, 1000)), frames: 1000 };
  unit.reset(31000);
  for (block.timelineFrame = 31000; block.timelineFrame < 96000; block.timelineFrame += 1000) {
    block.channels[0].set(input.subarray(block.timelineFrame, block.timelineFrame + 1000));
    unit.process(block);
  }
  expect(maxDifference(block.channels[0], exported.subarray(95000, 96000))).toBeLessThan(1e-6);
});

test('the display shows the waveform, and grains that lie on it', () => {
  const effect = new Effect('granular', { sampleRate, channelCount: 1, params: { freeze: true } });
  effect.process([sine(440, 96000)]);
  const { display } = effect;
  const { frozen, waveform, waveformBins, grains, grainCount, grainStride } = GRANULAR_DISPLAY;
  expect(display[frozen]).toBe(1);
  expect(display[waveform + waveformBins - 1]).toBeCloseTo(0.5, 2);
  expect(display[grainCount]).toBeGreaterThan(4);
  for (let index = 0; index < display[grainCount]; index++) {
    const [position, length, level, pan] = display.subarray(grains + index * grainStride);
    expect([position, length, level, pan + 0.5].every((figure) => figure >= 0 && figure <= 1)).toBe(true);
  }
});
