import { expect, test } from 'vitest';
import { amplitudeAt, impulse, largestStep, peak, sine, toDb } from '../../test/rig/signals.ts';
import { Effect, applyEffect } from './standalone.ts';

const sampleRate = 48000;
const clean = { mix: 1, damping: 0, feedback: 0.5, time: 0.01 };
const echo = (input, params, tempoBpm) =>
  applyEffect('delay', input, { sampleRate, tempoBpm, params: { ...clean, ...params } });
const firstTaps = (samples) => [...samples.entries()].filter(([, sample]) => sample !== 0).slice(0, 2);

test('repeats exactly, and the tail lasts until they are 80 dB down', () => {
  const [output] = echo([impulse(10)], {});
  expect(firstTaps(output)).toEqual([
    [480, 1],
    [960, 0.5],
  ]);
  expect(toDb(peak(output.subarray(-480)))).toBeCloseTo(-78.3, 1);
  expect(echo([impulse(10)], { feedback: 0 })[0].length).toBe(490);
});

test('follows the tempo, and halves a note that is too long', () => {
  expect(firstTaps(echo([impulse(10)], { sync: '1/8d', feedback: 0 }, 90)[0])).toEqual([[24000, 1]]);
  expect(echo([impulse(10)], { sync: '1/1', feedback: 0 }, 20)[0].indexOf(1)).toBe(6 * sampleRate);
});

test('ping-pong goes from side to side', () => {
  const [left, right] = echo([impulse(10), impulse(10)], { pingPong: true });
  expect(firstTaps(left)).toEqual([
    [480, 1],
    [1440, 0.25],
  ]);
  expect(firstTaps(right)).toEqual([
    [960, 0.5],
    [1920, 0.125],
  ]);
});

test('damping darkens each repeat', () => {
  const secondRepeat = (frequencyHz) =>
    amplitudeAt(
      echo([sine(frequencyHz, 4800)], { time: 0.1, damping: 1 })[0].subarray(9600, 14400),
      frequencyHz,
    );
  expect(toDb(secondRepeat(500) / 0.25)).toBeCloseTo(-3, 1);
  expect(toDb(secondRepeat(5000) / 0.25)).toBeCloseTo(-20, 0);
});

test('a new time and ping-pong come in without a click', () => {
  const effect = new Effect('delay', { sampleRate, channelCount: 2, params: { ...clean, feedback: 0 } });
  const channels = [sine(200, 48000), sine(300, 48000)];
  effect.process(channels.map((channel) => channel.subarray(0, 20000)));
  effect.set({ time: 0.2173, pingPong: true });
  effect.process(channels.map((channel) => channel.subarray(20000)));
  expect(largestStep(channels[0])).toBeLessThan(1.1 * largestStep(sine(300, 480)));
});
