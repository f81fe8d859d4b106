import { expect, test } from 'vitest';
import { AmplitudeFollower, Lag, LagBank, RiseFallLag } from './index.ts';

const sampleRate = 1000;
const after = (lag, input, frames) => Array.from({ length: frames }, () => lag.next(input)).at(-1);

test('a lag is within 60 dB after its time, and then arrives exactly', () => {
  const lag = new Lag({ sampleRate, lagSeconds: 0.05 });
  expect(after(lag, 1, 50)).toBeCloseTo(0.999, 9);
  expect(after(lag, 0, 1000)).toBe(0);
  lag.setTime(0);
  expect(lag.next(7)).toBe(7);
  expect(() => lag.setTime(-1)).toThrow('lagSeconds must be');
});

test('rise and fall have their own times', () => {
  const lag = new RiseFallLag({ sampleRate, riseSeconds: 0.01, fallSeconds: 0.2 });
  expect(after(lag, 1, 10)).toBeCloseTo(0.999, 9);
  lag.reset(1);
  expect(after(lag, 0, 200)).toBeCloseTo(0.001, 9);
});

test('a bank smooths each value at its own speed', () => {
  const values = [1, 1];
  new LagBank({ sampleRate, lagSeconds: [0.001, 0.003] }).next(values);
  expect(values).toEqual([expect.closeTo(0.999, 9), expect.closeTo(0.9, 9)]);
});

test('the follower tracks magnitude', () => {
  const follower = new AmplitudeFollower({ sampleRate, attackSeconds: 0, releaseSeconds: 0.3 });
  expect(follower.next(-0.5)).toBe(0.5);
  expect(after(follower, 0, 100)).toBeCloseTo(0.05, 9);
});
