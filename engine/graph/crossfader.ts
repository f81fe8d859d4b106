import { MAX_BLOCK_FRAMES, Ramp } from '../dsp/ramp.ts';
import type { Block } from '../effects/definition.ts';
import { createBlock } from '../effects/unit.ts';
import { kernels } from '../kernels/instance.ts';
import { allocateChannels, unscoped } from '../kernels/memory.ts';
import { remix, type Channels } from './channels.ts';

export const CROSSFADE_FRAMES = 512;

/** Something that processes blocks in place. Null, where a stage may stand, is a plain wire. */
export interface Stage {
  readonly latencyFrames: number;
  process(block: Block): void;
  reset(timelineFrame: number): void;
  release(): void;
}

const spareBlocks: Block[][] = [];
/** How many swaps the block in hand is inside of, as one in a container is. */
let swapDepth = 0;

/** A block for a second copy of the signal. A thread needs just one of each width at each depth. */
function spareBlock(channelCount: number): Block {
  return ((spareBlocks[swapDepth] ??= [])[channelCount] ??= createBlock(
    unscoped(() => allocateChannels(channelCount, MAX_BLOCK_FRAMES)),
  ));
}

/** Points `copy` at the same moment and key as `block`, and gives it the same samples. */
export function duplicateBlock(copy: Block, block: Block): void {
  copy.frames = block.frames;
  copy.isSilent = block.isSilent;
  copy.timelineFrame = block.timelineFrame;
  copy.tempoBpm = block.tempoBpm;
  copy.tempo = block.tempo;
  copy.heldFrame = block.heldFrame;
  copy.sidechain = block.sidechain;
  copy.notes = block.notes;
  remix(copy.channels, block.channels, block.frames);
}

/** Fades `channels` out and `incoming` in, as `presence` rises from 0 to 1. It spoils `incoming`. */
export function crossfade(channels: Channels, incoming: Channels, presence: Ramp, frames: number): void {
  for (let index = 0; index < channels.length; index++) {
    const target = channels[index].byteOffset;
    const difference = incoming[index].byteOffset;
    kernels().addScaled(difference, target, frames, -1);
    presence.add(target, difference, frames);
  }
  presence.advance(frames);
}

/** Holds one stage, and swaps it for another without a click: the new one fills its latency unheard, then fades in. */
export class Crossfader<Kind extends Stage> {
  #current: Kind | null = null;
  /** Undefined when no swap is under way. */
  #incoming: Kind | null | undefined;
  #queued: Kind | null | undefined;
  #warmUpFrames = 0;
  readonly #presence = new Ramp();

  /** The stage that will be heard once all swaps are over. */
  get target(): Kind | null {
    if (this.#queued !== undefined) return this.#queued;
    return this.#incoming === undefined ? this.#current : this.#incoming;
  }

  /** Of the stages that get blocks, the one that began last. */
  get newest(): Kind | null {
    return this.#incoming ?? this.#current;
  }

  /** The stage, unless a swap is under way. */
  get settled(): Kind | null {
    return this.#incoming === undefined ? this.#current : null;
  }

  get isWire(): boolean {
    return this.#current === null && this.#incoming === undefined;
  }

  swapTo(stage: Kind | null): void {
    if (this.#incoming === undefined) return this.#begin(stage);
    this.#queued?.release();
    this.#queued = stage;
  }

  /** Completes every swap at once, and forgets all audio. */
  reset(timelineFrame: number): void {
    while (this.#incoming !== undefined) this.#finish();
    this.#current?.reset(timelineFrame);
  }

  process(block: Block): void {
    if (this.#incoming === undefined) return this.#current?.process(block);
    const spare = spareBlock(block.channels.length);
    duplicateBlock(spare, block);
    swapDepth++;
    this.#incoming?.process(spare);
    this.#current?.process(block);
    swapDepth--;
    block.isSilent &&= spare.isSilent;
    if (this.#warmUpFrames > 0) {
      this.#warmUpFrames -= block.frames;
      return;
    }
    crossfade(block.channels, spare.channels, this.#presence, block.frames);
    if (!this.#presence.isMoving) this.#finish();
  }

  release(): void {
    for (const stage of [this.#current, this.#incoming, this.#queued]) stage?.release();
  }

  #begin(stage: Kind | null): void {
    this.#incoming = stage;
    this.#warmUpFrames = stage?.latencyFrames ?? 0;
    this.#presence.moveTo(0);
    this.#presence.settle();
    this.#presence.moveTo(1, CROSSFADE_FRAMES);
  }

  #finish(): void {
    const queued = this.#queued;
    this.#current?.release();
    this.#current = this.#incoming ?? null;
    this.#incoming = this.#queued = undefined;
    if (queued !== undefined) this.#begin(queued);
  }
}
