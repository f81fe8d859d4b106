import { describe, expect, test } from 'vitest';
import { frequencyOf } from '../../../test/quality/synthesis.ts';
import { maxDifference, peak, randomBlocks, sine, toDb } from '../../../test/rig/signals.ts';
import { GENERATORS, generateSound } from './registry.ts';

const sampleRate = 48000;

describe.each(GENERATORS)('$type', (generator) => {
  test.each(Object.keys(generator.presets))(
    '"%s" has its length, stays under its level and reads in any pieces',
    (name) => {
      const params = { ...generator.presets[name], duration: 0.2, levelDb: -6 };
      const whole = generateSound(generator.type, { sampleRate: 22050, params });
      const sound = generator.create(params, 22050);
      const pieces = whole.map(() => new Float32Array(4410));
      for (const [start, end] of randomBlocks(4410))
        sound.read(
          pieces.map((piece) => piece.subarray(start)),
          end - start,
        );
      expect([sound.frames, sound.read(pieces, 10)]).toEqual([4410, 0]);
      expect(maxDifference(whole[0], pieces[0])).toBe(0);
      expect(toDb(peak(whole[0]))).toBeLessThan(-5.999);
      expect(toDb(peak(whole[0]))).toBeGreaterThan(-30);
    },
  );

  test('gives finite samples at both ends of every range', () => {
    for (const [name, param] of Object.entries(generator.params)) {
      if (param.kind !== 'number' || name === 'duration') continue;
      for (const value of [param.min, name === 'frequency' ? Math.min(param.max, 23_999) : param.max]) {
        const [samples] = generateSound(generator.type, {
          sampleRate,
          params: { duration: 0.02, [name]: value },
        });
        expect(peak(samples), `${name} ${value}`).toBeLessThanOrEqual(1);
        expect(Math.abs(samples.at(-1)) === 0 || name === 'release', `${name} ${value}`).toBe(true);
      }
    }
  });
});

test('a tone is an exact sine at its level, under its envelope', () => {
  const params = {
    frequency: 1000,
    duration: 0.4,
    levelDb: toDb(0.5),
    attack: 0.1,
    decay: 0.1,
    sustain: 0.5,
    release: 0.1,
  };
  const envelope = (tenths) => Math.min(tenths, Math.max(0.5, 1.5 - tenths / 2), (4 - tenths) / 2);
  const expected = sine(1000, 19200).map((sample, frame) => sample * envelope((frame + 1) / 4800));
  expect(maxDifference(generateSound('tone', { sampleRate, params })[0], expected)).toBeLessThan(1e-6);
});

test.each([
  ['log', 1000],
  ['linear', 2125],
])('a %s sweep passes %d Hz half way', (scale, middleHz) => {
  const params = { frequency: 250, endFrequency: 4000, duration: 1, scale };
  const [samples] = generateSound('sweep', { sampleRate, params });
  expect(frequencyOf(samples.subarray(23520, 24480)) / middleHz).toBeCloseTo(1, 2);
});

test('refuses what it cannot make, by name', () => {
  expect(() => generateSound('tone', { sampleRate, params: { frequency: 30000 } })).toThrow(
    'tone: frequency must be under 24000 Hz',
  );
  expect(() => generateSound('noise', { sampleRate, params: { levelDb: 3 } })).toThrow(
    'noise: levelDb must be a number from -120 to 0 dB',
  );
  expect(() => generateSound('organ', { sampleRate })).toThrow('There is no generator "organ"');
});
