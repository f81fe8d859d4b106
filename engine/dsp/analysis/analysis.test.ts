import { expect, test } from 'vitest';
import {
  centerSignal,
  channelPeaks,
  findSound,
  interpolatePoints,
  joinSignals,
  mixAtOffsets,
  normalizePeak,
  shiftSignal,
  trimSilence,
} from './index.ts';

const signal = (...channels) => channels.map((samples) => Float32Array.from(samples));

test('finds peaks, and normalises all channels alike', () => {
  const input = signal([0.25, -0.5, 0.5], [0, NaN, 0.125]);
  expect(channelPeaks(input)).toEqual([
    { peak: 0.5, frame: 1 },
    { peak: 0.125, frame: 2 },
  ]);
  expect(normalizePeak(input)).toEqual(signal([0.5, -1, 1], [0, NaN, 0.25]));
  expect(normalizePeak(input, -20)[0][2]).toBeCloseTo(0.1, 7);
  expect(normalizePeak(signal([0, 0]))).toEqual(signal([0, 0]));
});

test('centres on the mean or between the extremes', () => {
  expect(centerSignal(signal([1, 1, 4]))).toEqual(signal([-1, -1, 2]));
  expect(centerSignal(signal([1, 1, 4]), 'extremes')).toEqual(signal([-1.5, -1.5, 1.5]));
});

test('trims only what is silent in every channel', () => {
  const input = signal([0, 0.0001, 0, 0.5, 0], [0, 0, -0.25, 0, 0]);
  expect(trimSilence(input)).toEqual(signal([0, 0.5], [-0.25, 0]));
  expect(findSound(input, { ends: 'start', thresholdDb: -90 })).toEqual({ startFrame: 1, endFrame: 5 });
  expect(findSound(input, { ends: 'end' })).toEqual({ startFrame: 0, endFrame: 4 });
  expect(trimSilence(signal([0, 0]))).toEqual(signal([]));
});

test('mixes at offsets, joins and shifts', () => {
  const parts = [
    { channels: signal([1, 2], [3, 4]) },
    { channels: signal([2, 2]), startFrame: 1, gain: 0.5 },
  ];
  expect(mixAtOffsets(parts)).toEqual(signal([1, 3, 1], [3, 5, 1]));
  expect(() => mixAtOffsets([{ channels: [], startFrame: -1 }])).toThrow(/startFrame/);
  expect(joinSignals([signal([1]), signal([2, 3])])).toEqual(signal([1, 2, 3]));
  expect(shiftSignal(signal([1, 2, 3]), 1)).toEqual(signal([0, 1, 2]));
  expect(shiftSignal(signal([1, 2, 3]), -2, 9)).toEqual(signal([3, 9, 9]));
});

test('interpolates between points', () => {
  expect([-1, 0.5, 2, 3, 9].map((x) => interpolatePoints([0, 1, 3], [0, 10, 0], x))).toEqual([0, 5, 5, 0, 0]);
});
