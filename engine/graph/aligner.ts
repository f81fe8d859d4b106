import { BlockDelay } from '../dsp/block-delay.ts';
import { MAX_BLOCK_FRAMES } from '../dsp/ramp.ts';
import type { Block } from '../effects/definition.ts';
import { createBlock } from '../effects/unit.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';
import { remix, type Channels } from './channels.ts';
import { Crossfader, type Stage } from './crossfader.ts';

class DelayStage implements Stage {
  readonly latencyFrames: number;
  readonly #memory = new MemoryScope();
  readonly #delay: BlockDelay;

  constructor(channelCount: number, delayFrames: number) {
    this.latencyFrames = delayFrames;
    this.#delay = this.#memory.run(() => new BlockDelay(channelCount, delayFrames));
  }

  process({ channels, frames }: Block): void {
    this.#delay.write(channels, frames);
    this.#delay.read(channels, this.latencyFrames);
  }

  reset(): void {
    this.#delay.reset();
  }

  release(): void {
    this.#memory.release();
  }
}

/** Delay compensation for one path. A new delay fades in, as does the effect whose latency called for it. */
export class Aligner {
  readonly channelCount: number;
  readonly #crossfader = new Crossfader<DelayStage>();
  readonly #memory = new MemoryScope();
  /** Made with the first delay, since most paths never need one. */
  #block: Block | null = null;

  constructor(channelCount: number) {
    this.channelCount = channelCount;
  }

  get isWire(): boolean {
    return this.#block === null || this.#crossfader.isWire;
  }

  setDelay(frames: number): void {
    if (frames === (this.#crossfader.target?.latencyFrames ?? 0)) return;
    this.#block ??= createBlock(
      this.#memory.run(() => allocateChannels(this.channelCount, MAX_BLOCK_FRAMES)),
    );
    this.#crossfader.swapTo(frames > 0 ? new DelayStage(this.channelCount, frames) : null);
  }

  /** The delayed signal. The source is left as it is, and is itself the result when there is no delay. */
  process(source: Channels, frames: number): Channels {
    const block = this.#block;
    if (block === null || this.#crossfader.isWire) return source;
    block.frames = frames;
    remix(block.channels, source, frames);
    this.#crossfader.process(block);
    return block.channels;
  }

  reset(): void {
    this.#crossfader.reset(0);
  }

  release(): void {
    this.#crossfader.release();
    this.#memory.release();
  }
}
