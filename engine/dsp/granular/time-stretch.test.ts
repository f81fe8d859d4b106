import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TONE_FREQUENCIES, measureStretch } from '../../../test/quality/synthesis.ts';
import { maxDifference, noise, peak, randomBlocks, rms, toDb } from '../../../test/rig/signals.ts';
import { TimeStretcher, stretchTime } from './index.ts';

const sampleRate = 48000;

test.each([0.5, 0.9, 1.1, 2, 4])(
  'at %d times the length, a tone keeps its pitch and level to the end',
  (factor) => {
    for (const frequencyHz of TONE_FREQUENCIES) {
      const { errorPercent, levelDb, rippleDb } = measureStretch(frequencyHz, factor);
      expect(Math.abs(errorPercent)).toBeLessThan(0.1);
      expect(Math.abs(levelDb)).toBeLessThan(0.1);
      expect(rippleDb).toBeLessThan(0.2);
    }
  },
);

test('noise keeps its level, and a factor of 1 changes nothing', () => {
  const input = noise(24000);
  expect(Math.abs(toDb(rms(stretchTime([input], 1.7, { sampleRate })[0]) / rms(input)))).toBeLessThan(0.2);
  expect(maxDifference(stretchTime([input], 1, { sampleRate })[0], input)).toBe(0);
});

test.each([0.6, 1.5, 2.5])(
  'at %d times the length, each drum hit comes once, whole and near its time',
  (factor) => {
    const hits = [6000, 19000, 29500, 41111];
    const input = new Float32Array(52000);
    for (const at of hits)
      input.set(
        noise(900, { amplitude: 0.4 }).map((sample, frame) => (frame === 0 ? 1 : sample * 0.99 ** frame)),
        at,
      );
    const [output] = stretchTime([input], factor, { sampleRate });
    const found = [...output.keys()].filter((frame) => output[frame] > 0.45);
    expect(found.map((frame) => output[frame])).toEqual([1, 1, 1, 1]);
    found.forEach((frame, index) =>
      expect(Math.abs(frame - hits[index] * factor)).toBeLessThan(0.03 * sampleRate * Math.max(1, factor)),
    );
  },
);

test('any lengths: exact output, reads inside the source, and the same samples in any pieces', () => {
  fc.assert(
    fc.property(fc.nat(9000), fc.nat(9000), fc.boolean(), (inputFrames, outputFrames, keepAttacks) => {
      const input = noise(inputFrames);
      let strayReads = 0;
      const read = ([channel], start, frames) => {
        if (start < 0 || start + frames > inputFrames || frames > channel.length) strayReads++;
        channel.set(input.subarray(start, start + frames));
      };
      const options = {
        sampleRate: 22050,
        channelCount: 1,
        inputFrames,
        outputFrames,
        read,
        keepAttacks,
        jitterSeconds: 0.01,
      };
      const whole = new Float32Array(outputFrames + 5);
      expect(new TimeStretcher(options).read([whole])).toBe(outputFrames);
      const pieces = new Float32Array(outputFrames + 5);
      const stretcher = new TimeStretcher(options);
      for (const [start, end] of randomBlocks(pieces.length)) stretcher.read([pieces.subarray(start, end)]);
      expect([maxDifference(whole, pieces), strayReads]).toEqual([0, 0]);
      expect(peak(whole)).toBeLessThan(0.75);
    }),
    { numRuns: 40 },
  );
});
