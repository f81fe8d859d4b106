// What the chorus and the flanger are made of: taps on a delay line, swept evenly around one cycle.
import { MAX_BLOCK_FRAMES, Ramp } from '../dsp/ramp.ts';
import { kernels } from '../kernels/instance.ts';
import { allocateFloat64 } from '../kernels/memory.ts';
import type { Block, EffectContext, ParamHistory, Processor } from './definition.ts';
import { Sweep, sweepAt, type SweepValues } from './sweep.ts';

/** A cubic reaches this far past a tap's first frame. The kernel repeats as many after the ring's end. */
const GUARD_FRAMES = 3;

export interface SweptDelayValues extends SweepValues {
  readonly delay: number;
  readonly depth: number;
  readonly feedback?: number;
  readonly voices?: number;
}

/** The delay, in seconds, at a phase of the sweep. */
export const delayAt = ({ delay, depth }: SweptDelayValues, cycles: number): number =>
  delay + (depth * (1 + sweepAt(cycles))) / 2;

export class SweptDelay implements Processor<SweptDelayValues> {
  readonly display: Float32Array;
  readonly #sampleRate: number;
  readonly #voices: number;
  readonly #sweep: Sweep;
  readonly #longestFrames: number;
  readonly #ringFrames: number;
  /** One for each pair of channels. */
  readonly #rings: Float64Array[];
  readonly #centre = new Ramp();
  readonly #swing = new Ramp();
  readonly #feedback = new Ramp();
  readonly #centres = allocateFloat64(MAX_BLOCK_FRAMES);
  readonly #swings = allocateFloat64(MAX_BLOCK_FRAMES);
  readonly #feedbacks = allocateFloat64(MAX_BLOCK_FRAMES);
  #head = 0;

  constructor(values: SweptDelayValues, { sampleRate, channelCount }: EffectContext, longestSeconds: number) {
    this.#sampleRate = sampleRate;
    this.#voices = values.voices ?? 1;
    this.#sweep = new Sweep(values, sampleRate);
    this.#longestFrames = Math.ceil(longestSeconds * sampleRate) + 1;
    this.#ringFrames = 2 ** Math.ceil(Math.log2(this.#longestFrames + GUARD_FRAMES));
    this.#rings = Array.from({ length: Math.ceil(channelCount / 2) }, () =>
      allocateFloat64(2 * (this.#ringFrames + GUARD_FRAMES)),
    );
    this.display = this.#sweep.display;
  }

  update(values: SweptDelayValues): void {
    this.#sweep.update(values);
    this.#centre.moveTo((values.delay + values.depth / 2) * this.#sampleRate);
    this.#swing.moveTo((values.depth / 2) * this.#sampleRate);
    this.#feedback.moveTo(values.feedback ?? 0);
  }

  reset(): void {
    this.#sweep.reset();
    this.#centre.settle();
    this.#swing.settle();
    this.#feedback.settle();
    for (let index = 0; index < this.#rings.length; index++) this.#rings[index].fill(0);
  }

  locate(frame: number, history: ParamHistory): void {
    this.#sweep.locate(frame, history);
  }

  process(block: Block): void {
    const { channels, frames } = block;
    this.#sweep.advance(block);
    this.#centre.fill(this.#centres, frames);
    this.#swing.fill(this.#swings, frames);
    this.#feedback.fill(this.#feedbacks, frames);
    for (let left = 0; left < channels.length; left += 2) {
      const right = Math.min(left + 1, channels.length - 1);
      kernels().sweptDelayRun(
        channels[left].byteOffset,
        channels[right].byteOffset,
        left,
        right,
        frames,
        this.#rings[left >> 1].byteOffset,
        this.#ringFrames - 1,
        this.#head,
        this.#longestFrames,
        this.#voices,
        this.#sweep.phases.byteOffset,
        this.#sweep.leads.byteOffset,
        this.#centres.byteOffset,
        this.#swings.byteOffset,
        this.#feedbacks.byteOffset,
      );
    }
    this.#head = (this.#head + frames) % this.#ringFrames;
  }
}
