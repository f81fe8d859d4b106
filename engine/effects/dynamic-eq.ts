import { DYNAMIC_BAND_MODES, DynamicBand, type DynamicBandMode } from '../dsp/dynamics/dynamic-band.ts';
import { designBiquad } from '../dsp/filters/design.ts';
import { sectionsResponseDb } from '../dsp/filters/section.ts';
import { SETTLING_TIME_CONSTANTS } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import {
  SLOW_STEP_SECONDS,
  dryWetParam,
  numberParam,
  toggleParam,
  type Param,
  type ParamValues,
} from './parameters.ts';
import {
  filterModeParam,
  frequencyParam,
  qParam,
  ratioParam,
  thresholdParam,
  timeParam,
} from './tone-params.ts';

const DEFAULT_BANDS: readonly (readonly [DynamicBandMode, number])[] = [
  ['lowshelf', 120],
  ['bell', 400],
  ['bell', 3000],
  ['highshelf', 8000],
];
const PARTS = ['On', 'Mode', 'Frequency', 'Q', 'GainDb', 'ThresholdDb', 'RangeDb'] as const;

const BAND_NAMES = DEFAULT_BANDS.map(
  (_, index) =>
    Object.fromEntries(PARTS.map((part) => [part, `band${index + 1}${part}`])) as Record<
      (typeof PARTS)[number],
      string
    >,
);

function bandParams(index: number): [string, Param][] {
  const [mode, frequencyHz] = DEFAULT_BANDS[index];
  const modes = filterModeParam(mode);
  const level = { unit: 'dB', min: -24, max: 24, default: 0, stepSeconds: SLOW_STEP_SECONDS } as const;
  const specs = {
    On: toggleParam({ label: 'Active', description: 'Whether the band is heard.', default: true }),
    Mode: {
      ...modes,
      options: modes.options.filter(({ value }) => DYNAMIC_BAND_MODES.some((known) => known === value)),
    },
    Frequency: frequencyParam(frequencyHz),
    Q: { ...qParam(), min: 0.2, max: 20, default: mode === 'bell' ? 1.4 : 0.7071 },
    GainDb: numberParam({ label: 'Gain', description: 'The boost or cut at rest.', ...level }),
    ThresholdDb: thresholdParam('The peak level in the band above which its gain moves.', -30),
    RangeDb: numberParam({
      label: 'Range',
      description: 'The furthest that the gain moves: down to tame the band, or up to lift it.',
      ...level,
    }),
  };
  return PARTS.map((part) => [BAND_NAMES[index][part], { ...specs[part], group: `Band ${index + 1}` }]);
}

/** The gain of one band, from 0, when it has moved by `movementDb`. */
export function dynamicBandResponseDb(
  values: ParamValues,
  index: number,
  movementDb: number,
  sampleRate: number,
): (frequencyHz: number) => number {
  const names = BAND_NAMES[index];
  const shape = {
    mode: values[names.Mode] as DynamicBandMode,
    frequencyHz: values[names.Frequency] as number,
    q: values[names.Q] as number,
    gainDb: values[names.On] ? (values[names.GainDb] as number) + movementDb : 0,
  };
  const sections = [designBiquad(shape, sampleRate)];
  return (frequencyHz) => sectionsResponseDb(sections, frequencyHz, sampleRate);
}

export const dynamicEq = defineEffect<Record<string, Param>>({
  type: 'dynamic-eq',
  label: 'Dynamic EQ',
  family: 'Dynamics',
  description: 'Four bands whose gains move only while they are loud, in their own input or in a sidechain.',
  keywords: 'equaliser equalizer resonance unmask boom',
  params: {
    ...Object.fromEntries(DEFAULT_BANDS.flatMap((_, index) => bandParams(index))),
    ratio: ratioParam(3),
    attack: timeParam('Attack', 'The time in which a gain covers 63% of its way out.', 0.005, 1),
    release: timeParam('Release', 'The time in which a gain covers 63% of its way back.', 0.1, 2),
    mix: dryWetParam(),
  },
  presets: {
    'Tame boom': { band1Frequency: 180, band1ThresholdDb: -24, band1RangeDb: -6 },
    'Soften harsh notes': { band3Q: 2, band3ThresholdDb: -32, band3RangeDb: -6, attack: 0.002 },
    'Room for the voice': {
      band3Frequency: 2000,
      band3Q: 0.6,
      band3ThresholdDb: -45,
      band3RangeDb: -5,
      release: 0.25,
    },
    'Lift the kick': {
      band1Frequency: 90,
      band1ThresholdDb: -22,
      band1RangeDb: 4,
      attack: 0.001,
      release: 0.06,
    },
  },
  takesSidechain: true,
  /** How far each band has moved, in decibels. */
  displayLength: DEFAULT_BANDS.length,
  create(initial, { sampleRate, channelCount }) {
    const bands = BAND_NAMES.map(
      ({ Mode }) => new DynamicBand(initial[Mode] as DynamicBandMode, sampleRate, channelCount),
    );
    const display = new Float32Array(bands.length);
    return {
      display,
      update(values) {
        for (let index = 0; index < bands.length; index++) {
          const { settings } = bands[index];
          const names = BAND_NAMES[index];
          settings.isOn = values[names.On] as boolean;
          settings.frequencyHz = values[names.Frequency] as number;
          settings.q = values[names.Q] as number;
          settings.gainDb = values[names.GainDb] as number;
          settings.thresholdDb = values[names.ThresholdDb] as number;
          settings.rangeDb = values[names.RangeDb] as number;
          settings.ratio = values.ratio as number;
          settings.attackSeconds = values.attack as number;
          settings.releaseSeconds = values.release as number;
          bands[index].update();
        }
      },
      reset() {
        for (let index = 0; index < bands.length; index++) bands[index].reset();
        display.fill(0);
      },
      process({ channels, frames, sidechain, timelineFrame }) {
        for (let index = 0; index < bands.length; index++) bands[index].listen(sidechain ?? channels, frames);
        for (let index = 0; index < bands.length; index++) {
          bands[index].process(channels, frames, timelineFrame);
          display[index] = bands[index].movementDb;
        }
      },
    };
  },
  memorySeconds: ({ attack, release }) => SETTLING_TIME_CONSTANTS * (Number(attack) + Number(release)),
  responseDb(values, sampleRate, figures) {
    const bands = BAND_NAMES.map((_, index) =>
      dynamicBandResponseDb(values, index, figures?.[index] ?? 0, sampleRate),
    );
    return (frequencyHz) => bands.reduce((sum, responseDb) => sum + responseDb(frequencyHz), 0);
  },
});
