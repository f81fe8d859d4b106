import { expect, test, vi } from 'vitest';
import { impulse, maxDifference, noise, peak, randomBlocks, rms } from '../../../test/rig/signals.ts';
import { applyEffect } from '../../effects/standalone.ts';
import { BlockTransform } from './block-transform.ts';
import { Convolver, convolve, prepareResponse } from './index.ts';

/** By the definition. It is quick when `sparse` is mostly zeros. */
function direct(sparse, other) {
  const sum = new Float64Array(sparse.length + other.length - 1);
  sparse.forEach((weight, at) => {
    for (let frame = 0; weight !== 0 && frame < other.length; frame++)
      sum[at + frame] += weight * other[frame];
  });
  return sum;
}

const thinned = (samples) => samples.map((sample, frame) => (frame % 1999 === 0 ? sample : 0));

test.each([1, 255, 257, 3584, 3585, 14_337, 32_256, 32_257, 170_001])('a response of %d frames', (frames) => {
  const [signal, response] = [thinned(noise(40_000)), noise(frames, { seed: 2 })];
  const expected = direct(signal, response);
  expect(maxDifference(convolve(signal, response), expected)).toBeLessThan(2e-6);
  for (const latency of ['auto', 256, 1024, 8192, 32_768]) {
    expect(maxDifference(through([signal], [response], { latency })[0], expected)).toBeLessThan(2e-6);
  }
});

test('gives the same samples in any blocks, through silence, and after a reset', () => {
  const input = noise(200_000).fill(0, 20_000, 160_000);
  const convolver = new Convolver({
    channelCount: 1,
    prepared: prepareResponse([noise(50_000, { seed: 3 })]),
  });
  const [whole, cut] = [input.slice(), input.slice()];
  convolver.process([whole]);
  convolver.reset();
  for (const [start, end] of randomBlocks(cut.length)) convolver.process([cut.subarray(start, end)]);
  expect(maxDifference(whole, cut)).toBe(0);
  expect(peak(whole.subarray(130_000, 160_000))).toBe(0);
});

test('never does two of its longest transforms in one block of 256', () => {
  const convolver = new Convolver({ channelCount: 2, prepared: prepareResponse([noise(144_000)]) });
  const spies = [
    vi.spyOn(BlockTransform.prototype, 'forward'),
    vi.spyOn(BlockTransform.prototype, 'inverse'),
  ];
  const blocks = Array.from({ length: 192 }, () => {
    spies.forEach((spy) => spy.mockClear());
    convolver.process([noise(256), noise(256)]);
    return spies.flatMap((spy) => spy.mock.contexts);
  });
  spies.forEach((spy) => spy.mockRestore());
  const longest = [...new Set(blocks.flat())][2];
  expect(Math.max(...blocks.map((used) => used.filter((fft) => fft === longest).length))).toBe(1);
});

const through = (input, response, params = {}) =>
  applyEffect('convolver', input, {
    sampleRate: 48000,
    params: { file: 'room.wav', normalize: false, ...params },
    readAudio: (_, maxFrames) => response.map((samples) => samples.subarray(0, maxFrames)),
  });

test.each([
  [1, 1, [[1, 0, 0, 0]]],
  [1, 2, [[0.5, 0.5, 0, 0]]],
  [
    2,
    1,
    [
      [1, 0, 0, 0],
      [2, 0, 0, 0],
    ],
  ],
  [
    2,
    2,
    [
      [1, 0, 0, 0],
      [0, 2, 0, 0],
    ],
  ],
  [
    2,
    3,
    [
      [1, 0, 0, 0],
      [0, 2, 0, 0],
    ],
  ],
  [
    2,
    4,
    [
      [1, 0, 2, 0],
      [0, 1, 0, 2],
    ],
  ],
  [
    3,
    2,
    [
      [1, 0, 0, 0],
      [0, 2, 0, 0],
      [3, 0, 0, 0],
    ],
  ],
])('routes %d channels through a response of %d', (channelCount, responseCount, expected) => {
  const input = Array.from({ length: channelCount }, (_, index) => Float32Array.of(index + 1));
  const output = through(
    input,
    Array.from({ length: responseCount }, (_, index) => impulse(4, index)),
  );
  expected.forEach((samples, index) => expect(maxDifference(output[index], samples)).toBeLessThan(1e-6));
});

test('delays, reverses, shortens and levels a response', () => {
  const [reversed] = through([impulse(1)], [Float32Array.of(1, 2, 3)], {
    reverse: true,
    preDelay: 2 / 48000,
  });
  expect(maxDifference(reversed, [0, 0, 3, 2, 1])).toBeLessThan(1e-6);
  const [shortened] = through([impulse(1)], [new Float32Array(9000).fill(1)], { length: 0.1 });
  expect(shortened.length).toBe(4800);
  expect(peak(shortened.subarray(-10))).toBeLessThan(0.001);
  const input = noise(48000);
  const [levelled] = through([input], [noise(500, { seed: 9 })], { normalize: true });
  expect(rms(levelled) / rms(input)).toBeCloseTo(1, 1);
});

test('passes audio through with no file', () => {
  expect(applyEffect('convolver', [noise(999)], { sampleRate: 48000 })).toEqual([noise(999)]);
});
