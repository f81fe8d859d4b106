import { Oscillator } from '../dsp/generators/oscillator.ts';
import { TimelinePhase } from '../dsp/generators/timeline-phase.ts';
import { MAX_BLOCK_FRAMES, Ramp } from '../dsp/ramp.ts';
import { Lag } from '../dsp/smoothing/lag.ts';
import {
  defineEffect,
  type Block,
  type EffectContext,
  type ParamHistory,
  type Processor,
} from './definition.ts';
import { fractionParam, syncParam, syncedBeats, syncedSeconds } from './motion-params.ts';
import { SLOW_STEP_SECONDS, choiceParam, dryWetParam, numberParam, type ValuesOf } from './parameters.ts';

/** A slow square or saw would click, so its edges take this long, or this share of a cycle if that is less. */
const EDGE_SECONDS = 0.008;
const EDGE_CYCLES = 0.08;

const params = {
  mode: choiceParam({
    label: 'Mode',
    description:
      'Ring modulation leaves only the sidebands; amplitude modulation keeps the sound between them.',
    options: [
      { value: 'ring', label: 'Ring' },
      { value: 'amplitude', label: 'Amplitude' },
    ],
    default: 'ring',
  }),
  shape: choiceParam({
    label: 'Shape',
    description: "The oscillator's waveform.",
    options: [
      { value: 'sine', label: 'Sine' },
      { value: 'triangle', label: 'Triangle' },
      { value: 'square', label: 'Square' },
      { value: 'saw', label: 'Saw' },
    ],
    default: 'sine',
  }),
  sync: syncParam('Makes one cycle last a note value at the tempo of the session.', 'off'),
  frequency: numberParam({
    stepSeconds: SLOW_STEP_SECONDS,
    label: 'Frequency',
    description: "The oscillator's frequency.",
    unit: 'Hz',
    min: 0.01,
    max: 10_000,
    default: 220,
    taper: 'log',
    when: { sync: ['off'] },
  }),
  depth: fractionParam('Depth', 'How far the gain swings.', 1),
  stereoPhase: numberParam({
    label: 'Stereo phase',
    description: 'How far each channel leads the one before; 180 moves a stereo sound from side to side.',
    unit: 'degrees',
    min: 0,
    max: 360,
    default: 0,
  }),
  mix: dryWetParam(),
};

type Values = ValuesOf<typeof params>;

/** Each stage is a short loop of its own, which V8 inlines whole and so runs without boxing numbers. */
class Modulator implements Processor<Values> {
  readonly #sampleRate: number;
  readonly #oscillator: Oscillator;
  readonly #edges: Lag[];
  readonly #phase = new TimelinePhase();
  readonly #swing = new Ramp();
  readonly #lead = new Ramp();
  readonly #phases = new Float64Array(MAX_BLOCK_FRAMES);
  readonly #swings = new Float64Array(MAX_BLOCK_FRAMES);
  readonly #leads = new Float64Array(MAX_BLOCK_FRAMES);
  readonly #wave = new Float64Array(MAX_BLOCK_FRAMES);
  readonly #stepOf = (frequency: number): number => frequency / this.#sampleRate;
  #values: Values;
  #step = 0;
  #isFresh = true;

  constructor(values: Values, { sampleRate, channelCount }: EffectContext) {
    this.#values = values;
    this.#sampleRate = sampleRate;
    this.#oscillator = new Oscillator({ sampleRate, frequencyHz: 0, shape: values.shape });
    const hasEdges = values.shape === 'square' || values.shape === 'saw';
    this.#edges = Array.from({ length: hasEdges ? channelCount : 0 }, () => new Lag({ sampleRate }));
  }

  update(values: Values): void {
    this.#values = values;
    this.#swing.moveTo(values.mode === 'ring' ? values.depth : values.depth / 2);
    this.#lead.moveTo(values.stereoPhase / 360);
  }

  reset(): void {
    this.#swing.settle();
    this.#lead.settle();
    this.#isFresh = true;
  }

  locate(frame: number, history: ParamHistory): void {
    const isFree = this.#values.sync === 'off';
    this.#phase.locate(frame, isFree ? history.sumTo('frequency', frame, this.#stepOf) : null);
  }

  process({ channels, frames, timelineFrame, tempoBpm, tempo }: Block): void {
    const { sync, frequency } = this.#values;
    this.#step = 1 / (syncedSeconds(sync, tempoBpm, 1 / frequency) * this.#sampleRate);
    this.#phase.keepTo(tempo, syncedBeats(sync), timelineFrame);
    this.#phase.setStep(this.#step, timelineFrame);
    this.#readControls(timelineFrame, frames);
    for (let index = 0; index < channels.length; index++) {
      this.#makeWave(index, frames);
      if (index < this.#edges.length) this.#soften(this.#edges[index], frames);
      const samples = channels[index];
      for (let frame = 0; frame < frames; frame++)
        samples[frame] *= 1 + this.#swings[frame] * (this.#wave[frame] - 1);
    }
    this.#isFresh = false;
  }

  #readControls(timelineFrame: number, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      this.#phases[frame] = this.#phase.at(timelineFrame + frame);
      this.#swings[frame] = this.#swing.next();
      this.#leads[frame] = this.#lead.next();
    }
  }

  #makeWave(channel: number, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      this.#wave[frame] = this.#oscillator.valueAt(
        this.#phases[frame] + channel * this.#leads[frame],
        this.#step,
      );
    }
  }

  #soften(edge: Lag, frames: number): void {
    edge.setTime(Math.min(EDGE_SECONDS, EDGE_CYCLES / (this.#step * this.#sampleRate)));
    if (this.#isFresh) edge.reset(this.#wave[0]);
    for (let frame = 0; frame < frames; frame++) this.#wave[frame] = edge.next(this.#wave[frame]);
  }
}

export const modulator = defineEffect({
  type: 'modulator',
  followsTempo: true,
  label: 'Modulator',
  family: 'Motion',
  keywords: 'tremolo auto-pan ring',
  description: 'Multiplies the sound by an oscillator: tremolo when slow, bells and robots when fast.',
  params,
  presets: {
    Robot: { frequency: 30 },
    Bell: { frequency: 587, mix: 0.7 },
    Tremolo: { mode: 'amplitude', frequency: 5.5, depth: 0.6 },
    'Auto-pan': { mode: 'amplitude', sync: '1/2', stereoPhase: 180 },
    Chopper: { mode: 'amplitude', shape: 'square', sync: '1/16' },
  },
  create: (values, context) => new Modulator(values, context),
});
