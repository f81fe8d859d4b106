import { HIGHEST_FRACTION_OF_RATE, warpedGain } from '../dsp/filters/section.ts';
import { CONTROL_FRAMES, MAX_BLOCK_FRAMES, Ramp, framesToNextControl } from '../dsp/ramp.ts';
import { kernels } from '../kernels/instance.ts';
import { allocateFloat64 } from '../kernels/memory.ts';
import {
  defineEffect,
  type Block,
  type EffectContext,
  type ParamHistory,
  type Processor,
} from './definition.ts';
import { blendedLoopDb } from './loop-response.ts';
import { choiceParam, dryWetParam, numberParam, type ValuesOf } from './parameters.ts';
import {
  SWEEP_DISPLAY,
  SWEEP_DISPLAY_LENGTH,
  Sweep,
  feedbackParam,
  sweepAt,
  sweepParams,
  tripsToFade,
} from './sweep.ts';

const MAX_TAIL_SECONDS = 10;

const params = {
  stages: choiceParam({
    label: 'Stages',
    description: 'The all-pass filters in the chain. Every two make one notch.',
    options: [2, 4, 6, 8, 12].map((value) => ({ value, label: String(value) })),
    default: 4,
  }),
  frequency: numberParam({
    label: 'Frequency',
    description: 'The middle of the sweep.',
    unit: 'Hz',
    min: 50,
    max: 8000,
    default: 800,
    taper: 'log',
  }),
  depth: numberParam({
    label: 'Depth',
    description: 'How far the sweep goes to either side.',
    unit: 'st',
    min: 0,
    max: 36,
    default: 18,
  }),
  feedback: feedbackParam(0.3),
  ...sweepParams(0.4),
  mix: dryWetParam(0.5),
};

type Values = ValuesOf<typeof params>;

const cornerHzAt = ({ frequency, depth }: Values, cycles: number): number =>
  frequency * 2 ** ((depth / 12) * sweepAt(cycles));

/** Trapezoidal one-pole all-passes (Zavalishin, The Art of VA Filter Design, chapter 6), which stay stable as they move. */
class Phaser implements Processor<Values> {
  readonly display: Float32Array;
  readonly #sampleRate: number;
  readonly #sweep: Sweep;
  /** For each pair of channels: the state of each stage, then the output that is fed back. */
  readonly #states: Float64Array[];
  readonly #corners: Ramp[];
  /** For each channel, the corner's gain at each frame of the block. */
  readonly #gains: Float64Array[];
  readonly #feedback = new Ramp();
  readonly #feedbacks = allocateFloat64(MAX_BLOCK_FRAMES);
  #values: Values;
  #isFresh = true;

  constructor(values: Values, { sampleRate, channelCount }: EffectContext) {
    this.#values = values;
    this.#sampleRate = sampleRate;
    this.#sweep = new Sweep(values, sampleRate);
    this.#states = Array.from({ length: Math.ceil(channelCount / 2) }, () =>
      allocateFloat64(2 * (values.stages + 1)),
    );
    this.#gains = Array.from({ length: channelCount }, () => allocateFloat64(MAX_BLOCK_FRAMES));
    this.#corners = this.#gains.map(() => new Ramp());
    this.display = this.#sweep.display;
  }

  update(values: Values): void {
    this.#values = values;
    this.#sweep.update(values);
    this.#feedback.moveTo(values.feedback);
  }

  reset(): void {
    this.#sweep.reset();
    this.#feedback.settle();
    for (let index = 0; index < this.#states.length; index++) this.#states[index].fill(0);
    this.#isFresh = true;
  }

  locate(frame: number, history: ParamHistory): void {
    this.#sweep.locate(frame, history);
  }

  process(block: Block): void {
    const { channels, frames, timelineFrame } = block;
    this.#sweep.advance(block);
    this.#feedback.fill(this.#feedbacks, frames);
    for (let start = 0, count; start < frames; start += count) {
      const untilControl = framesToNextControl(timelineFrame + start);
      count = Math.min(untilControl, frames - start);
      for (let index = 0; index < channels.length; index++) {
        const corner = this.#corners[index];
        const nextControl = timelineFrame + start + untilControl;
        if (this.#isFresh) {
          this.#aim(index, start, nextControl - CONTROL_FRAMES);
          corner.settle();
        }
        if (untilControl === CONTROL_FRAMES || this.#isFresh) {
          this.#aim(index, start, nextControl);
          corner.advance(CONTROL_FRAMES - untilControl);
        }
        const gains = this.#gains[index];
        for (let frame = start; frame < start + count; frame++) gains[frame] = corner.next();
      }
      this.#isFresh = false;
    }
    for (let left = 0; left < channels.length; left += 2) this.#run(channels, left, frames);
  }

  /** Sends a channel's corner, from `frame` of the block, towards where it lies at a control point. */
  #aim(channel: number, frame: number, timelineFrame: number): void {
    const cycles = this.#sweep.phaseAt(timelineFrame) + channel * this.#sweep.leads[frame];
    const gain = Math.tan(
      Math.PI * Math.min(HIGHEST_FRACTION_OF_RATE, cornerHzAt(this.#values, cycles) / this.#sampleRate),
    );
    this.#corners[channel].moveTo(gain / (1 + gain));
  }

  #run(channels: readonly Float32Array[], left: number, frames: number): void {
    const right = Math.min(left + 1, channels.length - 1);
    const state = this.#states[left >> 1];
    kernels().phaserRun(
      channels[left].byteOffset,
      channels[right].byteOffset,
      frames,
      state.byteOffset,
      state.length / 2 - 1,
      this.#gains[left].byteOffset,
      this.#gains[right].byteOffset,
      this.#feedbacks.byteOffset,
    );
  }
}

export const phaser = defineEffect({
  type: 'phaser',
  followsTempo: true,
  label: 'Phaser',
  family: 'Motion',
  description: 'Sweeps a few wide notches through the sound, with a chain of all-pass filters.',
  keywords: 'phasing phase shifter swirl',
  widens: true,
  params,
  presets: {
    'Slow swirl': { stages: 6, rate: 0.12, depth: 24, feedback: 0.5, stereoPhase: 180 },
    'Electric piano': { frequency: 600, rate: 0.9, depth: 14, feedback: 0 },
    Throb: { stages: 2, frequency: 500, rate: 5, depth: 14, feedback: 0, stereoPhase: 0 },
    Vocal: { stages: 12, frequency: 1200, sync: '1/1', feedback: -0.7 },
  },
  displayLength: SWEEP_DISPLAY_LENGTH,
  create: (values, context) => new Phaser(values, context),
  // Each stage delays low frequencies by 1 / (π f).
  tailSeconds: (values) =>
    Math.min(
      MAX_TAIL_SECONDS,
      ((values.stages + 4) / (Math.PI * cornerHzAt(values, 0.75))) * tripsToFade(values.feedback),
    ),
  responseDb(values, sampleRate, figures) {
    const corner = warpedGain(cornerHzAt(values, figures?.[SWEEP_DISPLAY.phase] ?? 0), sampleRate);
    return (frequencyHz) => {
      const radians = -2 * values.stages * Math.atan(warpedGain(frequencyHz, sampleRate) / corner);
      return blendedLoopDb(
        radians,
        radians - (2 * Math.PI * frequencyHz) / sampleRate,
        values.feedback,
        values.mix,
      );
    };
  },
});
