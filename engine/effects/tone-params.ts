// Parameters that the filter, distortion and dynamics effects have in common.
import { FILTER_MODES, type FilterMode } from '../dsp/filters/design.ts';
import { OVERSAMPLING_FACTORS, type OversamplingFactor } from '../dsp/oversampling/oversampler.ts';
import { choiceParam, numberParam, type ChoiceParam, type NumberParam } from './parameters.ts';

const MODE_LABELS: Readonly<Record<FilterMode, string>> = {
  lowpass: 'Low-pass',
  highpass: 'High-pass',
  bandpass: 'Band-pass',
  notch: 'Notch',
  allpass: 'All-pass',
  peak: 'Peak',
  bell: 'Bell',
  lowshelf: 'Low shelf',
  highshelf: 'High shelf',
};

/** The modes in which a filter's gain has an effect. */
export const GAIN_MODES: readonly FilterMode[] = ['bell', 'lowshelf', 'highshelf'];

export function filterModeParam(mode: FilterMode): ChoiceParam<FilterMode> {
  return choiceParam({
    label: 'Mode',
    description: 'The shape of the response.',
    options: FILTER_MODES.map((value) => ({ value, label: MODE_LABELS[value] })),
    default: mode,
  });
}

export function frequencyParam(frequencyHz: number): NumberParam {
  return numberParam({
    label: 'Frequency',
    description: 'The cutoff or centre, held just under half the sample rate.',
    unit: 'Hz',
    min: 5,
    max: 30_000,
    default: frequencyHz,
    taper: 'log',
  });
}

export function qParam(): NumberParam {
  return numberParam({
    label: 'Q',
    description: 'Higher is narrower, or more resonant.',
    min: 0.05,
    max: 100,
    default: 0.7071,
    taper: 'log',
  });
}

/** The boost or cut of a filter whose mode is the parameter `modeName`. */
export function filterGainParam(modeName: string): NumberParam {
  return numberParam({
    label: 'Gain',
    description: 'The boost or cut of a bell or a shelf.',
    unit: 'dB',
    min: -40,
    max: 40,
    default: 0,
    when: { [modeName]: GAIN_MODES },
  });
}

export function oversamplingParam(factor: OversamplingFactor): ChoiceParam<OversamplingFactor> {
  return choiceParam({
    label: 'Oversampling',
    description: 'Runs at a multiple of the sample rate, for less aliasing at the cost of latency and load.',
    options: OVERSAMPLING_FACTORS.map((value) => ({ value, label: `${value}×` })),
    default: factor,
  });
}

export function driveParam(driveDb: number): NumberParam {
  return numberParam({
    label: 'Drive',
    description: 'The gain before the curve.',
    unit: 'dB',
    min: -24,
    max: 60,
    default: driveDb,
  });
}

export function outputParam(): NumberParam {
  return numberParam({
    label: 'Output',
    description: 'The gain of the processed signal.',
    unit: 'dB',
    min: -60,
    max: 24,
    default: 0,
  });
}

export function thresholdParam(description: string, thresholdDb: number): NumberParam {
  return numberParam({
    label: 'Threshold',
    description,
    unit: 'dB',
    min: -100,
    max: 12,
    default: thresholdDb,
  });
}

export function ratioParam(ratio: number): NumberParam {
  return numberParam({
    label: 'Ratio',
    description: 'Decibels in for each decibel out, above the threshold.',
    unit: 'ratio',
    min: 1,
    max: 100,
    default: ratio,
    taper: 'log',
  });
}

/** A time from 0 to `max`. */
export function timeParam(label: string, description: string, seconds: number, max: number): NumberParam {
  return numberParam({ label, description, unit: 's', min: 0, max, default: seconds, taper: 'square' });
}
