import type { Plan, StripPlan } from '../../graph/plan-types.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { SLICES_PER_SECOND, type Scene, type Tap } from '../../session/checks/rule.ts';
import { byId } from '../../session/queries.ts';
import { MASTER_ID } from '../../session/types.ts';
import type { BlockSink } from '../../sources/blocks.ts';
import { partOfMix, reachingMaster } from './parts-of-mix.ts';

/** Gathers the signals that rules ask for into one plan, and cuts what that plays into slices. */
export class Taps implements Pick<Scene, 'mix' | 'track' | 'divided'> {
  readonly #mixPlan: Plan;
  readonly #added: StripPlan[] = [];
  readonly #taps = new Map<string, Tap>();
  readonly #sliceFrames: number;
  readonly #heard: ReadonlySet<string>;

  constructor(plan: Plan) {
    this.#mixPlan = plan;
    this.#sliceFrames = Math.round(plan.sampleRate / SLICES_PER_SECOND);
    this.#heard = reachingMaster(plan);
  }

  get isEmpty(): boolean {
    return this.#taps.size === 0;
  }

  get plan(): Plan {
    const strips = [...this.#mixPlan.strips, ...this.#added];
    return {
      ...this.#mixPlan,
      strips: strips.map((strip) => (this.#taps.has(strip.id) ? { ...strip, isOutput: true } : strip)),
    };
  }

  readonly mix = (): Tap => this.#tap(byId(this.#mixPlan.strips, MASTER_ID, 'strip'));

  readonly track = (id: string): Tap | null =>
    this.#heard.has(id) ? this.#tap(byId(this.#mixPlan.strips, id, 'strip')) : null;

  readonly divided = (ids: readonly string[]): [Tap, Tap] => {
    const [chosen, others] = [false, true].map((isOthers) => {
      this.#added.push(...partOfMix(this.#mixPlan, ids, isOthers, `${this.#added.length}`));
      return this.#tap(this.#added[this.#added.length - 1]);
    });
    return [chosen, others];
  };

  /** The sinks for `plan`. They must all be given each block, in their order. */
  sinks(hear: (startFrame: number, frames: number) => void): Map<string, BlockSink> {
    const taps = [...this.#taps.values()];
    const blocks: (readonly Float32Array[])[] = [];
    let [startFrame, filled] = [0, 0];
    const closeSlice = (): void => {
      if (filled > 0) hear(startFrame, filled);
      [startFrame, filled] = [startFrame + filled, 0];
    };
    const write = (block: readonly Float32Array[], frames: number): void => {
      if (blocks.push(block) < taps.length) return;
      for (let done = 0, count; done < frames; done += count) {
        count = Math.min(frames - done, this.#sliceFrames - filled);
        for (const [index, { channels }] of taps.entries())
          for (const [channel, slice] of channels.entries())
            copyFrames(slice, filled, blocks[index][channel], done, count);
        if ((filled += count) === this.#sliceFrames) closeSlice();
      }
      blocks.length = 0;
    };
    return new Map([...this.#taps.keys()].map((id) => [id, { write, end: closeSlice }]));
  }

  #tap({ id, outputChannelCount, outputSpeakerMask }: StripPlan): Tap {
    const tap = this.#taps.get(id) ?? {
      channels: allocateChannels(outputChannelCount, this.#sliceFrames),
      speakerMask: outputSpeakerMask,
    };
    this.#taps.set(id, tap);
    return tap;
  }
}
