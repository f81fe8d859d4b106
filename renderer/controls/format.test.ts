import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { GENERATORS } from '../../engine/effects/generators/registry.ts';
import { allows } from '../../engine/effects/parameters.ts';
import { EFFECTS } from '../../engine/effects/registry.ts';
import { SILENT_DB } from '../../engine/session/params.ts';
import { formatValue, parsePan, parseValue } from './format.ts';
import { levelPosition } from '../../engine/session/fader-law.ts';
import { FADER_SCALE, scaleOf } from './scales.ts';

describe('typed values', () => {
  it.each([
    ['2.5k', 'Hz', 2500],
    ['440 Hz', 'Hz', 440],
    ['30 ms', 's', 0.03],
    ['−6,5 dB', 'dB', -6.5],
    ['-inf', 'dB', SILENT_DB],
    ['35', 'fraction', 0.35],
    ['4:1', 'ratio', 4],
    ['50 cents', 'st', 0.5],
    ['3 ms', 'Hz', null],
    ['loud', 'dB', null],
    ['1constructor', 'dB', null],
    ['', 'dB', null],
  ])('reads %j in %s', (text, unit, value) => expect(parseValue(text, unit)).toBe(value));

  it.each([
    ['C', 0],
    ['L 30', -0.3],
    ['30r', 0.3],
    ['l', -1],
    ['-25', -0.25],
    ['up', null],
  ])('reads the pan %j', (text, pan) => expect(parsePan(text)).toBe(pan));

  it('takes a bare time in the unit on screen', () => {
    const release = scaleOf(EFFECTS.find(({ type }) => type === 'compressor').params.release);
    expect([release.parse('250', 0.1), release.parse('2', 1.5), release.parse('2 s', 0.1)]).toEqual([
      0.25, 2, 2,
    ]);
    expect(release.parse('250', 1.5)).toBe(0.25);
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
      expect(scale.format(scale.parse(scale.format(value), value))).toBe(scale.format(value));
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
