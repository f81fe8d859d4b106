import { describe, expect, test } from 'vitest';
import { maxDifference, noise, randomBlocks } from '../../test/rig/signals.ts';
import { Clock } from '../graph/clock.ts';
import { AutomationCurve } from '../graph/curves.ts';
import { laneOf } from '../graph/lanes.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { resolveParams } from './definition.ts';
import { EFFECTS, effectDefinition } from './registry.ts';
import { Effect } from './standalone.ts';
import { EffectUnit, createBlock } from './unit.ts';

const sampleRate = 22050;
const SECOND_SOUND = 12 * sampleRate + 7;

/** Their modulation, grains, frames or held samples start again with the sound, so they differ from a run without a rest. */
const STARTS_AFRESH = ['reverb', 'pitch-shift', 'voice', 'speech-denoise'];

function twoSounds() {
  const samples = new Float32Array(SECOND_SOUND + 4000);
  samples.set(noise(2000), 333);
  samples.set(noise(2000, { seed: 2 }), SECOND_SOUND);
  return samples;
}

/** The output, and how many frames the processor itself was given. */
function run(definition, longest, samples = twoSounds()) {
  let processedFrames = 0;
  const create = (...parameters) => {
    const processor = definition.create(...parameters);
    const process = processor.process.bind(processor);
    processor.process = (block) => {
      processedFrames += block.frames;
      process(block);
    };
    return processor;
  };
  const effect = new Effect({ ...definition, create }, { sampleRate, channelCount: 1 });
  for (const [start, end] of randomBlocks(samples.length, { seed: 1, longest }))
    effect.process([samples.subarray(start, end)]);
  return { samples, processedFrames };
}

const idlers = EFFECTS.filter(
  (definition) => definition.memorySeconds?.(resolveParams(definition)) !== Infinity,
);

describe.each(idlers.map((definition) => [definition.type, definition]))('%s', (type, definition) => {
  test('idles in a long silence, at the same frames for any block size, and sounds the same for it', () => {
    const [coarse, fine] = [1024, 150].map((longest) => run(definition, longest));
    expect(coarse.processedFrames).toBeLessThan(SECOND_SOUND - 1000);
    expect(fine.processedFrames).toBe(coarse.processedFrames);
    expect(maxDifference(fine.samples, coarse.samples)).toBe(0);

    const restless = run({ ...definition, memorySeconds: () => Infinity }, 1024);
    const alone = run(definition, 1024, twoSounds().fill(0, 0, SECOND_SOUND));
    expect(maxDifference(alone.samples.subarray(SECOND_SOUND), coarse.samples.subarray(SECOND_SOUND))).toBe(
      0,
    );
    if (!STARTS_AFRESH.includes(type))
      expect(maxDifference(restless.samples, coarse.samples)).toBeLessThan(1e-5);
  });
});

test('a key keeps a compressor running on a silent track', () => {
  const effect = new Effect('compressor', { sampleRate, channelCount: 1 });
  const samples = new Float32Array(5000).fill(0.01, 4999);
  effect.process([samples], 5000, [new Float32Array(5000).fill(1)]);
  expect(20 * Math.log10(samples[4999] / 0.01)).toBeCloseTo(-15, 1);
});

test.each([
  ['modulator', { mode: 'amplitude' }, 'frequency', [2, 30, 7]],
  ['filter', { modulation: 'lfo', frequency: 2000, depth: 12 }, 'lfoRate', [2, 9, 0.5]],
  ['envelope-shaper', { sync: 'off', decay: 0.01, release: 0.01 }, 'period', [0.05, 0.2, 0.1]],
])('%s finds its phase when playing starts after its rate was automated', (type, params, name, rates) => {
  const definition = effectDefinition(type);
  const values = resolveParams(definition, params);
  const points = rates.map((value, index) => ({ at: 1000 + 20_000 * index, value, curve: 3 * index }));
  const input = noise(64_000);
  const lastBlockFrom = (startFrame) => {
    const unit = new EffectUnit(definition, values, { sampleRate, channelCount: 1 });
    unit.set(
      values,
      false,
      new Map([[name, new AutomationCurve(laneOf(points), new Clock(sampleRate), null)]]),
    );
    unit.reset(startFrame);
    const block = { ...createBlock(allocateChannels(1, 1000)), frames: 1000 };
    for (block.timelineFrame = startFrame; block.timelineFrame < input.length; block.timelineFrame += 1000) {
      block.channels[0].set(input.subarray(block.timelineFrame, block.timelineFrame + 1000));
      unit.process(block);
    }
    return block.channels[0];
  };
  for (const startFrame of [15_000, 50_000])
    expect(maxDifference(lastBlockFrom(startFrame), lastBlockFrom(0))).toBeLessThan(0.01);
});
