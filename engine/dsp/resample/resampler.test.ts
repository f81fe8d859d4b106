import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { maxDifference, noise, randomBlocks, sine } from '../../../test/rig/signals.ts';
import {
  PullResampler,
  RESAMPLE_QUALITIES,
  Resampler,
  changeSpeed,
  resample,
  resampledFrames,
} from './index.ts';

function stream(resampler, input, seed, longest) {
  const output = input.map(() => []);
  const chunk = input.map(() => new Float32Array(longest));
  const drain = () => {
    for (let count; (count = resampler.read(chunk)) > 0;) {
      chunk.forEach((channel, index) => output[index].push(...channel.subarray(0, count)));
    }
  };
  for (const [start, end] of randomBlocks(input[0].length, { seed, longest })) {
    for (let at = start; at < end; drain()) at += resampler.write(input, end - at, at);
  }
  resampler.end();
  drain();
  return output.map((channel) => Float32Array.from(channel));
}

const RATE_PAIRS = [
  [44100, 48000],
  [48000, 44101],
  [96000, 8000],
  [96000, 11027],
  [22050, 44100.5],
  [48000, 48000],
];

describe.each(RESAMPLE_QUALITIES)('%s', (quality) => {
  test.each(RATE_PAIRS)(
    'from %d to %d gives the same samples in any chunks, and after a reset',
    (fromRate, toRate) => {
      const input = [noise(30_011), noise(30_011, { seed: 2 })];
      const whole = resample(input, fromRate, toRate, quality);
      const resampler = new Resampler({ channelCount: 2, fromRate, toRate, quality });
      for (const longest of [37, 20_000]) {
        const streamed = stream(resampler, input, longest, longest);
        expect(maxDifference(streamed[0], whole[0]) + maxDifference(streamed[1], whole[1])).toBe(0);
        resampler.reset();
      }
    },
  );

  test('gives the exact length at any rates', () => {
    const rate = fc.integer({ min: 4000, max: 192_000 });
    const property = fc.property(
      fc.nat(600),
      rate,
      rate,
      fc.boolean(),
      (frames, fromRate, toRate, variable) => {
        const resampler = new Resampler({ channelCount: 1, fromRate, toRate, quality, variable });
        expect(stream(resampler, [noise(frames)], 1, 100)[0].length).toBe(
          Math.round((frames * toRate) / fromRate),
        );
      },
    );
    fc.assert(property, { numRuns: 20 });
  });
});

test.each(
  RATE_PAIRS.flatMap((pair) => [
    [...pair, false],
    [...pair, true],
  ]),
)('from %d to %d (variable: %s) is in time with the input', (fromRate, toRate, variable) => {
  const resampler = new Resampler({ channelCount: 1, fromRate, toRate, variable });
  const [output] = stream(resampler, [sine(997, fromRate / 5, { sampleRate: fromRate })], 1, 4000);
  const ideal = sine(997, output.length, { sampleRate: toRate });
  expect(maxDifference(output.subarray(500, -500), ideal.subarray(500, -500))).toBeLessThan(1e-7);
});

test('the block and the direct method agree to the very first and last frame', () => {
  const input = [noise(3000)];
  for (const toRate of [48000, 47999]) {
    const [direct] = stream(
      new Resampler({ channelCount: 1, fromRate: 44100, toRate, variable: true }),
      input,
      1,
      999,
    );
    expect(maxDifference(direct, resample(input, 44100, toRate)[0])).toBeLessThan(2e-7);
  }
});

test('hold repeats, linear joins, and equal rates copy', () => {
  const input = [Float32Array.of(1, 3, -1)];
  expect([...resample(input, 1, 2, 'hold')[0]]).toEqual([1, 1, 3, 3, -1, -1]);
  expect([...resample(input, 1, 2, 'linear')[0]]).toEqual([1, 2, 3, 1, -1, -0.5]);
  expect(resample(input, 48000, 48000)).toEqual(input);
});

test.each([0, 3000])(
  'a ratio that moves over %d frames follows the ideal path in any chunks',
  (glideFrames) => {
    const input = sine(1000, 20_000);
    const run = (chunkFrames) => {
      let start = 0;
      const options = { channelCount: 1, fromRate: 48000, toRate: 72000, variable: true, chunkFrames };
      const resampler = new PullResampler(options, ([channel], maxFrames) => {
        channel.set(input.subarray(start, (start += maxFrames)));
        return maxFrames;
      });
      const output = [new Float32Array(6000)];
      resampler.read(output, 1000);
      resampler.setRatio(0.5, glideFrames);
      for (let at = 1000; at < 6000; at += chunkFrames) resampler.read(output, chunkFrames, at);
      return output[0];
    };
    let position = 0;
    const ideal = Float32Array.from({ length: 6000 }, (_, frame) => {
      const value = 0.5 * Math.sin((2 * Math.PI * position) / 48);
      position +=
        1 / (frame < 1000 ? 1.5 : frame >= 1000 + glideFrames ? 0.5 : 1.5 - (frame - 1000) / glideFrames);
      return value;
    });
    const output = run(1000);
    expect(maxDifference(output.subarray(400), ideal.subarray(400))).toBeLessThan(1e-7);
    expect(maxDifference(run(1), output)).toBe(0);
  },
);

test('changes speed backwards, and under modulation', () => {
  const ramp = [Float32Array.from({ length: 8 }, (_, frame) => frame)];
  expect([...changeSpeed(ramp, -2, { quality: 'linear' })[0]]).toEqual([7, 5, 3, 1]);
  const [modulated] = changeSpeed(ramp, 1, { quality: 'linear', modulation: [0, 1, -0.5, 0, 0] });
  expect([...modulated]).toEqual([0, 1, 3, 3.5, 4.5]);
});

test('takes the widest ratios', () => {
  expect(resample([new Float32Array(900).fill(1)], 100, 48000, 'fastest')[0][200_000]).toBeCloseTo(1, 4);
  for (const quality of ['fastest', 'linear']) {
    expect(resample([new Float32Array(90_000).fill(1)], 48000, 101, quality)[0][90]).toBeCloseTo(1, 4);
  }
  expect(resampledFrames(2 ** 33, 44100, 48000)).toBe(9349588672);
});

test('refuses what it cannot do, by name', () => {
  const options = { channelCount: 1, fromRate: 48000, toRate: 44100 };
  expect(() => new Resampler({ ...options, toRate: NaN })).toThrow(/ratio .* from 1\/1024 to 1024/);
  expect(() => new Resampler({ ...options, quality: 'good' })).toThrow(/quality must be one of best/);
  expect(() => new Resampler(options).setRatio(2)).toThrow(/variable: true/);
  expect(() => new Resampler(options).write([new Float32Array(4)], 5)).toThrow(/has 4 frames, not 5/);
});
