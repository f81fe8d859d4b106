// What the chorus and the flanger are made of: taps on a delay line, swept evenly around one cycle.
import { DelayLine } from '../dsp/delays/delay-line.ts';
import { MAX_BLOCK_FRAMES, Ramp } from '../dsp/ramp.ts';
import { flushDenormal } from '../dsp/units.ts';
import type { Block, EffectContext, ParamHistory, Processor } from './definition.ts';
import { Sweep, sweepAt, type SweepValues } from './sweep.ts';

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
  readonly #lines: DelayLine[];
  readonly #centre = new Ramp();
  readonly #swing = new Ramp();
  readonly #feedback = new Ramp();
  readonly #centres = new Float64Array(MAX_BLOCK_FRAMES);
  readonly #swings = new Float64Array(MAX_BLOCK_FRAMES);
  readonly #feedbacks = new Float64Array(MAX_BLOCK_FRAMES);

  constructor(values: SweptDelayValues, { sampleRate, channelCount }: EffectContext, longestSeconds: number) {
    this.#sampleRate = sampleRate;
    this.#voices = values.voices ?? 1;
    this.#sweep = new Sweep(values, sampleRate);
    this.#lines = Array.from(
      { length: channelCount },
      () => new DelayLine(Math.ceil(longestSeconds * sampleRate) + 1),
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
    for (let index = 0; index < this.#lines.length; index++) this.#lines[index].reset();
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
    for (let index = 0; index < channels.length; index++) this.#run(channels[index], index, frames);
  }

  #run(samples: Float32Array, channel: number, frames: number): void {
    const { phases, leads } = this.#sweep;
    const line = this.#lines[channel];
    const voices = this.#voices;
    // The voices drift apart, so it is their powers that add.
    const gain = 1 / Math.sqrt(voices);
    for (let frame = 0; frame < frames; frame++) {
      // The channels' lead is a part of one voice's share of the cycle, or their taps would coincide.
      const phase = phases[frame] + (channel * leads[frame]) / voices;
      let sum = 0;
      for (let voice = 0; voice < voices; voice++)
        sum += line.read(this.#centres[frame] + this.#swings[frame] * sweepAt(phase + voice / voices));
      line.write(flushDenormal(samples[frame] + this.#feedbacks[frame] * sum));
      samples[frame] = gain * sum;
    }
  }
}
