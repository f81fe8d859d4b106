import { BiquadCascade } from '../dsp/filters/cascade.ts';
import {
  designFilter,
  designSection,
  FILTER_MODELS,
  FILTER_MODES,
  NATIVE_MODES,
} from '../dsp/filters/design.ts';
import type { FilterDesign, FilterModel } from '../dsp/filters/design.ts';
import { passThroughSection, sectionsResponseDb } from '../dsp/filters/section.ts';
import { TimelinePhase } from '../dsp/generators/timeline-phase.ts';
import { CONTROL_FRAMES, framesToNextControl } from '../dsp/ramp.ts';
import { AmplitudeFollower } from '../dsp/smoothing/lag.ts';
import { clamp, dbToGain, semitonesToRatio } from '../dsp/units.ts';
import {
  defineEffect,
  type Block,
  type EffectContext,
  type ParamHistory,
  type Processor,
} from './definition.ts';
import { choiceParam, dryWetParam, numberParam, type ValuesOf } from './parameters.ts';
import { filterGainParam, filterModeParam, frequencyParam, qParam } from './tone-params.ts';

/** Indices into `display`: the frequency that modulation has moved the filter to. */
export const FILTER_DISPLAY = { frequencyHz: 0 } as const;

const group = 'Modulation';
const ofEnvelope = { group, when: { modulation: ['envelope'] } };

const MODEL_LABELS: Readonly<Record<FilterModel, string>> = {
  biquad: 'Biquad',
  svf: 'State-variable',
  reson: 'Resonant',
  'one-pole': 'One-pole',
  'va-one-pole': 'Analogue one-pole',
  'linkwitz-riley': 'Linkwitz-Riley',
};
const MODELS_WITHOUT_Q: readonly FilterModel[] = ['one-pole', 'va-one-pole', 'linkwitz-riley'];

/** Wherever the filter is a biquad, by its model or for want of another form. */
const whereQCounts = FILTER_MODELS.map((model) => ({
  model: [model],
  mode: FILTER_MODES.filter(
    (mode) => !(MODELS_WITHOUT_Q.includes(model) && NATIVE_MODES[model].includes(mode)),
  ),
}));

const params = {
  mode: filterModeParam('lowpass'),
  model: choiceParam({
    label: 'Model',
    description:
      'The first three fall by 12 dB an octave and share one response; the one-poles fall by 6 and ' +
      'Linkwitz-Riley by 24, without Q. In a mode that it has no form for, a model is the biquad.',
    when: { mode: MODELS_WITHOUT_Q.flatMap((model) => NATIVE_MODES[model]) },
    options: FILTER_MODELS.map((value) => ({
      value,
      label: MODEL_LABELS[value],
      when: { mode: NATIVE_MODES[value] },
    })),
    default: 'biquad',
  }),
  frequency: frequencyParam(1000),
  q: { ...qParam(), when: whereQCounts },
  gainDb: filterGainParam('mode'),
  modulation: choiceParam({
    label: 'Source',
    description: 'What sweeps the frequency.',
    group,
    options: [
      { value: 'off', label: 'Off' },
      { value: 'lfo', label: 'LFO' },
      { value: 'envelope', label: 'Envelope' },
    ],
    default: 'off',
  }),
  depth: numberParam({
    label: 'Depth',
    description: 'How far the frequency moves: either way with the LFO, and one way with the envelope.',
    group,
    when: { modulation: ['lfo', 'envelope'] },
    unit: 'st',
    min: -96,
    max: 96,
    default: 24,
  }),
  lfoRate: numberParam({
    label: 'Rate',
    description: 'The speed of the sine, which is tied to the timeline and so is the same on every pass.',
    group,
    when: { modulation: ['lfo'] },
    unit: 'Hz',
    min: 0.01,
    max: 100,
    default: 1,
    taper: 'log',
  }),
  sensitivityDb: numberParam({
    label: 'Sensitivity',
    description: 'How far under full scale the input reaches the whole depth.',
    ...ofEnvelope,
    unit: 'dB',
    min: 0,
    max: 60,
    default: 12,
  }),
  attack: numberParam({
    label: 'Attack',
    description: 'The time that the envelope takes to settle on a louder level.',
    ...ofEnvelope,
    unit: 's',
    min: 0.001,
    max: 2,
    default: 0.02,
    taper: 'log',
  }),
  release: numberParam({
    label: 'Release',
    description: 'The time that the envelope takes to fall by 60 dB.',
    ...ofEnvelope,
    unit: 's',
    min: 0.01,
    max: 10,
    default: 0.6,
    taper: 'log',
  }),
  mix: dryWetParam(),
};

type Values = ValuesOf<typeof params>;

function designOf({ model, mode, frequency, q, gainDb }: Values): FilterDesign {
  return { model, mode, frequencyHz: frequency, q, gainDb };
}

class FilterProcessor implements Processor<Values> {
  readonly display = new Float32Array(1);
  readonly #sampleRate: number;
  readonly #design: FilterDesign;
  readonly #section = passThroughSection();
  readonly #sectionCount: number;
  readonly #isModulated: boolean;
  readonly #cascade: BiquadCascade;
  readonly #follower: AmplitudeFollower;
  readonly #lfo = new TimelinePhase();
  readonly #stepOf = (rateHz: number): number => rateHz / this.#sampleRate;
  #values: Values;
  #isFresh = true;

  constructor(values: Values, { sampleRate, channelCount }: EffectContext) {
    this.#sampleRate = sampleRate;
    this.#values = values;
    this.#isModulated = values.modulation !== 'off';
    this.#design = designOf(values);
    const sections = designFilter(this.#design, sampleRate);
    this.#sectionCount = sections.length;
    this.#cascade = new BiquadCascade({ channelCount, sections });
    this.#follower = new AmplitudeFollower({ sampleRate });
  }

  update(values: Values): void {
    this.#values = values;
    this.#design.q = values.q;
    this.#design.gainDb = values.gainDb;
    this.display[FILTER_DISPLAY.frequencyHz] = this.#design.frequencyHz = values.frequency;
    if (values.modulation === 'off') this.#tune(CONTROL_FRAMES);
    if (values.modulation === 'envelope') this.#follower.setTimes(values.attack, values.release);
  }

  reset(): void {
    this.#cascade.reset();
    this.#follower.reset();
    this.#isFresh = true;
  }

  locate(frame: number, history: ParamHistory): void {
    this.#lfo.locate(frame, history.sumTo('lfoRate', frame, this.#stepOf));
  }

  process({ channels, frames, timelineFrame }: Block): void {
    if (!this.#isModulated) return this.#cascade.processInKernelMemory(channels, frames);
    if (this.#isFresh) this.#modulate(timelineFrame, 0);
    this.#isFresh = false;
    for (let start = 0, count; start < frames; start += count) {
      const untilControl = framesToNextControl(timelineFrame + start);
      if (untilControl === CONTROL_FRAMES) this.#modulate(timelineFrame + start, CONTROL_FRAMES);
      count = Math.min(untilControl, frames - start);
      if (this.#values.modulation === 'envelope') this.#follow(channels, start, start + count);
      this.#cascade.processInKernelMemory(channels, count, start);
    }
  }

  #follow(channels: readonly Float32Array[], start: number, end: number): void {
    for (let frame = start; frame < end; frame++) {
      let loudest = 0;
      for (let index = 0; index < channels.length; index++) {
        loudest = Math.max(loudest, Math.abs(channels[index][frame]));
      }
      this.#follower.next(loudest);
    }
  }

  /** Aims at where the modulation will be `glideFrames` after `frame`. */
  #modulate(frame: number, glideFrames: number): void {
    const { modulation, frequency, depth, lfoRate, sensitivityDb } = this.#values;
    this.#lfo.setStep(lfoRate / this.#sampleRate, frame);
    const amount =
      modulation === 'lfo'
        ? Math.sin(2 * Math.PI * this.#lfo.at(frame + glideFrames))
        : Math.min(1, this.#follower.value * dbToGain(sensitivityDb));
    const { min, max } = params.frequency;
    this.#design.frequencyHz = clamp(frequency * semitonesToRatio(depth * amount), min, max);
    this.#tune(glideFrames);
  }

  #tune(glideFrames: number): void {
    this.display[FILTER_DISPLAY.frequencyHz] = this.#design.frequencyHz;
    designSection(this.#design, this.#sampleRate, this.#section);
    for (let index = 0; index < this.#sectionCount; index++) {
      this.#cascade.setSection(index, this.#section, glideFrames);
    }
  }
}

export const filter = defineEffect({
  type: 'filter',
  label: 'Filter',
  family: 'Filter',
  description: 'One filter of any shape, which an LFO or the level of the input can sweep.',
  params,
  presets: {
    'Rumble cut': { mode: 'highpass', frequency: 80 },
    Telephone: { mode: 'bandpass', frequency: 1400, q: 1.2 },
    'Next door': { model: 'linkwitz-riley', frequency: 350 },
    Air: { mode: 'highshelf', frequency: 10_000, gainDb: 4 },
    'Auto-wah': { model: 'svf', frequency: 300, q: 3, modulation: 'envelope', depth: 36, sensitivityDb: 15 },
    'Slow sweep': { model: 'svf', frequency: 1200, q: 3, modulation: 'lfo', lfoRate: 0.25 },
  },
  displayLength: 1,
  create: (values, context) => new FilterProcessor(values, context),
  memorySeconds: ({ modulation, release }) => (modulation === 'envelope' ? 3 * release : 0),
  responseDb(values, sampleRate) {
    const sections = designFilter(designOf(values), sampleRate);
    return (frequencyHz) => sectionsResponseDb(sections, frequencyHz, sampleRate);
  },
});
