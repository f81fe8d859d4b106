import { expect, test } from 'vitest';
import { kWeightingSections } from '../../engine/dsp/loudness/k-weighting.ts';
import { LoudnessMeter, measureLoudness } from '../../engine/dsp/loudness/index.ts';
import { maxDifference, randomBlocks, sine } from '../rig/signals.ts';
import { EBU_CASES, burstAfter, ffmpegLoudness, programme, readCase } from './sections/loudness.ts';

test.each(EBU_CASES)('%s', (...entry) => {
  const [, , , expected, [below, above]] = entry;
  const error = readCase(entry) - expected;
  expect(error).toBeGreaterThan(below);
  expect(error).toBeLessThan(above);
});

test('catches a 400 ms burst after any multiple of 20 ms', () => {
  for (let step = 0; step < 20; step++) {
    expect(measureLoudness(burstAfter(0.02 * step), { sampleRate: 48000 }).maxMomentaryLufs).toBeCloseTo(
      -23,
      1,
    );
  }
});

test('has the coefficients of BS.1770 at 48 kHz', () => {
  const [shelf, highPass] = kWeightingSections(48000).map(Object.values);
  expect(
    maxDifference(
      shelf,
      [1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585],
    ),
  ).toBeLessThan(1e-12);
  expect(maxDifference(highPass, [1, -2, 1, -1.99004745483398, 0.99007225036621])).toBeLessThan(1e-12);
});

test.each([
  [44100, 2],
  [48000, 1],
  [48000, 6],
])('agrees with FFmpeg at %d Hz on %d channels', (sampleRate, channelCount) => {
  const channels = programme(sampleRate, 12, channelCount);
  const [ours, theirs] = [measureLoudness(channels, { sampleRate }), ffmpegLoudness(channels, sampleRate)];
  expect(Math.abs(ours.integratedLufs - theirs.integratedLufs)).toBeLessThan(0.1);
  expect(Math.abs(ours.truePeakDb - theirs.truePeakDb)).toBeLessThan(0.2);
  expect(Math.abs(ours.rangeLu - theirs.rangeLu)).toBeLessThan(0.1);
});

test('reads the same in any blocks and after a reset, and leaves its input alone', () => {
  const channels = programme(22050, 4);
  const whole = measureLoudness(channels, { sampleRate: 22050 });
  const meter = new LoudnessMeter({ sampleRate: 22050, channelCount: 2 });
  meter.process([sine(100, 9999, { amplitude: 2 }), sine(100, 9999)]);
  meter.reset();
  for (const [start, end] of randomBlocks(channels[0].length))
    meter.process(channels.map((samples) => samples.subarray(start, end)));
  meter.finish();
  for (const [figure, value] of Object.entries(whole)) expect(meter[figure]).toBe(value);
  expect(maxDifference(channels[0], programme(22050, 4)[0])).toBe(0);
});

test('keeps channels apart, finds a peak in the last samples, and survives silence and NaN', () => {
  const meter = new LoudnessMeter({ sampleRate: 48000, channelCount: 2 });
  meter.process([new Float32Array(48000).fill(NaN, 5, 9), new Float32Array(48000)]);
  expect([meter.integratedLufs, meter.momentaryLufs, meter.truePeakDb, meter.rangeLu]).toEqual([
    -Infinity,
    -Infinity,
    -Infinity,
    0,
  ]);
  meter.process([Float32Array.of(1, 1), Float32Array.of(0, 0.1)]);
  meter.finish();
  expect(meter.channelSamplePeakDb(0)).toBe(0);
  // Two neighbouring sincs meet at 4/π.
  expect(meter.channelTruePeakDb(0)).toBeCloseTo(20 * Math.log10(4 / Math.PI), 1);
  expect(meter.channelTruePeakDb(1)).toBeCloseTo(-20, 4);
});
