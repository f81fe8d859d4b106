import { expect, test } from 'vitest';
import { peaksOf, quarterWaveHz, responseOf } from '../../test/quality/synthesis.ts';
import { amplitudeAt, impulse, largestStep, peak, rms, sine, toDb } from '../../test/rig/signals.ts';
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

test('radii that even out the vowel give the resonances of a plain pipe', () => {
  const father = [0.8, 0.52, 0.45, 0.79, 1.49, 1.67, 1.02, 1.59];
  const radii = Object.fromEntries(father.map((radius, index) => [`radius${index + 1}`, 0.8 - radius]));
  const params = { ...radii, matchLevel: false, brightness: 7000 };
  const [output] = applyEffect('voice', [impulse(3000, 100)], { sampleRate: 48000, params });
  const peaks = peaksOf(responseOf(output, 48000));
  quarterWaveHz(17.5).forEach((hz, index) => expect(Math.abs(peaks[index] / hz - 1)).toBeLessThan(0.05));
});

const spoken = (params, input = sine(200, 24000)) =>
  applyEffect('voice', [input], { sampleRate: 48000, params: { matchLevel: false, ...params } })[0];

test('with the lips shut, only an open nose lets the sound out', () => {
  const [shut, hummed] = [0, 1].map((nasal) => rms(spoken({ vowel: 'boot', radius8: -2.5, nasal })));
  expect(toDb(hummed / shut)).toBeGreaterThan(10);
});

test('a whisper has no pitch, and follows the level of the track', () => {
  const whisper = spoken({ aspiration: 1 });
  expect(toDb(amplitudeAt(whisper, 200, 48000) / amplitudeAt(spoken({}), 200, 48000))).toBeLessThan(-30);
  const saw = Float32Array.from({ length: 24000 }, (_, frame) => (frame % 200) / 200 - 0.5);
  expect(Math.abs(toDb(rms(spoken({ aspiration: 1 }, saw)) / rms(spoken({}, saw))))).toBeLessThan(6);
  const quieter = spoken({ aspiration: 1 }, sine(200, 24000, { amplitude: 0.05 }));
  expect(toDb(rms(quieter) / rms(whisper))).toBeCloseTo(-20, 1);
});

test.each([2500, 6000])('frication adds a hiss around %d Hz', (fricationCentre) => {
  const plain = spoken({});
  const hiss = spoken({ frication: 1, fricationPlace: 1, fricationCentre, fricationWidth: 100 }).map(
    (sample, frame) => sample - plain[frame],
  );
  const [strongestHz] = responseOf(hiss.subarray(4000, 8000), 24000, 25).sort((a, b) => b[1] - a[1])[0];
  expect(Math.abs(2 * strongestHz - fricationCentre)).toBeLessThan(150);
});
