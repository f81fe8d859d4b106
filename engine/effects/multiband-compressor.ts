import { Compressor } from '../dsp/dynamics/compressor.ts';
import { BiquadCascade } from '../dsp/filters/cascade.ts';
import { crossoverPath } from '../dsp/filters/crossover.ts';
import { designBiquad, type FilterShape } from '../dsp/filters/design.ts';
import { passThroughSection, warpedGain } from '../dsp/filters/section.ts';
import { MAX_BLOCK_FRAMES, Ramp } from '../dsp/ramp.ts';
import { SETTLING_TIME_CONSTANTS, dbToGain, gainToDb } from '../dsp/units.ts';
import { kernels } from '../kernels/instance.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { copyFrames } from '../kernels/staging.ts';
import { defineEffect, type Block, type EffectContext, type Processor } from './definition.ts';
import { choiceParam, numberParam, type Param, type ParamValues } from './parameters.ts';
import { ratioParam, thresholdParam, timeParam } from './tone-params.ts';

const KNEE_DB = 6;

const BANDS = [
  { name: 'low', group: 'Low', attack: 0.03, release: 0.2, path: crossoverPath(0, 3) },
  { name: 'mid', group: 'Mid', attack: 0.015, release: 0.12, path: crossoverPath(1, 3) },
  { name: 'high', group: 'High', attack: 0.005, release: 0.08, path: crossoverPath(2, 3) },
] as const;

const NAMES = BANDS.map(({ name }) => ({
  thresholdDb: `${name}ThresholdDb`,
  ratio: `${name}Ratio`,
  attack: `${name}Attack`,
  release: `${name}Release`,
  makeupDb: `${name}MakeupDb`,
}));

function bandParams({ group, attack, release }: (typeof BANDS)[number], index: number): [string, Param][] {
  const names = NAMES[index];
  const specs: [string, Param][] = [
    [names.thresholdDb, thresholdParam('The peak level above which the band is turned down.', -24)],
    [names.ratio, ratioParam(2)],
    [
      names.makeupDb,
      numberParam({
        label: 'Make-up',
        description: "The band's gain after compression.",
        unit: 'dB',
        min: -24,
        max: 24,
        default: 0,
      }),
    ],
    [names.attack, timeParam('Attack', 'The time in which the reduction covers 63% of a rise.', attack, 1)],
    [
      names.release,
      timeParam('Release', 'The time in which the reduction covers 63% of a fall.', release, 2),
    ],
  ];
  return specs.map(([name, spec]) => [name, { ...spec, group }]);
}

function crossoverParam(label: string, min: number, max: number, frequencyHz: number): Param {
  const description = 'Where two bands meet, at 24 dB an octave.';
  return numberParam({
    label,
    description,
    unit: 'Hz',
    min,
    max,
    default: frequencyHz,
    taper: 'log',
    group: 'Split',
  });
}

function bandGain(values: ParamValues, index: number): number {
  const isHeard = values.solo === 'off' || values.solo === BANDS[index].name;
  return isHeard ? dbToGain(values[NAMES[index].makeupDb] as number) : 0;
}

class MultibandCompressor implements Processor {
  /** Each band's reduction, as a positive figure. */
  readonly display = new Float32Array(BANDS.length);
  readonly #sampleRate: number;
  readonly #bands: { filter: BiquadCascade; compressor: Compressor; gain: Ramp }[];
  readonly #input: Float32Array[];
  readonly #work: Float32Array[];
  readonly #section = passThroughSection();
  readonly #shape: FilterShape = { mode: 'lowpass', frequencyHz: 0.5 };
  readonly #settings = { thresholdDb: 0, ratio: 1, kneeDb: KNEE_DB, attackSeconds: 0, releaseSeconds: 0 };

  constructor({ sampleRate, channelCount }: EffectContext) {
    this.#sampleRate = sampleRate;
    this.#bands = BANDS.map(({ path }) => ({
      filter: new BiquadCascade({ channelCount, sections: path.map(() => this.#section) }),
      compressor: new Compressor({ sampleRate }),
      gain: new Ramp(),
    }));
    this.#input = allocateChannels(channelCount, MAX_BLOCK_FRAMES);
    this.#work = allocateChannels(channelCount, MAX_BLOCK_FRAMES);
  }

  update(values: ParamValues): void {
    const settings = this.#settings;
    for (let index = 0; index < BANDS.length; index++) {
      const { filter, compressor, gain } = this.#bands[index];
      const { path } = BANDS[index];
      for (let section = 0; section < path.length; section++) {
        this.#shape.mode = path[section].mode;
        this.#shape.frequencyHz = (
          path[section].edge === 0 ? values.lowFrequency : values.highFrequency
        ) as number;
        filter.setSection(section, designBiquad(this.#shape, this.#sampleRate, this.#section));
      }
      const names = NAMES[index];
      settings.thresholdDb = values[names.thresholdDb] as number;
      settings.ratio = values[names.ratio] as number;
      settings.attackSeconds = values[names.attack] as number;
      settings.releaseSeconds = values[names.release] as number;
      compressor.set(settings);
      gain.moveTo(bandGain(values, index));
    }
  }

  reset(): void {
    for (let index = 0; index < BANDS.length; index++) {
      const { filter, compressor, gain } = this.#bands[index];
      filter.reset();
      compressor.reset();
      gain.settle();
    }
    this.display.fill(0);
  }

  process({ channels, frames }: Block): void {
    const work = this.#work;
    for (let channel = 0; channel < channels.length; channel++) {
      copyFrames(this.#input[channel], 0, channels[channel], 0, frames);
      kernels().clear(channels[channel].byteOffset, frames);
    }
    for (let index = 0; index < BANDS.length; index++) {
      const { filter, compressor, gain } = this.#bands[index];
      for (let channel = 0; channel < work.length; channel++)
        copyFrames(work[channel], 0, this.#input[channel], 0, frames);
      filter.processInKernelMemory(work, frames);
      compressor.process(work, frames);
      for (let channel = 0; channel < work.length; channel++)
        gain.add(channels[channel].byteOffset, work[channel].byteOffset, frames);
      gain.advance(frames);
      this.display[index] = compressor.reductionDb;
    }
  }
}

export const multibandCompressor = defineEffect<Record<string, Param>>({
  type: 'multiband-compressor',
  label: 'Multiband compressor',
  family: 'Dynamics',
  description: 'Compresses lows, mids and highs each by itself. At rest, the three sum flat.',
  keywords: 'multi-band mastering crossover',
  // The crossovers turn the phase, so a blend with the dry signal would have notches, and there is no `mix`.
  params: {
    lowFrequency: crossoverParam('Low', 30, 1000, 200),
    highFrequency: crossoverParam('High', 1000, 16_000, 3000),
    solo: choiceParam({
      label: 'Solo',
      description: 'Plays one band alone, also in an export.',
      options: [
        { value: 'off', label: 'Off' },
        ...BANDS.map(({ name, group }) => ({ value: name, label: group })),
      ],
      default: 'off',
      group: 'Split',
    }),
    ...Object.fromEntries(BANDS.flatMap(bandParams)),
  },
  presets: {
    'Gentle master': {
      lowFrequency: 140,
      lowRatio: 1.6,
      midRatio: 1.3,
      highRatio: 1.5,
      highThresholdDb: -30,
      lowMakeupDb: 1.5,
      midMakeupDb: 1,
      highMakeupDb: 1.5,
    },
    'Steady bass': {
      lowFrequency: 150,
      lowRatio: 5,
      lowThresholdDb: -26,
      lowMakeupDb: 4,
      midRatio: 1,
      highRatio: 1,
    },
    Broadcast: {
      lowRatio: 4,
      midRatio: 4,
      highRatio: 4,
      lowThresholdDb: -30,
      midThresholdDb: -30,
      highThresholdDb: -38,
      lowMakeupDb: 7,
      midMakeupDb: 8,
      highMakeupDb: 8,
    },
  },
  displayLength: BANDS.length,
  create: (_, context) => new MultibandCompressor(context),
  memorySeconds: (values) =>
    SETTLING_TIME_CONSTANTS *
    Math.max(...NAMES.map(({ attack, release }) => Number(values[attack]) + Number(values[release]))),
  responseDb(values, sampleRate, figures) {
    const [low, mid, high] = BANDS.map(
      (_, index) => bandGain(values, index) * dbToGain(-(figures?.[index] ?? 0)),
    );
    return (frequencyHz) => {
      const [belowLow, belowHigh] = [values.lowFrequency, values.highFrequency].map(
        (crossoverHz) =>
          1 / (1 + (warpedGain(frequencyHz, sampleRate) / warpedGain(Number(crossoverHz), sampleRate)) ** 4),
      );
      return gainToDb(low * belowLow + (1 - belowLow) * (mid * belowHigh + high * (1 - belowHigh)));
    };
  },
});
