import { MAX_BLOCK_FRAMES } from '../dsp/ramp.ts';
import { findContainer } from '../effects/containers/kinds.ts';
import { PRESENCE, type ContainerPart } from '../effects/containers/parts.ts';
import type { Block } from '../effects/definition.ts';
import { scrub } from '../effects/unit.ts';
import { kernels } from '../kernels/instance.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';
import { Aligner } from './aligner.ts';
import type { Chain } from './chain.ts';
import { clearChannels, remix, type Channels } from './channels.ts';
import type { Clock } from './clock.ts';
import type { Stage } from './crossfader.ts';
import type { EffectPlan, PreparedEffects } from './plan-types.ts';
import type { SignalSource } from './signal.ts';

export type ChainMaker = (buffers: Channels) => Chain;

interface Way {
  readonly chain: Chain;
  readonly aligner: Aligner;
}

/** The chain of each branch, between its split and its level, and last the dry way. */
function waysOf(plan: EffectPlan): EffectPlan[][] {
  const { branches = [], bypass, params, shape, type } = plan;
  const shared = {
    ...plan,
    bypass: false,
    params: { ...params, [PRESENCE]: bypass ? 0 : 1 },
    branches: branches.map(({ id }) => ({ id, effects: [] })),
  };
  const partOf = (role: ContainerPart['role'], index: number): EffectPlan => ({
    ...shared,
    // No id in a session is this long.
    id: role.padEnd(400),
    shape: `${shape} ${role}`,
    part: { role, index },
  });
  const isSplit = findContainer(type)?.split !== undefined;
  return [
    ...branches.map(({ effects }, index) => [
      ...(isSplit ? [partOf('split', index)] : []),
      ...effects,
      partOf('level', index),
    ]),
    [partOf('dry', 0)],
  ];
}

/** Runs a container: each branch on a copy of the input, delayed to match the slowest, and summed in order. */
export class ContainerStage implements Stage {
  /** Each branch's peak. */
  readonly display: Float32Array;
  readonly placedUnit = null;
  plan: EffectPlan;
  readonly #memory = new MemoryScope();
  readonly #ways: Way[];
  readonly #clock: Clock;
  #isPlaced = false;

  constructor(plan: EffectPlan, clock: Clock, makeChain: ChainMaker) {
    const { channelCount, branches = [] } = plan;
    this.plan = plan;
    this.display = new Float32Array(branches.length);
    this.#clock = clock;
    this.#ways = Array.from({ length: branches.length + 1 }, () => ({
      chain: makeChain(this.#memory.run(() => allocateChannels(channelCount, MAX_BLOCK_FRAMES))),
      aligner: new Aligner(channelCount),
    }));
  }

  get chains(): Chain[] {
    return this.#ways.map(({ chain }) => chain);
  }

  get latencyFrames(): number {
    return Math.max(...this.chains.map(({ latencyFrames }) => latencyFrames));
  }

  /** How late its input must be for every sidechain within it to arrive in time. */
  get neededDelayFrames(): number {
    return Math.max(...this.chains.map(({ neededDelayFrames }) => neededDelayFrames));
  }

  /** `plan` has the shape that this stage was made for. The effects in its branches may be others. */
  arrange(plan: EffectPlan, prepared: PreparedEffects, sourceOf: (id: string) => SignalSource): void {
    this.plan = plan;
    for (const [index, effects] of waysOf(plan).entries())
      this.#ways[index].chain.set(effects, plan.channelCount, prepared, sourceOf);
  }

  /** Takes new values for the same effects. */
  set(plan: EffectPlan): void {
    this.plan = plan;
    for (const [index, effects] of waysOf(plan).entries()) this.#ways[index].chain.adjust(effects);
  }

  alignTo(arrivalFrames: number): void {
    const leavingFrames = arrivalFrames + this.latencyFrames;
    for (const { chain, aligner } of this.#ways)
      aligner.setDelay(leavingFrames - chain.alignTo(arrivalFrames));
  }

  process(block: Block): void {
    if (!this.#isPlaced) this.reset();
    const { channels, frames, isSilent } = block;
    const frame = this.#clock.soughtFrame;
    const ways = this.#ways;
    for (let index = 0; index < ways.length; index++) remix(ways[index].chain.input, channels, frames);
    clearChannels(channels, frames);
    block.isSilent = true;
    for (let index = 0; index < ways.length; index++) {
      const { chain, aligner } = ways[index];
      if (!chain.process(!isSilent, frame, frames) && aligner.isWire) continue;
      const aligned = aligner.process(chain.output, frames);
      for (let channel = 0; channel < channels.length; channel++)
        kernels().addScaled(channels[channel].byteOffset, aligned[channel].byteOffset, frames, 1);
      block.isSilent = false;
    }
    // A sum of finite samples can still overflow.
    if (!block.isSilent) scrub(channels, frames);
    for (let index = 0; index < this.display.length; index++) {
      const { slots } = ways[index].chain;
      this.display[index] = slots[slots.length - 1].stage?.display?.[0] ?? 0;
    }
  }

  reset(): void {
    const frame = this.#clock.soughtFrame;
    for (let index = 0; index < this.#ways.length; index++) {
      this.#ways[index].chain.reset(frame);
      this.#ways[index].aligner.reset();
    }
    this.#isPlaced = true;
  }

  release(): void {
    for (const { chain, aligner } of this.#ways) {
      chain.release();
      aligner.release();
    }
    this.#memory.release();
  }
}
