import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FILTER_MODES } from '../../engine/dsp/filters/design.ts';
import { listedPresets, resolveParams } from '../../engine/effects/definition.ts';
import { eq } from '../../engine/effects/eq.ts';
import { EFFECTS } from '../../engine/effects/registry.ts';
import { applyEffect } from '../../engine/effects/standalone.ts';
import { noise } from '../rig/signals.ts';
import { EQ_BANDS, SHAPERS, cleanCases, shapeErrorDb } from './sections/clean.ts';
import { effectAliasingDb } from './sections/distortion.ts';

test('every effect that distorts or oversamples is held to a limit', () => {
  const shapers = EFFECTS.filter(({ family, params }) => family === 'Distortion' || 'oversampling' in params);
  expect(shapers.map(({ type }) => type).sort()).toEqual([...SHAPERS, 'bit-crusher'].sort());
});

describe.each(SHAPERS)('%s', (type) => {
  test.each(cleanCases(type))('%s is clean', (_, params) => {
    expect(effectAliasingDb(type, params)).toBeLessThan(params.shape === 'fold' ? -70 : -90);
  });
});

test('a stored blended distortion aliases as it always did', () => {
  const params = { drive: 40, limit: 0.4, mix: 0, gain: 0.5 };
  expect(effectAliasingDb('blended-distortion', params)).toBeCloseTo(-12, 0);
});

describe('a new equaliser', () => {
  const { design } = listedPresets(eq).Default;

  test.each(EQ_BANDS)('has the analogue shape of %j', (band) => {
    for (const rate of [44100, 48000, 96000]) expect(shapeErrorDb(band, design, rate)).toBeLessThan(0.5);
  });

  test('has it for any band, and a stored one does not', () => {
    const between = (least, most) =>
      fc.noBias(fc.integer({ min: 0, max: 1000 })).map((step) => least * (most / least) ** (step / 1000));
    const anyBand = fc.record({
      mode: fc.constantFrom(...FILTER_MODES),
      frequency: fc.oneof(between(20, 20000), between(5000, 20000)),
      q: between(0.05, 10),
      gainDb: fc.integer({ min: -24, max: 24 }),
    });
    const drawn = (params, rate) => eq.responseDb(resolveParams(eq, params), rate);
    const property = fc.property(anyBand, fc.constantFrom(44100, 48000, 192000), (band, rate) => {
      // A resonant shelf has steep flanks away from the frequency, which alone is placed exactly.
      fc.pre(!band.mode.endsWith('shelf') || band.q <= 4);
      expect(shapeErrorDb(band, design, rate, drawn)).toBeLessThan(0.5);
    });
    fc.assert(property, { numRuns: 1500 });
    expect(shapeErrorDb(EQ_BANDS[0], eq.params.design.default, 48000)).toBeGreaterThan(3);
  });

  test('changes no sample while it is flat', () => {
    const input = noise(3000);
    expect(applyEffect('eq', [input], { sampleRate: 44100, params: { design } })[0]).toEqual(input);
  });
});
