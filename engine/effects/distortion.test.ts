import { expect, test } from 'vitest';
import { amplitudeAt, maxDifference, sine, toDb } from '../../test/rig/signals.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { resolveParams } from './definition.ts';
import { effectDefinition } from './registry.ts';
import { SHAPER_DISPLAY } from './shaper-display.ts';
import { Effect, applyEffect } from './standalone.ts';
import { EffectUnit, createBlock } from './unit.ts';

const context = { sampleRate: 48000, channelCount: 1 };
const RISE = [0, 0.2, 0.4, 0.6, 0.8, 1];

test('the blended distortion gives the worked example, and each stage on the way', () => {
  const definition = effectDefinition('blended-distortion');
  const stages = [
    [0, 0.3, 0.6, 0.9, 1.2, 1.5],
    [0, 0.3, 0.6, 0.7, 0.7, 0.7],
    [0, 0.12, 0.312, 0.5472, 0.80832, 1.084992],
    [0, 0.21, 0.456, 0.6236, 0.75416, 0.892496],
    [0, 0.021, 0.0912, 0.18708, 0.301664, 0.446248],
    [0, 0.0105, 0.0456, 0.09354, 0.150832, 0.223124],
  ];
  expect(definition.stages).toHaveLength(stages.length);
  stages.forEach((expected, probedStage) => {
    const block = {
      ...createBlock(allocateChannels(1, 6)),
      frames: 6,
      probedStage,
      stageOutput: allocateChannels(1, 6),
    };
    block.channels[0].set(RISE);
    new EffectUnit(definition, resolveParams(definition), context).process(block);
    expect(maxDifference(block.stageOutput[0], expected)).toBeLessThan(2e-7);
    expect(maxDifference(block.channels[0], stages.at(-1))).toBeLessThan(1e-7);
  });
});

test.each([
  ['distortion', { shape: 'fold', driveDb: 20, outputDb: -3 }, 0.005],
  ['distortion', { shape: 'soft', degree: 9 }, 0.001],
  ['blended-distortion', { drive: 3, lowPass: 0.9 }, 0.001],
  ['blended-distortion', { drive: 3, lowPass: 0.9, oversampling: 8 }, 0.002],
  ['bit-crusher', { bits: 3 }, 1e-9],
])('%s with %o follows the curve that it draws', (type, params, tolerance) => {
  const definition = effectDefinition(type);
  const input = sine(20, 3000);
  const [output] = applyEffect(type, [input], { ...context, params });
  const drawn = input.map(definition.transfer(resolveParams(definition, params)));
  expect(maxDifference(output.subarray(200, 2800), drawn.subarray(200, 2800))).toBeLessThan(tolerance);
});

test.each([44100, 96000])(
  'at %d Hz, the blended distortion is 3 dB down at its cutoff in hertz',
  (sampleRate) => {
    const params = { drive: 1, mix: 1, gain: 1, lowPassUnit: 'hertz', lowPassHz: 1000, oversampling: 4 };
    const [output] = applyEffect('blended-distortion', [sine(1000, 9000, { sampleRate })], {
      sampleRate,
      params,
    });
    expect(toDb(amplitudeAt(output.subarray(1000), 1000, sampleRate) / 0.5)).toBeCloseTo(-3, 1);
  },
);

test('oversampled, the blended distortion fades in on the same frames', () => {
  const [plain, oversampled] = [1, 16].map((oversampling) => {
    const params = { fadeStep: 0.002, oversampling };
    return applyEffect('blended-distortion', [sine(100, 1000, { amplitude: 0.3 })], {
      ...context,
      params,
    })[0];
  });
  expect(maxDifference(oversampled.subarray(0, 800), plain.subarray(0, 800))).toBeLessThan(1e-5);
});

test.each([false, true])(
  'Chebyshev follows its curve, less the offset of even harmonics; antialias %s',
  (antialias) => {
    const definition = effectDefinition('chebyshev');
    const params = { harmonic2: 0.5, contrast: 0.05, driveDb: 3, antialias };
    const input = sine(1000, 24000);
    const [output] = applyEffect('chebyshev', [input], { ...context, params });
    const drawn = input.subarray(19200, 21600).map(definition.transfer(resolveParams(definition, params)));
    const offset = drawn.reduce((sum, sample) => sum + sample) / drawn.length;
    expect(offset).toBeGreaterThan(0.1);
    expect(
      maxDifference(
        output.subarray(19200, 21600),
        drawn.map((sample) => sample - offset),
      ),
    ).toBeLessThan(0.01);
  },
);

test('the display holds the peaks before and after the curve', () => {
  const effect = new Effect('distortion', { ...context, params: { shape: 'tanh', driveDb: 0 } });
  effect.process([sine(100, 2048, { amplitude: 0.8 })]);
  expect(effect.display[SHAPER_DISPLAY.inputPeak]).toBeCloseTo(0.8, 3);
  expect(effect.display[SHAPER_DISPLAY.outputPeak]).toBeCloseTo(Math.tanh(0.8), 3);
});
