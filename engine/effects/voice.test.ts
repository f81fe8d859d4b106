import { expect, test } from 'vitest';
import { peaksOf, responseOf } from '../../test/quality/synthesis.ts';
import { impulse, largestStep, peak, rms, sine, toDb } from '../../test/rig/signals.ts';
import { resolveParams } from './definition.ts';
import { Effect, applyEffect } from './standalone.ts';
import { voice } from './voice.ts';

test.each([
  [22050, { vowel: 'beat', length: 12.5 }],
  [48000, { vowel: 'father', morph: 0.5, nasal: 0.5 }],
  [96000, { vowel: 'boot', length: 25 }],
])('at %d Hz with %j, it has the response that it draws, and starts on time', (sampleRate, settings) => {
  const params = { ...settings, matchLevel: false };
  const [output] = applyEffect('voice', [impulse(Math.round(sampleRate / 16), 100)], { sampleRate, params });
  const measured = responseOf(output, sampleRate, 50);
  const responseDb = voice.responseDb(resolveParams(voice, params), sampleRate);
  expect(peaksOf(measured).length).toBeGreaterThan(1);
  for (const [frequencyHz, db] of measured) expect(Math.abs(db - responseDb(frequencyHz))).toBeLessThan(0.6);
  // Sound takes this long to reach the lips.
  const travelSeconds = (settings.length ?? 17.5) / 35_060;
  const arrival = output.findIndex((sample) => Math.abs(sample) > 0.3 * Math.max(...output.map(Math.abs)));
  expect(Math.abs((arrival - 100) / sampleRate - travelSeconds)).toBeLessThan(0.0003);
});

test.each([300, 700, 1800])('matches the level of a %d Hz tone', (frequencyHz) => {
  const input = sine(frequencyHz, 36000);
  const [output] = applyEffect('voice', [input], { sampleRate: 48000 });
  expect(Math.abs(toDb(rms(output.subarray(24000)) / rms(input)))).toBeLessThan(0.2);
});

test('a hit on a formant, after a note that needed gain, stays near its own peak', () => {
  const input = sine(60, 30000);
  input.set(sine(1090, 2000), 24000);
  const [output] = applyEffect('voice', [input], { sampleRate: 48000 });
  expect(toDb(peak(output) / peak(input))).toBeLessThan(4.5);
});

test('the vowel and the length move without a click', () => {
  const effect = new Effect('voice', { sampleRate: 48000, channelCount: 1, params: { matchLevel: false } });
  const samples = sine(150, 24000);
  effect.process([samples.subarray(0, 12000)]);
  effect.set({ morph: 1, length: 11 });
  effect.process([samples.subarray(12000)]);
  const slope = samples.subarray(1).map((sample, frame) => sample - samples[frame]);
  expect(largestStep(slope.subarray(11000))).toBeLessThan(0.005 * peak(samples.subarray(9000)));
});
