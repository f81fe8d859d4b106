import { expect, test } from 'vitest';
import { largestStep, maxDifference, sine } from '../../test/rig/signals.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { resolveParams } from './definition.ts';
import { modulator } from './modulator.ts';
import { Effect, applyEffect } from './standalone.ts';
import { EffectUnit, createBlock } from './unit.ts';

const sampleRate = 48000;
const ones = () => new Float32Array(24000).fill(1);
const gains = (params) => applyEffect('modulator', [ones(), ones()], { sampleRate, params });

test('ring modulation multiplies by the oscillator', () => {
  expect(maxDifference(gains({ frequency: 330 })[0], sine(330, 24000, { amplitude: 1 }))).toBeLessThan(1e-6);
});

test('amplitude modulation has its depth, its tempo and its stereo phase', () => {
  const [left, right] = gains({ mode: 'amplitude', sync: '1/8', depth: 0.6, stereoPhase: 180 });
  expect(
    maxDifference(
      left,
      sine(4, 24000).map((sample) => 0.7 + 0.6 * sample),
    ),
  ).toBeLessThan(1e-6);
  expect(
    maxDifference(
      right,
      left.map((gain) => 1.4 - gain),
    ),
  ).toBeLessThan(1e-6);
});

test('a slow square does not click', () => {
  expect(largestStep(gains({ mode: 'amplitude', shape: 'square', frequency: 5 })[0])).toBeLessThan(0.025);
});

test('the phase comes from the timeline, and does not jump with the frequency', () => {
  const unit = new EffectUnit(modulator, resolveParams(modulator), { sampleRate, channelCount: 1 });
  const block = { ...createBlock(allocateChannels(1, 500)), frames: 500, timelineFrame: 12345 };
  block.channels[0].fill(1);
  unit.reset(12345);
  unit.process(block);
  expect(maxDifference(block.channels[0], gains({})[0].subarray(12345, 12845))).toBe(0);

  const effect = new Effect('modulator', { sampleRate, channelCount: 1 });
  const samples = ones();
  effect.process([samples.subarray(0, 17000)]);
  effect.set({ frequency: 100 });
  effect.process([samples.subarray(17000)]);
  expect(largestStep(samples)).toBeLessThan((2 * Math.PI * 220) / sampleRate);
});
