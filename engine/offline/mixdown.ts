import { availableParallelism } from 'node:os';
import { MAX_BLOCK_FRAMES } from '../dsp/ramp.ts';
import type { Channels } from '../graph/channels.ts';
import { Graph } from '../graph/graph.ts';
import type { Plan } from '../graph/plan-types.ts';
import { prepareEffects } from '../graph/prepare.ts';
import { planTailFrames } from '../graph/tails.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';
import { copyFrames } from '../kernels/staging.ts';
import { ReaderPool } from '../sources/reader-pool.ts';
import { DiskFeed } from './disk-feed.ts';
import { partition, usefulThreads } from './parallel/partition.ts';
import { StripThread } from './parallel/strip-thread.ts';

/** The most frames that one `read` gives. */
export const MIXDOWN_FRAMES = 16_384;

export interface MixdownOptions {
  readonly startFrame: number;
  /** From here on the tracks are silent and the effects ring out. The default is the plan's end. */
  readonly endFrame?: number;
  /** The default is every core that the work can keep busy. The samples do not depend on it. */
  readonly threads?: number;
  /** The samples do not depend on this either. */
  readonly blockFrames?: number;
}

/** A plan's outputs, from disk and as fast as they can be rendered, with the effects' latency taken out. */
export class Mixdown {
  /** How long the effects ring on after the end. */
  readonly tailFrames: number;
  readonly #pool = new ReaderPool();
  readonly #memory = new MemoryScope();
  readonly #threads: StripThread[];
  readonly #graph: Graph;
  readonly #outputs: { readonly id: string; readonly channels: Channels }[];
  readonly #blockFrames: number;
  readonly #start: () => Promise<void>;
  #nextFrame: number;
  /** How much of the latest block has been handed out or skipped. It may reach into blocks to come. */
  #usedFrames: number;

  private constructor(plan: Plan, options: MixdownOptions) {
    const { startFrame, endFrame = plan.endFrame } = options;
    const blockFrames = Math.min(options.blockFrames ?? MAX_BLOCK_FRAMES, MAX_BLOCK_FRAMES);
    const prepared = prepareEffects(plan.strips, plan.sampleRate, this.#pool.open);
    const threads = options.threads ?? usefulThreads(plan, endFrame - startFrame, availableParallelism());
    const job = { prepared, startFrame, endFrame, blockFrames };
    this.#threads = partition(plan, threads).map((strips) => new StripThread(plan, strips, job));
    const elsewhere = new Map(
      this.#threads.flatMap(({ strips }) => strips.map((strip) => [strip.id, strip] as const)),
    );
    this.#graph = new Graph(plan.sampleRate, new DiskFeed(plan.feeds, this.#pool.open, endFrame), elsewhere);
    this.#outputs = plan.strips
      .filter(({ isOutput }) => isOutput)
      .map(({ id, outputChannelCount }) => ({
        id,
        channels: this.#memory.run(() => allocateChannels(outputChannelCount, MIXDOWN_FRAMES)),
      }));
    this.tailFrames = planTailFrames(plan, prepared, endFrame);
    this.#blockFrames = this.#usedFrames = blockFrames;
    this.#nextFrame = startFrame;

    this.#start = async () => {
      const readiness = this.#threads.map(({ ready }) => ready);
      await Promise.allSettled(readiness);
      await Promise.all(readiness);
      const strips = plan.strips.filter(({ id }) => !elsewhere.has(id));
      this.#graph.apply({ tempoBpm: plan.tempoBpm, order: strips.map(({ id }) => id), strips }, prepared);
      this.#usedFrames += this.#graph.latencyFrames;
    };
  }

  static async open(plan: Plan, options: MixdownOptions): Promise<Mixdown> {
    const mixdown = new Mixdown(plan, options);
    try {
      await mixdown.#start();
    } catch (error) {
      mixdown.close();
      throw error;
    }
    return mixdown;
  }

  /** What reading has shown to be wrong with the sources. */
  get warnings(): string[] {
    return [...new Set([...this.#pool.warnings, ...this.#threads.flatMap(({ warnings }) => warnings)])];
  }

  /** Renders the next frames into each output. */
  read(frames: number): void {
    for (let filled = 0; filled < frames;) {
      while (this.#usedFrames >= this.#blockFrames) this.#renderBlock();
      const count = Math.min(frames - filled, this.#blockFrames - this.#usedFrames);
      for (let output = 0; output < this.#outputs.length; output++) {
        const { id, channels } = this.#outputs[output];
        const block = this.#graph.outputOf(id);
        for (let index = 0; index < channels.length; index++)
          copyFrames(channels[index], filled, block[index], this.#usedFrames, count);
      }
      filled += count;
      this.#usedFrames += count;
    }
  }

  /** The same buffers after every `read`. They lie in kernel memory, and the caller may change them. */
  outputOf(stripId: string): Channels {
    const output = this.#outputs.find(({ id }) => id === stripId);
    if (!output) throw new Error(`The strip "${stripId}" is not an output.`);
    return output.channels;
  }

  close(): void {
    for (const thread of this.#threads.splice(0)) thread.close();
    this.#graph.release();
    this.#pool.close();
    this.#memory.release();
  }

  #renderBlock(): void {
    for (let index = 0; index < this.#threads.length; index++) this.#threads[index].advance();
    this.#graph.render(this.#nextFrame, this.#blockFrames);
    this.#nextFrame += this.#blockFrames;
    this.#usedFrames -= this.#blockFrames;
  }
}

export const openMixdown = Mixdown.open;
