import { MAX_BLOCK_FRAMES } from '../dsp/ramp.ts';
import { WavedeskError } from '../errors.ts';
import { allocateChannels, withScratchMemory } from '../kernels/memory.ts';
import { copyFrames } from '../kernels/staging.ts';
import { resolveParams } from './definition.ts';
import type { Block, EffectDefinition, PrepareContext } from './definition.ts';
import { isLive, type ParamValues } from './parameters.ts';
import { effectDefinition } from './registry.ts';
import { EffectUnit, createBlock, scrub } from './unit.ts';

export interface EffectOptions {
  sampleRate: number;
  channelCount: number;
  params?: ParamValues;
  /** For effects that sync to a tempo. The default is 120. */
  tempoBpm?: number;
  /** Supplies the files that parameters name, such as an impulse response. */
  readAudio?: PrepareContext['readAudio'];
}

function refuseAudio(file: string): never {
  throw new WavedeskError(`The effect needs "${file}": give the readAudio option.`);
}

/** One effect outside a session, for streams of ordinary arrays. */
export class Effect {
  readonly latencyFrames: number;
  readonly tailFrames: number;
  readonly #definition: EffectDefinition;
  readonly #unit: EffectUnit;
  readonly #block: Block;
  readonly #key: Float32Array[];
  #values: ParamValues;
  #isBypassed = false;

  constructor(type: string | EffectDefinition, options: EffectOptions) {
    const { sampleRate, channelCount, tempoBpm = 120, readAudio = refuseAudio } = options;
    const definition = typeof type === 'string' ? effectDefinition(type) : type;
    const context = { sampleRate, channelCount };
    const values = resolveParams(definition, options.params);
    const prepared = definition.prepare?.(values, { ...context, readAudio }) ?? [];
    this.#definition = definition;
    this.#values = values;
    this.#unit = new EffectUnit(definition, values, context, prepared);
    this.#block = { ...createBlock(allocateChannels(channelCount, MAX_BLOCK_FRAMES)), tempoBpm };
    this.#key = allocateChannels(definition.takesSidechain ? channelCount : 0, MAX_BLOCK_FRAMES);
    this.latencyFrames = this.#unit.latencyFrames;
    this.tailFrames = Math.ceil(
      (definition.tailSeconds?.(values, { ...context, tempoBpm, prepared }) ?? 0) * sampleRate,
    );
  }

  /** Live figures, such as gain reduction. */
  get display(): Float32Array | undefined {
    return this.#unit.display;
  }

  /** Glides to new values. Parameters that are fixed when the effect is made are refused. */
  set(params: ParamValues): void {
    const values = resolveParams(this.#definition, { ...this.#values, ...params });
    const fixed = Object.keys(params).find(
      (name) => values[name] !== this.#values[name] && !isLive(this.#definition.params[name]),
    );
    if (fixed)
      throw new WavedeskError(`${this.#definition.type}: ${fixed} is fixed when the effect is made.`);
    this.#values = values;
    this.#unit.set(values, this.#isBypassed);
  }

  setBypass(isBypassed: boolean): void {
    this.#isBypassed = isBypassed;
    this.#unit.set(this.#values, isBypassed);
  }

  reset(): void {
    this.#block.timelineFrame = 0;
    this.#unit.reset(0);
  }

  /** Processes in place. The output is `latencyFrames` late. */
  process(
    channels: readonly Float32Array[],
    frames = channels[0].length,
    sidechain?: readonly Float32Array[],
  ): void {
    const block = this.#block;
    const stage = block.channels;
    if (channels.length !== stage.length) {
      throw new WavedeskError(`The effect was made for ${stage.length} channels, not ${channels.length}.`);
    }
    block.sidechain = sidechain && this.#key.length > 0 ? this.#key : null;
    for (let start = 0; start < frames; start += MAX_BLOCK_FRAMES) {
      const count = (block.frames = Math.min(MAX_BLOCK_FRAMES, frames - start));
      for (let index = 0; index < stage.length; index++)
        copyFrames(stage[index], 0, channels[index], start, count);
      scrub(stage, count);
      for (let index = 0; sidechain && index < this.#key.length; index++) {
        copyFrames(this.#key[index], 0, sidechain[index % sidechain.length], start, count);
      }
      if (block.sidechain) scrub(block.sidechain, count);
      block.isSilent = false;
      this.#unit.process(block);
      for (let index = 0; index < stage.length; index++)
        copyFrames(channels[index], start, stage[index], 0, count);
      block.timelineFrame += count;
    }
  }
}

/** Puts a whole signal through an effect. The result is in time with the input, and includes the tail. */
export function applyEffect(
  type: string | EffectDefinition,
  input: readonly Float32Array[],
  options: Omit<EffectOptions, 'channelCount'> & { sidechain?: readonly Float32Array[] },
): Float32Array[] {
  return withScratchMemory(() => {
    const effect = new Effect(type, { ...options, channelCount: input.length });
    const frames = input[0].length + effect.latencyFrames + effect.tailFrames;
    const padded = (channel: Float32Array): Float32Array => {
      const copy = new Float32Array(frames);
      copy.set(channel.subarray(0, frames));
      return copy;
    };
    const output = input.map(padded);
    effect.process(output, frames, options.sidechain?.map(padded));
    return output.map((channel) => channel.subarray(effect.latencyFrames));
  });
}
