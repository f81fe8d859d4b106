import { expect, test } from 'vitest';
import { noise, seededRandom } from '../../../test/rig/signals.ts';
import { allocateFloat32 } from '../../kernels/memory.ts';
import { METER_FILTER, PEAK_BUFFER_FRAMES, PeakFilter, PeakWindow } from './peak-window.ts';

const FILTERS = [METER_FILTER, new PeakFilter(48, 5, [1 / 8, 3 / 8]), new PeakFilter(48, 3, [1 / 2], 0.955)];

test('passing over quiet places misses no point above the level, in dull sound or bright', () => {
  const random = seededRandom(7);
  let [passedOver, above] = [0, 0];
  for (let round = 0; round < 120; round++) {
    const frames = 200 + Math.floor(random() * 800);
    const [turn, hiss, offset] = [Math.PI * random() ** 2, random() ** 4, round % 5 === 0 ? 0.5 : 0];
    const samples = noise(frames, { seed: round + 1 }).map(
      (sample, frame) => offset + hiss * sample + (frame / frames) * Math.sin(turn * frame),
    );
    const window = new PeakWindow(48);
    const level = (0.6 + 0.45 * random()) * window.push(samples, 0, frames);
    const [all, some] = [-1, level].map((from) => {
      const peaks = allocateFloat32(PEAK_BUFFER_FRAMES);
      window.raiseToInterpolated(peaks, FILTERS[round % 3], from);
      return peaks.subarray(0, frames);
    });
    expect(all.findIndex((peak, frame) => peak > level && some[frame] !== peak)).toBe(-1);
    above += all.filter((peak) => peak > level).length;
    passedOver += all.filter((peak, frame) => peak !== some[frame]).length;
  }
  expect(Math.min(above, passedOver)).toBeGreaterThan(2000);
});
