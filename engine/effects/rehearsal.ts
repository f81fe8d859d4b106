import { singer } from '../instruments/singer.ts';
import { synth } from '../instruments/synth.ts';
import { allocateChannels, withScratchMemory } from '../kernels/memory.ts';
import { resolveParams, type EffectDefinition } from './definition.ts';
import type { ParamValues } from './parameters.ts';
import { EFFECTS } from './registry.ts';
import { EffectUnit, createBlock } from './unit.ts';

const CHANNEL_COUNT = 2;
const BLOCK_FRAMES = 64;

/** Where the defaults would do no work, or would take long to prepare. */
const PARAMS: Readonly<Partial<Record<string, ParamValues>>> = {
  convolver: { file: 'room', latency: 1024 },
  fir: { taps: 63 },
  singer: { voices: 1 },
  synth: { wave2: 'triangle', voices: 1 },
};

/** A response that is just long enough to need the transforms that a room does. */
const readAudio = (): Float32Array[] => [new Float32Array(16_384).fill(1)];

function rehearse(definition: EffectDefinition, sampleRate: number): void {
  const context = { sampleRate, channelCount: CHANNEL_COUNT };
  const values = resolveParams(definition, PARAMS[definition.type]);
  const unit = new EffectUnit(
    definition,
    values,
    context,
    definition.prepare?.(values, { ...context, readAudio }),
  );
  const block = { ...createBlock(allocateChannels(CHANNEL_COUNT, BLOCK_FRAMES)), frames: BLOCK_FRAMES };
  for (const channel of block.channels) channel.fill(0.1);
  unit.process(block);
}

/**
 * Makes and runs each effect and instrument that has tables once, so that this thread has compiled its code and built its tables. One that is
 * added during play then takes a fraction of a block, where the first of its kind could take several.
 */
export function rehearseEffects(sampleRate: number): void {
  for (const definition of [...EFFECTS, synth, singer])
    withScratchMemory(() => rehearse(definition, sampleRate));
}
