import { expect, test } from 'vitest';
import { aliasingDb, quietResponse } from './sections/distortion.ts';

test.each(['soft', 'hard', 'tanh'])('%s aliases at most -60 dB at 4x and -90 dB at 16x', (shape) => {
  expect(aliasingDb({ shape, oversampling: 4 })).toBeLessThan(-60);
  expect(aliasingDb({ shape, oversampling: 16 })).toBeLessThan(-90);
});

test('the folder aliases less as the oversampling rises', () => {
  expect(aliasingDb({ shape: 'fold', oversampling: 4 })).toBeLessThan(-35);
  expect(aliasingDb({ shape: 'fold', oversampling: 16 })).toBeLessThan(-70);
});

test('the measure finds the -16 dB that a plain hard clip is known to have', () => {
  expect(aliasingDb({ shape: 'hard', oversampling: 1, antialias: false })).toBeCloseTo(-16, 0);
});

test.each([1, 2, 4, 8, 16])('at %ix the wet signal is in phase with the dry one', (factor) => {
  for (const hz of [1000, 10000, 19000]) expect(quietResponse(factor, hz).outOfPhaseDb).toBeLessThan(-90);
});

test.each([2, 4, 8, 16])('at %ix it is flat within 0.1 dB to 20 kHz, from 44.1 kHz', (factor) => {
  for (const hz of [1000, 15000, 20000])
    expect(Math.abs(quietResponse(factor, hz, 44100).gainDb)).toBeLessThan(0.1);
});
