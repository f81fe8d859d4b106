// The slow oscillator of the chorus, the flanger and the phaser. It is locked to the timeline.
import { TimelinePhase } from '../dsp/generators/timeline-phase.ts';
import { MAX_BLOCK_FRAMES, Ramp } from '../dsp/ramp.ts';
import { allocateFloat64 } from '../kernels/memory.ts';
import type { Block, ParamHistory } from './definition.ts';
import { syncParam, syncedBeats, syncedSeconds, type Sync } from './motion-params.ts';
import { numberParam, type ChoiceParam, type NumberParam } from './parameters.ts';

/** Indices into the `display` of a swept effect: the oscillator's phase, from 0 to 1. */
export const SWEEP_DISPLAY = { phase: 0 } as const;
export const SWEEP_DISPLAY_LENGTH = 1;

export interface SweepValues {
  readonly sync: Sync;
  readonly rate: number;
  readonly stereoPhase: number;
}

export function sweepParams(rateHz: number): {
  sync: ChoiceParam<Sync>;
  rate: NumberParam;
  stereoPhase: NumberParam;
} {
  return {
    sync: syncParam('Makes one sweep last a note value at the tempo of the session.', 'off'),
    rate: numberParam({
      label: 'Rate',
      description: 'Sweeps a second.',
      unit: 'Hz',
      min: 0.01,
      max: 20,
      default: rateHz,
      taper: 'log',
      when: { sync: ['off'] },
    }),
    stereoPhase: numberParam({
      label: 'Stereo phase',
      description: "How far each channel's sweep leads the one before.",
      unit: 'degrees',
      min: 0,
      max: 180,
      default: 90,
    }),
  };
}

export function feedbackParam(feedback: number): NumberParam {
  return numberParam({
    label: 'Feedback',
    description: 'Sharpens the peaks between the notches. Below 0 they change places, which sounds hollow.',
    unit: 'fraction',
    min: -0.95,
    max: 0.95,
    default: feedback,
  });
}

/** How many trips round a feedback loop take a sound 80 dB down. */
export const tripsToFade = (feedback: number): number => 1 + Math.log(1e-4) / Math.log(Math.abs(feedback));

/** sin(2π cycles) to within 0.0001, as a polynomial of a triangle wave. It is several times cheaper than Math.sin. */
export function sweepAt(cycles: number): number {
  const triangle = 1 - 4 * Math.abs(cycles + 0.25 - Math.floor(cycles + 0.25) - 0.5);
  const square = triangle * triangle;
  return triangle * (1.570627 - square * (0.643229 - 0.072602 * square));
}

export class Sweep {
  readonly display = new Float32Array(SWEEP_DISPLAY_LENGTH);
  /** For each frame of the block: the phase of the first channel, and the lead of each further one, in cycles. */
  readonly phases = allocateFloat64(MAX_BLOCK_FRAMES);
  readonly leads = allocateFloat64(MAX_BLOCK_FRAMES);
  readonly #sampleRate: number;
  readonly #phase = new TimelinePhase();
  readonly #lead = new Ramp();
  readonly #stepOf = (rateHz: number): number => rateHz / this.#sampleRate;
  #values: SweepValues;

  constructor(values: SweepValues, sampleRate: number) {
    this.#values = values;
    this.#sampleRate = sampleRate;
  }

  update(values: SweepValues): void {
    this.#values = values;
    this.#lead.moveTo(values.stereoPhase / 360);
  }

  reset(): void {
    this.#lead.settle();
  }

  locate(frame: number, history: ParamHistory): void {
    this.#phase.locate(
      frame,
      this.#values.sync === 'off' ? history.sumTo('rate', frame, this.#stepOf) : null,
    );
  }

  /** The first channel's phase at any frame, at the rate of the latest block. */
  phaseAt(timelineFrame: number): number {
    return this.#phase.at(timelineFrame);
  }

  advance({ frames, timelineFrame, tempoBpm, tempo }: Block): void {
    const { sync, rate } = this.#values;
    this.#phase.keepTo(tempo, syncedBeats(sync), timelineFrame);
    this.#phase.setStep(1 / (syncedSeconds(sync, tempoBpm, 1 / rate) * this.#sampleRate), timelineFrame);
    for (let frame = 0; frame < frames; frame++) this.phases[frame] = this.#phase.at(timelineFrame + frame);
    this.#lead.fill(this.leads, frames);
    this.display[SWEEP_DISPLAY.phase] = this.phases[frames - 1];
  }
}
