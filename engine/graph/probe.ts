import { MAX_BLOCK_FRAMES } from '../dsp/ramp.ts';
import type { Block } from '../effects/definition.ts';
import { createBlock } from '../effects/unit.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';
import { remix, type Channels } from './channels.ts';
import { duplicateBlock } from './crossfader.ts';
import type { Clock } from './clock.ts';
import { EffectStage } from './effect-stage.ts';
import type { StripPlan } from './plan-types.ts';
import type { SlotTap } from './slot.ts';

/** Its plan says which speakers the probed channels are for. */
interface ProbedStrip {
  readonly plan: StripPlan;
}

/** Copies the signal at one point of a chain to buffers that others own. */
export class Probe implements SlotTap {
  readonly #target: Channels;
  readonly #strip: ProbedStrip;

  constructor(target: Channels, strip: ProbedStrip) {
    this.#target = target;
    this.#strip = strip;
  }

  take(channels: Channels, frames: number): void {
    remix(this.#target, channels, frames, this.#strip.plan.speakerMask);
  }

  before(_block: Block): void {
    // An effect's output is all that this probe wants.
  }

  after(block: Block): void {
    this.take(block.channels, block.frames);
  }
}

/** Shows an inner stage of an effect. It runs a twin, so any number can watch and the real one is undisturbed. */
export class StageProbe implements SlotTap {
  readonly original: EffectStage;
  readonly #memory = new MemoryScope();
  readonly #twin: EffectStage;
  readonly #block: Block;
  readonly #target: Channels;
  readonly #strip: ProbedStrip;

  constructor(target: Channels, strip: ProbedStrip, original: EffectStage, stage: number, clock: Clock) {
    const buffers = (): Channels =>
      this.#memory.run(() => allocateChannels(original.plan.channelCount, MAX_BLOCK_FRAMES));
    this.original = original;
    this.#twin = new EffectStage({ ...original.plan, bypass: false }, original.prepared, clock);
    this.#block = { ...createBlock(buffers()), probedStage: stage, stageOutput: buffers() };
    this.#strip = strip;
    this.#target = target;
  }

  /** Catches up with the original's settings. */
  follow(): void {
    this.#twin.set({ ...this.original.plan, bypass: false });
  }

  before(block: Block): void {
    duplicateBlock(this.#block, block);
    this.#twin.process(this.#block);
  }

  after(block: Block): void {
    remix(this.#target, this.#block.stageOutput, block.frames, this.#strip.plan.speakerMask);
  }

  release(): void {
    this.#twin.release();
    this.#memory.release();
  }
}
