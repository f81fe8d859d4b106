import { BiquadCascade } from '../dsp/filters/cascade.ts';
import { designBiquad, type FilterMode, type FilterShape } from '../dsp/filters/design.ts';
import { designMatched } from '../dsp/filters/matched.ts';
import { passThroughSection, sectionsResponseDb, type BiquadCoefficients } from '../dsp/filters/section.ts';
import { CONTROL_FRAMES } from '../dsp/ramp.ts';
import { defineEffect } from './definition.ts';
import {
  SLOW_STEP_SECONDS,
  choiceParam,
  dryWetParam,
  toggleParam,
  type Param,
  type ParamValues,
} from './parameters.ts';
import { filterGainParam, filterModeParam, frequencyParam, qParam } from './tone-params.ts';

const SWITCH_SECONDS = 0.01;

/** The cuts at either end start switched off, so a new EQ is flat. */
const DEFAULT_BANDS: readonly (readonly [FilterMode, number, boolean])[] = [
  ['highpass', 40, false],
  ['lowshelf', 100, true],
  ['bell', 250, true],
  ['bell', 700, true],
  ['bell', 2000, true],
  ['bell', 5000, true],
  ['highshelf', 10_000, true],
  ['lowpass', 18_000, false],
];

export const EQ_BAND_COUNT = DEFAULT_BANDS.length;

const BAND_NAMES = DEFAULT_BANDS.map((_, index) => {
  const band = `band${index + 1}`;
  return {
    on: `${band}On`,
    mode: `${band}Mode`,
    frequency: `${band}Frequency`,
    q: `${band}Q`,
    gainDb: `${band}GainDb`,
  };
});

function bandParams(): Record<string, Param> {
  const params: Record<string, Param> = {};
  DEFAULT_BANDS.forEach(([mode, frequencyHz, isOn], index) => {
    const names = BAND_NAMES[index];
    const group = `Band ${index + 1}`;
    params[names.on] = toggleParam({
      label: 'Active',
      description: 'Whether the band is heard.',
      default: isOn,
      group,
    });
    params[names.mode] = { ...filterModeParam(mode), group };
    params[names.frequency] = { ...frequencyParam(frequencyHz), group };
    params[names.q] = { ...qParam(), group };
    params[names.gainDb] = { ...filterGainParam(names.mode), stepSeconds: SLOW_STEP_SECONDS, group };
  });
  return params;
}

const shape: FilterShape = { mode: 'bell', frequencyHz: 1, q: 1, gainDb: 0 };

/** Zeros on top of the poles: switching then only fades the band's output, and sweeps nothing. */
function switchOff(section: BiquadCoefficients): void {
  section.b0 = 1;
  section.b1 = section.a1;
  section.b2 = section.a2;
}

/** A band's sections. Give `target` to avoid allocating. */
function designBand(
  values: ParamValues,
  index: number,
  sampleRate: number,
  target = Array.from({ length: values.design === 'matched' ? 2 : 1 }, passThroughSection),
): BiquadCoefficients[] {
  const names = BAND_NAMES[index];
  shape.mode = values[names.mode] as FilterMode;
  shape.frequencyHz = values[names.frequency] as number;
  shape.q = values[names.q] as number;
  shape.gainDb = values[names.gainDb] as number;
  if (target.length === 2) designMatched(shape, sampleRate, target[0], target[1]);
  else designBiquad(shape, sampleRate, target[0]);
  if (!values[names.on]) target.forEach(switchOff);
  return target;
}

/** The gain of one band alone. Bands count from 1. */
export function eqBandResponseDb(
  values: ParamValues,
  band: number,
  sampleRate: number,
): (frequencyHz: number) => number {
  const sections = designBand(values, band - 1, sampleRate);
  return (frequencyHz) => sectionsResponseDb(sections, frequencyHz, sampleRate);
}

export const eq = defineEffect<Record<string, Param>>({
  type: 'eq',
  label: 'Equaliser',
  family: 'Filter',
  keywords: 'equalizer tone parametric',
  description: 'Eight parametric bands. A band that is off or flat costs nothing.',
  params: {
    ...bandParams(),
    design: choiceParam({
      label: 'Design',
      description:
        'Matched keeps the analogue shape up to 20 kHz, even of a band past half the sample rate. Bilinear narrows it in the top octaves, for half the load.',
      options: [
        { value: 'matched', label: 'Matched' },
        { value: 'bilinear', label: 'Bilinear' },
      ],
      default: 'bilinear',
    }),
    mix: dryWetParam(),
  },
  whenAdded: { design: 'matched' },
  presets: {
    'Clear voice': {
      band1On: true,
      band1Frequency: 90,
      band3GainDb: -2.5,
      band5Frequency: 3000,
      band5GainDb: 2.5,
      band7GainDb: 2,
    },
    'Kick drum': {
      band2Frequency: 70,
      band2GainDb: 4,
      band3Frequency: 350,
      band3Q: 1.4,
      band3GainDb: -6,
      band6Frequency: 4000,
      band6GainDb: 4,
    },
    Smile: { band2GainDb: 3, band4GainDb: -2, band7GainDb: 3 },
    'Small radio': {
      band1On: true,
      band1Frequency: 350,
      band5GainDb: 5,
      band8On: true,
      band8Frequency: 4000,
    },
  },
  create(initial, { sampleRate, channelCount }) {
    const bands = BAND_NAMES.map((_, index) => designBand(initial, index, sampleRate));
    const cascade = new BiquadCascade({ channelCount, sections: bands.flat() });
    const wasOn = BAND_NAMES.map(({ on }) => initial[on]);
    const switchFramesLeft = new Int32Array(EQ_BAND_COUNT);
    return {
      update(values) {
        for (let index = 0; index < EQ_BAND_COUNT; index++) {
          const isOn = values[BAND_NAMES[index].on];
          if (isOn !== wasOn[index]) switchFramesLeft[index] = SWITCH_SECONDS * sampleRate;
          wasOn[index] = isOn;
          const glideFrames = Math.max(CONTROL_FRAMES, switchFramesLeft[index]);
          const sections = designBand(values, index, sampleRate, bands[index]);
          for (let part = 0; part < sections.length; part++)
            cascade.setSection(index * sections.length + part, sections[part], glideFrames);
        }
      },
      reset() {
        cascade.reset();
        switchFramesLeft.fill(0);
      },
      process({ channels, frames }) {
        cascade.processInKernelMemory(channels, frames);
        for (let index = 0; index < EQ_BAND_COUNT; index++) {
          switchFramesLeft[index] = Math.max(0, switchFramesLeft[index] - frames);
        }
      },
    };
  },
  responseDb(values, sampleRate) {
    const sections = BAND_NAMES.flatMap((_, index) => designBand(values, index, sampleRate));
    return (frequencyHz) => sectionsResponseDb(sections, frequencyHz, sampleRate);
  },
});
