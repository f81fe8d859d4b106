import { expect, test } from 'vitest';
import { fromDb, maxDifference, noise, sine, toDb } from '../../../test/rig/signals.ts';
import { Compressor, NoiseGate } from './index.ts';

const sampleRate = 48000;

/** Constant levels, as pairs of dB and seconds. */
const steps = (...pairs) =>
  Float32Array.from(
    pairs.flatMap(([db, seconds]) => Array(Math.round(seconds * sampleRate)).fill(fromDb(db))),
  );

function gainsOf(dynamics, ...key) {
  const gains = new Float32Array(key[0].length);
  dynamics.computeGains(key, gains);
  return (seconds) => gains[Math.round(seconds * sampleRate)];
}

test('the compressor equals the plain recurrence, on the loudest of three channels', () => {
  const channels = [1, 2, 3].map((seed) =>
    noise(5001, { seed }).map((sample, frame) => sample * Math.sin(frame / 400) ** 4),
  );
  const [attack, release] = [0.002, 0.02].map((seconds) => Math.exp(-1 / (seconds * sampleRate)));
  let held = 0;
  let smoothed = 0;
  const expected = channels[2].map((sample, frame) => {
    const wanted = 0.8 * Math.max(0, Math.max(...channels.map((channel) => toDb(channel[frame]))) + 30);
    held = Math.max(wanted, wanted + release * (held - wanted));
    smoothed = held + attack * (smoothed - held);
    return sample * fromDb(-smoothed);
  });
  new Compressor({
    sampleRate,
    thresholdDb: -30,
    ratio: 5,
    attackSeconds: 0.002,
    releaseSeconds: 0.02,
  }).process(channels);
  expect(maxDifference(channels[2], expected)).toBeLessThan(5e-6);
});

test('attack and release are time constants of the reduction', () => {
  const key = steps([0, 0.2], [-60, 0.2]);
  const attacking = gainsOf(new Compressor({ sampleRate, ratio: 2, attackSeconds: 0.01 }), key);
  expect(toDb(attacking(0.01))).toBeCloseTo(-6.32, 1);
  const releasing = gainsOf(
    new Compressor({ sampleRate, ratio: 2, attackSeconds: 0, releaseSeconds: 0.1 }),
    key,
  );
  expect(toDb(releasing(0.3))).toBeCloseTo(-3.68, 1);
});

test('audio under the knee passes bit for bit', () => {
  const samples = noise(3000, { amplitude: fromDb(-23.1) });
  const original = samples.slice();
  new Compressor({ sampleRate, kneeDb: 6 }).process([samples]);
  expect(maxDifference(samples, original)).toBe(0);
});

test('the gate opens at its threshold, stays open within its hysteresis, holds and then closes', () => {
  const gate = new NoiseGate({
    sampleRate,
    thresholdDb: -30,
    hysteresisDb: 6,
    rangeDb: 40,
    holdSeconds: 0.05,
    releaseSeconds: 0.01,
  });
  const gainAt = gainsOf(gate, steps([-33, 0.1], [-29, 0.1], [-33, 0.1], [-37, 0.3]));
  expect(gainAt(0.09)).toBeCloseTo(0.01, 6);
  expect(gainAt(0.101)).toBeCloseTo(1 - 0.99 / Math.E, 1);
  expect(gainAt(0.349)).toBe(1);
  expect(gainAt(0.36)).toBeCloseTo(0.01 + 0.99 / Math.E, 2);
  expect(gainAt(0.59)).toBeCloseTo(0.01, 6);
  expect(gate.reductionDb).toBeCloseTo(40, 3);
});

test('the gate does not chatter on a low note', () => {
  const samples = sine(55, 9600);
  new NoiseGate({ sampleRate, thresholdDb: -7, holdSeconds: 0, releaseSeconds: 0 }).process([samples]);
  expect(maxDifference(samples.subarray(2000), sine(55, 9600).subarray(2000))).toBe(0);
});
