import { TruePeakLimiter } from '../dsp/loudness/limiter.ts';
import { SETTLING_TIME_CONSTANTS, clamp, dbToGain } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { dryWetParam, numberParam } from './parameters.ts';

/** Indices in `display`. The reduction is the most in the latest block, from 0 dB upwards. */
export const LIMITER_DISPLAY = { reductionDb: 0, maxReductionDb: 1 } as const;

export const limiter = defineEffect({
  type: 'limiter',
  label: 'Limiter',
  family: 'Dynamics',
  keywords: 'maximiser maximizer brickwall',
  description: 'Looks ahead to hold the true peak under a ceiling, and leaves quieter audio untouched.',
  params: {
    ceilingDb: numberParam({
      label: 'Ceiling',
      description: 'The highest true peak that comes out.',
      unit: 'dB',
      min: -60,
      max: 6,
      default: -1,
    }),
    gainDb: numberParam({
      label: 'Gain',
      description: 'Raises the level into the ceiling.',
      unit: 'dB',
      min: -24,
      max: 36,
      default: 0,
    }),
    release: numberParam({
      label: 'Release',
      description: 'How slowly the level comes back after a peak.',
      unit: 's',
      min: 0.001,
      max: 5,
      default: 0.1,
      taper: 'log',
    }),
    lookahead: numberParam({
      label: 'Look-ahead',
      description: 'How early the level starts to fall. Longer is cleaner, and adds latency.',
      unit: 's',
      min: 0.001,
      max: 0.02,
      default: 0.005,
      taper: 'log',
      structural: true,
    }),
    mix: dryWetParam(),
  },
  presets: {
    Safety: { ceilingDb: -1, release: 0.05, lookahead: 0.002 },
    'Streaming master': { ceilingDb: -1, gainDb: 4, release: 0.15 },
    Broadcast: { ceilingDb: -2, release: 0.3, lookahead: 0.01 },
    Loud: { ceilingDb: -0.3, gainDb: 9, release: 0.04 },
  },
  displayLength: 2,
  create({ lookahead }, context) {
    const unit = new TruePeakLimiter({ ...context, lookaheadSeconds: lookahead });
    const settings = { ceilingDb: 0, gainDb: 0, releaseSeconds: 0 };
    const display = new Float32Array(2);
    return {
      latencyFrames: unit.latencyFrames,
      display,
      update({ ceilingDb, gainDb, release }) {
        settings.ceilingDb = ceilingDb;
        settings.gainDb = gainDb;
        settings.releaseSeconds = Math.max(0.001, release);
        unit.set(settings);
      },
      reset() {
        unit.reset();
        display.fill(0);
      },
      process({ channels, frames }) {
        unit.process(channels, frames);
        display[LIMITER_DISPLAY.reductionDb] = unit.reductionDb;
        display[LIMITER_DISPLAY.maxReductionDb] = unit.maxReductionDb;
      },
    };
  },
  memorySeconds: ({ release }) => SETTLING_TIME_CONSTANTS * release,
  transfer:
    ({ ceilingDb, gainDb }) =>
    (sample) =>
      clamp(sample * dbToGain(gainDb), -dbToGain(ceilingDb), dbToGain(ceilingDb)),
});
