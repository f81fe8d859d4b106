import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { GENERATORS } from '../../engine/effects/generators/registry.ts';
import { allows } from '../../engine/effects/parameters.ts';
import { EFFECTS } from '../../engine/effects/registry.ts';
import { SILENT_DB } from '../../engine/session/params.ts';
import { formatValue } from './format.ts';
import { levelPosition } from '../../engine/session/fader-law.ts';
import { FADER_SCALE, PAN_SCALE, scaleOf } from './scales.ts';

describe('typed values', () => {
  const knob = (effect, name) => scaleOf(EFFECTS.find(({ type }) => type === effect).params[name]);

  it.each([
    ['1.2', knob('reverb', 'decay'), 1.2],
    ['250', knob('compressor', 'release'), 0.25],
    ['8,000', knob('reverb', 'highCut'), 8000],
    ['35', knob('reverb', 'mix'), 0.35],
    ['-inf', FADER_SCALE, SILENT_DB],
    ['L 30', PAN_SCALE, -0.3],
    ['-25', PAN_SCALE, -0.25],
  ])('takes %j as the one value that its control allows', (text, scale, value) =>
    expect(scale.read(text).value).toBe(value),
  );

  it('asks about a time that fits in seconds and in milliseconds, and clamps nothing', () => {
    expect(knob('delay', 'time').read('1').values).toEqual([1, 0.001]);
    expect(FADER_SCALE.read('60').kind).toBe('outOfRange');
  });

  it('shows no negative zero, and changes unit before rounding would', () => {
    expect([formatValue(-0.04, 'dB'), formatValue(999.7, 'Hz'), formatValue(0.9999, 's')]).toEqual([
      '0.0 dB',
      '1 kHz',
      '1 s',
    ]);
  });
});

describe('every knob', () => {
  const specs = [...EFFECTS, ...GENERATORS]
    .flatMap(({ params }) => Object.values(params))
    .filter(({ kind }) => kind === 'number');
  const anyKnob = [fc.constantFrom(...specs), fc.double({ min: 0, max: 1, noNaN: true })];

  it('gives values that its effect allows, and reads back what it shows', () => {
    const holds = (spec, position) => {
      const scale = scaleOf(spec);
      const value = scale.fromPosition(position);
      expect(allows(spec, value)).toBe(true);
      expect(scale.format(scale.read(scale.format(value)).value)).toBe(scale.format(value));
    };
    fc.assert(fc.property(...anyKnob, holds), { numRuns: 2000 });
  });

  it('moves for the finest key press, until it reaches an end', () => {
    const holds = (spec, position) => {
      const scale = scaleOf(spec);
      const value = scale.fromPosition(position);
      if (value < spec.max) expect(scale.step(value, 0.1)).toBeGreaterThan(value);
      if (value > spec.min) expect(scale.step(value, -0.1)).toBeLessThan(value);
    };
    fc.assert(fc.property(...anyKnob, holds), { numRuns: 2000 });
  });
});

it('sets a fader to the figure that a meter shows at the same height', () => {
  for (let db = -72; db <= 6; db += 1.5) expect(FADER_SCALE.fromPosition(levelPosition(db))).toBe(db);
  expect(FADER_SCALE.fromPosition(0)).toBe(SILENT_DB);
});
