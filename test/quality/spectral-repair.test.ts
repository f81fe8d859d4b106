import { expect, test } from 'vitest';
import { repairPatch } from '../../engine/dsp/repair/spectral-patch.ts';
import { amplitudeAt, noise, sine, toDb } from '../rig/signals.ts';
import { INTRUDERS, judgePatch } from './spectral-repair.ts';

const sum = (first, second) => first.map((sample, frame) => sample + second[frame]);

test('attenuating turns down what is in the patch by the amount asked, and nothing else', () => {
  const clean = sum(sine(1000, 48_000, { amplitude: 0.3 }), sine(3000, 48_000, { amplitude: 0.3 }));
  const sound = clean.slice();
  repairPatch([sound], 48_000, { start: 12_000, end: 36_000, lowHz: 900, highHz: 1100, reductionDb: 18 });
  const levels = [1000, 3000].map((frequencyHz) =>
    toDb(amplitudeAt(sound.subarray(12_000, 36_000), frequencyHz) / 0.3),
  );
  expect(levels).toEqual([expect.closeTo(-18, 1), expect.closeTo(0, 2)]);
  const isChanged = (sample, frame) => sample !== clean[frame];
  expect(sound.findIndex(isChanged)).toBeGreaterThanOrEqual(12_000 - 240);
  expect(sound.findLastIndex(isChanged)).toBeLessThan(36_000 + 240);
});

test.each(INTRUDERS)(
  '$name: healing a chord and a loop beats any attenuation, and spares clean sound',
  (intruder) => {
    const chord = [220, 277, 330, 880, 1100]
      .map((frequencyHz) => sine(frequencyHz, 150_000, { amplitude: 0.1 }))
      .reduce(sum);
    const bar = noise(37_000, { amplitude: 0.2 });
    const loop = chord.map((_, frame) => bar[frame % bar.length]);
    for (const clean of [chord, loop]) {
      const { attenuatedDb, healedDb, harmDb } = judgePatch(clean, 70_000, intruder);
      expect(healedDb).toBeLessThan(attenuatedDb - 3);
      expect(harmDb).toBeLessThan(-60);
    }
  },
);
