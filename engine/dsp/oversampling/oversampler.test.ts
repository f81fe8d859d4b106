import { expect, test } from 'vitest';
import { amplitudeAt, maxDifference, peak, sine, toDb } from '../../../test/rig/signals.ts';
import { Downsampler, Oversampler, OversamplingLowPass, Upsampler } from './index.ts';

const FACTORS = [2, 4, 8, 16];

test.each(FACTORS)('raising by %i gives the same sine, sampled faster', (factor) => {
  for (const hz of [1000, 12000, 20000]) {
    const upsampler = new Upsampler({ factor });
    const output = new Float32Array(1500 * factor);
    upsampler.process(sine(hz, 1500, { sampleRate: 44100, amplitude: 1 }), output);
    const sampleRate = 44100 * factor;
    const phase = (-2 * Math.PI * hz * upsampler.latencyFrames) / sampleRate;
    const expected = sine(hz, output.length, { sampleRate, amplitude: 1, phase });
    expect(toDb(maxDifference(output.subarray(200 * factor), expected.subarray(200 * factor)))).toBeLessThan(
      -100,
    );
  }
});

test.each(FACTORS)('lowering by %i stops all that would fold into the audio band', (factor) => {
  for (let image = 1; image <= factor / 2; image++) {
    for (const offsetHz of [-20000, -7000, -300]) {
      const output = new Float32Array(500);
      const input = sine(image * 44100 + offsetHz, 500 * factor, {
        sampleRate: 44100 * factor,
        amplitude: 1,
      });
      new Downsampler({ factor }).process(input, output);
      expect(toDb(peak(output.subarray(200)))).toBeLessThan(-100);
    }
  }
});

test.each([0, 1, 2, 3, 9])('an inner latency of %i frames still makes a whole one', (latencyFrames) => {
  const waiting = Array(latencyFrames).fill(0);
  function process([samples], frames) {
    waiting.push(...samples.subarray(0, frames));
    samples.set(waiting.splice(0, frames));
  }
  const oversampler = new Oversampler({ channelCount: 1, factor: 4, inner: { latencyFrames, process } });
  const input = sine(9000, 2000);
  const output = input.slice();
  oversampler.process([output]);
  const late = output.subarray(300 + oversampler.latencyFrames);
  expect(maxDifference(late, input.subarray(300, 300 + late.length))).toBeLessThan(1e-5);
});

test.each([2, 4])('the cheap low-pass of order %i is a Butterworth', (order) => {
  for (const hz of [3000, 6000, 12000]) {
    const filter = new OversamplingLowPass({ sampleRate: 48000, cutoffHz: 100, order });
    filter.setCutoff(6000);
    const output = sine(hz, 4000, { amplitude: 1 }).map((sample) => filter.next(sample));
    const ratio = Math.tan((Math.PI * hz) / 48000) / Math.tan(Math.PI / 8);
    expect(amplitudeAt(output.subarray(1000), hz)).toBeCloseTo(1 / Math.hypot(1, ratio ** order), 5);
  }
});
