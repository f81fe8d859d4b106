import { expect, test } from 'vitest';
import { largestStep } from '../../../test/rig/signals.ts';
import { AdsrEnvelope, AsrEnvelope, SegmentEnvelope } from './index.ts';
import { adsrShape, breakpointEnvelope, rampEnvelope, windowEnvelope } from './index.ts';

const take = (count, next) => Array.from({ length: count }, (_, frame) => next(frame));
const near = (values) => values.map((value) => expect.closeTo(value, 6));
const triangle = { sampleRate: 2, values: [0, 1, 0], times: [1, 1] };

test('segments follow the exponential formula, each with its own curve', () => {
  const envelope = new SegmentEnvelope({ sampleRate: 4, values: [2, 5, -1], times: [1, 1], curves: [3, -2] });
  const segment = (a, b, c) =>
    take(4, (frame) => a + ((b - a) * (Math.exp((c * frame) / 4) - 1)) / (Math.exp(c) - 1));
  expect(take(10, () => envelope.next())).toEqual(near([...segment(2, 5, 3), ...segment(5, -1, -2), -1, -1]));
  expect(envelope.isDone).toBe(true);
  envelope.trigger();
  expect(envelope.next()).toBe(2);
});

test('loops, warps time and takes an outside phase', () => {
  const looped = new SegmentEnvelope({ ...triangle, loop: true });
  expect(take(7, () => looped.next())).toEqual([0, 0.5, 1, 0.5, 0, 0.5, 1]);
  const slow = new SegmentEnvelope({ ...triangle, timeWarp: 2 });
  expect(take(4, () => slow.next())).toEqual([0, 0.25, 0.5, 0.75]);
  expect([0.875, 0.125, 2].map((phase) => slow.valueAt(phase))).toEqual([0.25, 0.25, 0]);
  expect(slow.phase).toBe(0.5);
});

test('a segment of no length is a jump', () => {
  const envelope = new SegmentEnvelope({ sampleRate: 2, values: [0, 1, 0], times: [0, 1] });
  expect(take(3, () => envelope.next())).toEqual([1, 0.5, 0]);
});

test('an ADSR and an ASR follow their gates', () => {
  const settings = { sampleRate: 2, attackSeconds: 1, sustainLevel: 0.5, releaseSeconds: 1 };
  const adsr = new AdsrEnvelope({ ...settings, decaySeconds: 1 });
  expect(take(8, (frame) => adsr.next(frame < 5))).toEqual([0.5, 1, 0.75, 0.5, 0.5, 0.25, 0, 0]);
  expect(adsr.isIdle).toBe(true);
  const asr = new AsrEnvelope(settings);
  expect(take(6, (frame) => asr.next(frame < 3))).toEqual([0.25, 0.5, 0.5, 0.25, 0, 0]);
});

test('a gate that changes in mid-stage makes no step', () => {
  const times = { attackSeconds: 0.1, decaySeconds: 0.1, releaseSeconds: 0.1 };
  const adsr = new AdsrEnvelope({ sampleRate: 1000, sustainLevel: 0.2, ...times });
  expect(largestStep(Float32Array.from(take(900, (frame) => adsr.next(frame % 70 < 40))))).toBeLessThan(
    0.0101,
  );
});

test('whole envelopes stretch to a length', () => {
  expect([...breakpointEnvelope(5, [0, 10, 40], [0, 1, 0.25])]).toEqual([0, 1, 0.75, 0.5, 0.25]);
  expect([...breakpointEnvelope(3, [0, 1], [0, 1], 9)]).toEqual(near([0, 0.25, 1]));
  const parts = { attack: 1, decay: 1, hold: 1, release: 1, sustainLevel: 0.5 };
  expect([...adsrShape(5, parts)]).toEqual([0, 1, 0.5, 0.5, 0]);
  expect([...adsrShape(3, { ...parts, attack: 0, release: 0 })]).toEqual([1, 0.5, 0.5]);
});

test('ramp and window envelopes', () => {
  expect([-1, 0, 0.05, 0.5, 0.95, 1].map((phase) => rampEnvelope(phase, 2, 0.2))).toEqual(
    near([0, 0, 0.5, 1, 0.5, 0]),
  );
  expect([0, 0.25, 0.5, 2].map(windowEnvelope('hann'))).toEqual(near([0, 0.5, 1, 0]));
});

test('refuses bad lists by name', () => {
  expect(() => new SegmentEnvelope({ ...triangle, times: [1] })).toThrow('3 values need 2 times, not 1.');
  expect(() => new SegmentEnvelope({ ...triangle, times: [1, -1] })).toThrow('times[1] must be');
  expect(() => breakpointEnvelope(4, [0, 2, 1], [0, 1, 0])).toThrow('positions[2] must be');
});
