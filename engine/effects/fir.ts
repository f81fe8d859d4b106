import { Convolver, prepareResponse } from '../dsp/space/convolver.ts';
import { designBandFilter, symmetricGainDb, type BandFilterSpec } from '../dsp/spectral/band-filter.ts';
import { defineEffect } from './definition.ts';
import { choiceParam, dryWetParam, numberParam } from './parameters.ts';

let latest: { key: string; coefficients: Float64Array } | undefined;

/** An editor asks for the same curve at every redraw, and a design takes up to a second. */
function coefficientsOf(spec: BandFilterSpec, sampleRate: number): Float64Array {
  const key = [
    spec.mode,
    spec.frequency,
    spec.upperFrequency,
    spec.taps,
    spec.rejectionDb,
    sampleRate,
  ].join();
  if (latest?.key !== key) latest = { key, coefficients: designBandFilter(spec, sampleRate) };
  return latest.coefficients;
}

const EDGE = { unit: 'Hz', min: 20, max: 96_000, taper: 'log', structural: true } as const;

export const fir = defineEffect({
  type: 'fir',
  label: 'Linear-phase filter',
  family: 'Filter',
  description:
    'A very steep filter that delays all frequencies alike, so it keeps the shape of what it passes.',
  params: {
    mode: choiceParam({
      label: 'Mode',
      description: 'What passes.',
      options: [
        { value: 'lowpass', label: 'Low-pass' },
        { value: 'highpass', label: 'High-pass' },
        { value: 'bandpass', label: 'Band-pass' },
        { value: 'bandstop', label: 'Band-stop' },
      ],
      default: 'lowpass',
    }),
    frequency: numberParam({
      ...EDGE,
      label: 'Frequency',
      description: 'The middle of the slope. An edge too low for the length moves up until its slope fits.',
      default: 8000,
    }),
    upperFrequency: numberParam({
      ...EDGE,
      label: 'Upper edge',
      description: 'The middle of the second slope.',
      default: 12_000,
      when: { mode: ['bandpass', 'bandstop'] },
    }),
    taps: choiceParam({
      label: 'Length',
      description: 'Twice the taps give a slope half as wide, and more latency.',
      options: [63, 127, 255, 511, 1023, 2047].map((value) => ({ value, label: `${value} taps` })),
      default: 255,
    }),
    rejectionDb: numberParam({
      label: 'Rejection',
      description: 'How far down the stop band lies. More widens the slope.',
      unit: 'dB',
      min: 30,
      max: 120,
      default: 80,
      structural: true,
    }),
    mix: dryWetParam(),
  },
  presets: {
    'Brick wall at 16 kHz': { frequency: 16_000, taps: 511, rejectionDb: 100 },
    'Telephone band': { mode: 'bandpass', frequency: 300, upperFrequency: 3400, taps: 1023, rejectionDb: 60 },
    'Low cut': { mode: 'highpass', frequency: 80, taps: 2047, rejectionDb: 50 },
    'Remove a whistle': { mode: 'bandstop', frequency: 15_300, upperFrequency: 16_100, taps: 511 },
  },
  prepare: (values, { sampleRate }) => prepareResponse([coefficientsOf(values, sampleRate)]),
  create({ taps }, { channelCount }, prepared) {
    const unit = new Convolver({ channelCount, prepared });
    return {
      latencyFrames: unit.latencyFrames + (taps - 1) / 2,
      update: () => undefined,
      reset: () => unit.reset(),
      process: ({ channels, frames }) => unit.process(channels, frames),
    };
  },
  responseDb(values, sampleRate) {
    const coefficients = coefficientsOf(values, sampleRate);
    return (frequencyHz) => symmetricGainDb(coefficients, frequencyHz / sampleRate);
  },
});
