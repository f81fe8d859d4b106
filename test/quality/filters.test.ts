import { expect, test } from 'vitest';
import { resolveParams } from '../../engine/effects/definition.ts';
import { FILTER_MODES } from '../../engine/dsp/filters/index.ts';
import { effectDefinition } from '../../engine/effects/registry.ts';
import { toDb } from '../rig/signals.ts';
import {
  SWEPT_MODELS,
  TRANSFER_CASES,
  logSpaced,
  nullAgainstSox,
  peakUnderModulation,
  transferErrorDb,
} from './sections/filters.ts';

test.each(FILTER_MODES)('%s nulls against SoX below -110 dBFS', (mode) => {
  for (const [model, db] of Object.entries(nullAgainstSox(mode))) expect(db, model).toBeLessThan(-110);
});

test.each(TRANSFER_CASES)('$label sounds, and is drawn, as its transfer function says', (each) => {
  expect(transferErrorDb(each)).toBeLessThan(0.01);
  const definition = effectDefinition(each.type);
  const drawn = definition.responseDb(resolveParams(definition, each.params), 48000);
  for (const hz of logSpaced(10)) expect(drawn(hz)).toBeCloseTo(toDb(each.gain(hz)), 3);
});

test.each(SWEPT_MODELS)('%s stays stable under audio-rate modulation', (model) => {
  for (const mode of model === 'svf' ? FILTER_MODES : ['lowpass']) {
    expect(peakUnderModulation(model, mode), mode).toBeLessThan(6);
  }
});
