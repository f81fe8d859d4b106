import { expect, test } from 'vitest';
import { applyEffect } from './standalone.ts';

const sampleRate = 48000;
const shape = { attack: 0.02, decay: 0.04, sustain: 0.5, release: 0.04, curve: 0 };

/** The gain at each of these times, in milliseconds. */
function gainsAt(times, params, sidechain) {
  const input = [new Float32Array(48000).fill(1)];
  const [output] = applyEffect('envelope-shaper', input, {
    sampleRate,
    sidechain,
    params: { ...shape, ...params },
  });
  return times.map((time) => Number(output[time * 48].toFixed(2)));
}

test('plays the envelope on each beat', () => {
  const times = [10, 20, 40, 200, 270, 400, 510];
  expect(gainsAt(times, { sync: '1/4', gate: 0.5 })).toEqual([0.5, 1, 0.75, 0.5, 0.25, 0, 0.5]);
  expect(gainsAt(times, { sync: 'off', period: 0.5, gate: 0.5, depth: 0.8, invert: true })).toEqual([
    0.6, 0.2, 0.4, 0.6, 0.8, 1, 0.6,
  ]);
});

test('plays it at each note of the sidechain', () => {
  const key = new Float32Array(48000).fill(0.5, 4800, 14400).fill(0.5, 38400);
  expect(gainsAt([50, 110, 120, 290, 700, 820], { trigger: 'level' }, [key])).toEqual([0, 0.5, 1, 0.5, 0, 1]);
});
