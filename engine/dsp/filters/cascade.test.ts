import { expect, test } from 'vitest';
import { impulse, maxDifference, noise, peak, randomBlocks } from '../../../test/rig/signals.ts';
import { BiquadCascade, designBiquad, oneZeroSection } from './index.ts';

const design = (mode, frequencyHz, q = 1, gainDb = 6) =>
  designBiquad({ mode, frequencyHz, q, gainDb }, 48000);

function directForm(input, { b0, b1, b2, a1, a2 }) {
  const output = new Float64Array(input.length);
  const past = (signal, frame) => signal[frame] ?? 0;
  for (let n = 0; n < input.length; n++) {
    output[n] =
      b0 * input[n] +
      b1 * past(input, n - 1) +
      b2 * past(input, n - 2) -
      a1 * past(output, n - 1) -
      a2 * past(output, n - 2);
  }
  return output;
}

test.each([1, 2, 5])('equals the difference equations on %i channels', (channelCount) => {
  const sections = [
    design('highpass', 10),
    design('bell', 3000, 8),
    oneZeroSection(0.5, 0.3),
    design('bell', 99, 1, 0),
  ];
  const channels = Array.from({ length: channelCount }, (_, index) => noise(3001, { seed: index + 1 }));
  const expected = channels.map((channel) => sections.reduce(directForm, channel));
  new BiquadCascade({ channelCount, sections }).process(channels);
  channels.forEach((channel, index) => expect(maxDifference(channel, expected[index])).toBeLessThan(2e-7));
});

test('gives the same samples however a glide at an odd frame is cut into blocks', () => {
  const [whole, cut] = [1000, 3].map((longest) => {
    const cascade = new BiquadCascade({ channelCount: 1, sections: [design('lowpass', 500)] });
    const samples = noise(1554);
    for (const half of [samples.subarray(0, 777), samples.subarray(777)]) {
      for (const [start, end] of randomBlocks(777, { longest })) cascade.process([half.subarray(start, end)]);
      cascade.setSection(0, design('highshelf', 5000), 45);
    }
    return samples;
  });
  expect(maxDifference(whole, cut)).toBe(0);
});

test('stays bounded when its cutoff leaps between the extremes', () => {
  const sections = [design('lowpass', 20, 30), design('lowpass', 20000, 30)];
  const cascade = new BiquadCascade({ channelCount: 1, sections: [sections[0]] });
  const samples = noise(48000, { amplitude: 0.1 });
  for (const [start, end] of randomBlocks(samples.length, { longest: 300 })) {
    cascade.setSection(0, sections.reverse()[0], start % 40);
    cascade.process([samples.subarray(start, end)]);
  }
  expect(peak(samples)).toBeLessThan(4);
});

test('a tail ends in exact silence, with no denormal on the way', () => {
  const samples = impulse(48000);
  new BiquadCascade({ channelCount: 1, sections: [design('lowpass', 500)] }).process([samples]);
  expect(samples.some((sample) => sample !== 0 && Math.abs(sample) < 2 ** -126)).toBe(false);
  expect(peak(samples.subarray(4000))).toBe(0);
});

test('refuses an unstable section, and audio that does not fit', () => {
  expect(
    () => new BiquadCascade({ channelCount: 1, sections: [{ b0: 1, b1: 0, b2: 0, a1: 0, a2: 1.1 }] }),
  ).toThrow('stable');
  const cascade = new BiquadCascade({ channelCount: 2, sections: [] });
  expect(() => cascade.process([noise(4)])).toThrow('made for 2 channels, not 1');
  expect(() => cascade.process([noise(4), noise(3)])).toThrow('frames must be a whole number from 0 to 3');
  expect(() => design('lowpass', 100, -1)).toThrow('q must be a number from 0.001 to 10000, not -1.');
});
