import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { MAX_BLOCK_FRAMES } from '../dsp/ramp.ts';
import type { Outboard } from '../effects/outboard.ts';
import { WavedeskError } from '../errors.ts';
import type { Channels } from '../graph/channels.ts';
import type { Plan, PreparedEffects } from '../graph/plan-types.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';
import { copyFrames } from '../kernels/staging.ts';
import type { Group } from '../scheduler/group.ts';
import { Pace, poolBits } from '../scheduler/pace.ts';
import type { Share } from '../scheduler/share.ts';
import { SignalRing, allocateRing, type RingMemory } from '../scheduler/signal-ring.ts';
import { wire, type GroupPlan } from '../scheduler/wiring.ts';
import { ReaderPool } from '../sources/reader-pool.ts';
import type { Recording, Tapes } from './kept/tape.ts';
import type { TapedFeed } from './kept/taped-feed.ts';
import { feedOf, openShare, type ShareJob } from './parallel/file-share.ts';
import { partition, usefulThreads } from './parallel/partition.ts';
import { PooledShare } from './parallel/thread-pool.ts';

/** The most frames that one `read` gives. */
export const MIXDOWN_FRAMES = 16_384;
/** A long ring evens out effects that work in bursts, but many long ones do not fit the processor's cache. */
const ringFramesFor = (stripCount: number): number => (stripCount <= 12 ? 32 : 8) * MAX_BLOCK_FRAMES;
/** After waiting this long for another thread, it looks whether that is still alive. */
const PATIENCE_MS = 20;

export interface MixdownOptions {
  readonly prepared: PreparedEffects;
  readonly startFrame: number;
  /** From here on the tracks are silent and the effects ring out. */
  readonly endFrame: number;
  /** The default is every core that the work can keep busy. The samples do not depend on it. */
  readonly threads?: number;
  /** The samples do not depend on this either. */
  readonly blockFrames?: number;
  readonly tapes?: Tapes;
  /** Stands in for the hardware of inserts. It needs `threads` to be 1. */
  readonly outboard?: Outboard;
}

/** A plan's outputs, from disk and as fast as they can be rendered, with the effects' latency taken out. */
export class Mixdown {
  readonly #pool = new ReaderPool();
  readonly #memory = new MemoryScope();
  readonly #pace = new Pace();
  readonly #startFrame: number;
  readonly #ringFrames: number;
  /** Each has room for one read, and for the rest of the block that completes it. */
  readonly #outputs: ReadonlyMap<string, Channels>;
  readonly #ownJob: ShareJob;
  readonly #others: PooledShare[];
  #share: Share | null = null;
  #feed: TapedFeed | null = null;
  #renderedFrame: number;
  #filledFrames = 0;
  #readFrames = 0;

  constructor(plan: Plan, options: MixdownOptions) {
    const { prepared, startFrame, endFrame } = options;
    const threads = options.threads ?? usefulThreads(plan, endFrame - startFrame, availableParallelism());
    this.#startFrame = this.#renderedFrame = startFrame;
    this.#ringFrames = ringFramesFor(plan.strips.length);
    this.#pace.horizon.store(startFrame + this.#ringFrames);
    const allocate = (count: number): Channels =>
      this.#memory.run(() => allocateChannels(count, MIXDOWN_FRAMES + MAX_BLOCK_FRAMES));
    this.#outputs = new Map(
      plan.strips
        .filter(({ isOutput }) => isOutput)
        .map((strip) => [strip.id, allocate(strip.outputChannelCount)]),
    );

    const allGroups = this.#wire(plan, threads);
    const { sampleRate, tempo } = plan;
    const blockFrames = Math.min(options.blockFrames ?? MAX_BLOCK_FRAMES, MAX_BLOCK_FRAMES);
    const common = {
      sampleRate,
      tempo,
      prepared,
      startFrame,
      endFrame,
      blockFrames,
      tapes: options.tapes,
      pace: this.#pace.memory,
    };
    const jobOf = (thread: number): ShareJob => {
      const groups = allGroups.filter((group) => group.thread === thread);
      const ids = new Set(groups.flatMap(({ strips }) => strips.map(({ id }) => id)));
      return { ...common, thread, groups, feeds: plan.feeds.filter(({ trackId }) => ids.has(trackId)) };
    };
    const otherThreads = new Set(allGroups.flatMap(({ thread }) => (thread === 0 ? [] : thread)));
    this.#others = [...otherThreads].map((thread) => new PooledShare(jobOf(thread)));
    this.#ownJob = { ...jobOf(0), outboard: options.outboard };
  }

  /** How many frames are rendered before the first that is heard. It renders that one, to be sure. */
  async latencyFrames(): Promise<number> {
    const { groups } = await this.#fill(1);
    return groups[groups.length - 1].graph.outputs.latencyFrames;
  }

  /** Renders the next frames into each output. */
  async read(frames: number): Promise<void> {
    this.#filledFrames -= this.#readFrames;
    for (const channels of this.#outputs.values())
      for (const channel of channels) copyFrames(channel, 0, channel, this.#readFrames, this.#filledFrames);
    this.#readFrames = frames;
    await this.#fill(frames);
  }

  /** The same buffers after every `read`. They lie in kernel memory, and the caller may change the frames it read. */
  outputOf(stripId: string): Channels {
    const channels = this.#outputs.get(stripId);
    if (!channels) throw new Error(`The strip "${stripId}" is not an output.`);
    return channels;
  }

  /** Returns what reading has shown to be wrong with the sources, and the tapes that were recorded. */
  async close(): Promise<{ warnings: string[]; recordings: Map<string, Recording> }> {
    const reports = await Promise.all(this.#others.map((other) => other.stop()));
    const warnings = new Set([this.#pool, ...reports].flatMap((reader) => reader.warnings));
    this.#share?.release();
    this.#pool.close();
    this.#memory.release();
    const recordings = [this.#feed?.close(), ...reports.map((report) => report.recordings)];
    return { warnings: [...warnings], recordings: new Map(recordings.flatMap((some) => [...(some ?? [])])) };
  }

  async #fill(frames: number): Promise<Share> {
    this.#feed ??= feedOf(this.#ownJob, this.#pool);
    const share = (this.#share ??= openShare(this.#ownJob, this.#feed, this.#collect));
    while (this.#filledFrames < frames) {
      this.#moveHorizon();
      if (!share.work() && !this.#pace.wait(0, PATIENCE_MS)) await this.#checkOthers();
    }
    return share;
  }

  /** The rings are open from the start, so that no group runs ahead of a thread that is still loading. */
  #wire(plan: Plan, threads: number): GroupPlan[] {
    const rings = new Map<string, RingMemory>();
    return wire(partition(plan, threads), (strip, kind, channelCount) => {
      const key = `${kind} ${strip}`;
      const ring =
        rings.get(key) ?? this.#memory.run(() => allocateRing(channelCount, this.#ringFrames, true));
      new SignalRing(ring).open(this.#startFrame);
      rings.set(key, ring);
      return ring;
    });
  }

  /** In steps of a quarter of a ring, since waking a thread costs more than a light block. */
  #moveHorizon(): void {
    const { horizon } = this.#pace;
    const stepFrames = this.#ringFrames / 4;
    if (horizon.load() + stepFrames > this.#renderedFrame + this.#ringFrames) return;
    horizon.store(horizon.load() + stepFrames);
    this.#pace.ring(poolBits(this.#others.length));
  }

  async #checkOthers(): Promise<void> {
    await setImmediate();
    for (const { problem } of this.#others) if (problem !== null) throw new WavedeskError(problem);
  }

  readonly #collect = (group: Group, frames: number): void => {
    if (group !== this.#share?.groups.at(-1)) return;
    const { outputs } = group.graph;
    const keptFrames = Math.min(frames, group.frame - this.#startFrame - outputs.latencyFrames);
    this.#renderedFrame = group.frame;
    if (keptFrames <= 0) return;
    for (const [id, channels] of this.#outputs) {
      const block = outputs.channelsOf(id);
      for (let index = 0; index < channels.length; index++)
        copyFrames(channels[index], this.#filledFrames, block[index], frames - keptFrames, keptFrames);
    }
    this.#filledFrames += keptFrames;
  };
}
