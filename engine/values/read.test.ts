import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readValue, requireValue } from './read.ts';
import { NOTATIONS, writeValue } from './units.ts';

const FREQUENCY = { unit: 'Hz', min: 20, max: 20_000 };
const RATE = { unit: 'Hz', min: 8000, max: 384_000, integer: true };
const LOUDNESS = { unit: 'LUFS', min: -70, max: -5 };
const LEVEL = { unit: 'dB', min: -144, max: 24, silence: -144 };
const DECAY = { unit: 's', min: 0.1, max: 20, bare: ['s', 'ms'] };
const DELAY = { unit: 's', min: 0.001, max: 2, bare: ['s', 'ms'] };
const POSITION = { unit: 'frames', min: 0, sampleRate: 48_000 };
const PAN = { unit: 'pan', min: -1, max: 1, bare: ['%'] };

describe('a typed value', () => {
  it.each([
    ['44.1k', RATE, 44_100],
    ['44,1 kHz', RATE, 44_100],
    ['192k', RATE, 192_000],
    ['48\u202f000', RATE, 48_000],
    ['44.100', RATE, 44_100],
    ['1e4', RATE, 10_000],
    ['192k', { unit: 'kbit/s' }, 192],
    ['8,000', FREQUENCY, 8000],
    ['440,125', FREQUENCY, 440.125],
    ['1.234,5 Hz', FREQUENCY, 1234.5],
    ['1,234.5', FREQUENCY, 1234.5],
    ['1.250', { unit: 'Hz' }, 1.25],
    ['-14 LUFS', LOUDNESS, -14],
    ['-14,5', LOUDNESS, -14.5],
    ['-1dB', LEVEL, -1],
    [' −6,5 dB ', LEVEL, -6.5],
    ['– 6', LEVEL, -6],
    ['＋３', LEVEL, 3],
    ['-0', LEVEL, 0],
    ['−∞ dB', LEVEL, -144],
    ['1.2', DECAY, 1.2],
    ['1,200', DECAY, 1.2],
    ['250', DELAY, 0.25],
    ['0,500 s', DELAY, 0.5],
    ['1m30s', { unit: 's' }, 90],
    ['1 min 30', { unit: 's' }, 90],
    ['1h2m3,5s', { unit: 's' }, 3723.5],
    ['-1:30', { unit: 's' }, -90],
    ['250 µs', { unit: 's' }, 0.00025],
    ['500ms', POSITION, 24_000],
    ['1:30', POSITION, 4_320_000],
    ['1:01:05,25', POSITION, 3665.25 * 48_000],
    ['96,000', POSITION, 96_000],
    ['1.5', { ...POSITION, bare: ['s'] }, 72_000],
    ['0.99997', { unit: '' }, 0.99997],
    ['35%', { unit: 'fraction' }, 0.35],
    ['0.35', { unit: 'fraction' }, 0.35],
    ['4:1', { unit: 'ratio' }, 4],
    ['50 cents', { unit: 'st' }, 0.5],
    ['C', PAN, 0],
    ['L 30', PAN, -0.3],
    ['30% right', PAN, 0.3],
    ['l', PAN, -1],
    ['-25', PAN, -0.25],
  ])('%j is read', (text, quantity, value) => expect(requireValue(text, quantity)).toBe(value));

  it.each([
    ['', LEVEL],
    ['loud', LEVEL],
    ['--6', LEVEL],
    ['1 2', LEVEL],
    ['1.2.3', LEVEL],
    ['1constructor', LEVEL],
    ['3 ms', FREQUENCY],
    ['1:30', FREQUENCY],
    ['30s1m', DECAY],
    ['1:', DECAY],
    ['1 s', { unit: 'frames' }],
    ['L -30', PAN],
    ['9'.repeat(1000), POSITION],
  ])('%j cannot be read', (text, quantity) => expect(readValue(text, quantity).kind).toBe('unreadable'));

  it.each([
    ['14', LOUDNESS, -5, '"14" is out of range: it must be from −70 LUFS to −5 LUFS. Did you mean −14 LUFS?'],
    ['30', LEVEL, 24, '"30" is out of range: it must be from −144 dB to 24 dB.'],
    ['20 s', { ...POSITION, max: 480_000 }, 480_000, '"20 s" is out of range: it must be from 0 s to 10 s.'],
    ['-1', POSITION, 0, '"-1" is out of range: it must be at least 0 frames.'],
    ['1.5', POSITION, 2, '"1.5" is not a whole number.'],
  ])('%j is refused with its reason', (text, quantity, nearest, message) =>
    expect(readValue(text, quantity)).toEqual({ kind: 'outOfRange', nearest, message }),
  );

  it('asks when two meanings are in range', () => {
    expect(readValue('1', DELAY)).toEqual({
      kind: 'ambiguous',
      values: [1, 0.001],
      message: '"1" could mean 1 s or 1 ms. Which do you mean?',
    });
    expect(readValue('1,500', { unit: 'Hz', min: 0.1, max: 5000 }).values).toEqual([1.5, 1500]);
  });

  it('tells a bare number from one with a unit', () => {
    expect(['3', '3 s', '0:03'].map((text) => readValue(text, POSITION).isBare)).toEqual([
      true,
      false,
      false,
    ]);
  });

  const anyUnit = fc.constantFrom(...Object.keys(NOTATIONS));

  it('reads back what a message writes', () => {
    const holds = (unit, thousandths) => {
      const value = unit === 'frames' ? thousandths : thousandths / 1000;
      expect(requireValue(writeValue(value, unit), { unit })).toBe(value);
    };
    fc.assert(fc.property(anyUnit, fc.integer({ min: -1e8, max: 1e8 }), holds), { numRuns: 1000 });
  });

  it('gives a value in range or a message, whatever is typed', () => {
    const anyText = fc.string({ unit: fc.constantFrom(...'0123456789.,:-e kmsl%'), maxLength: 8 });
    const holds = (unit, text) => {
      const reading = readValue(text, { unit, min: -10, max: 5000, sampleRate: 100 });
      if (reading.kind === 'value') expect(reading.value >= -10 && reading.value <= 5000).toBe(true);
      else expect(reading.message).not.toMatch(/NaN|undefined/);
    };
    fc.assert(fc.property(anyUnit, anyText, holds), { numRuns: 3000 });
  });
});
