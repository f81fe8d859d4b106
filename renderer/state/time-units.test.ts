import { expect, it } from 'vitest';
import { timeNotation } from './time-units.ts';

// At 120 bpm a beat is half a second.
const TIMING = { sampleRate: 48_000, tempo: { bpm: 120, beatsPerBar: 4, beatUnit: 4 } };
const read = (unit, text, limits) => timeNotation(unit, TIMING, limits).read(text);

it.each([
  ['time', '90', 90],
  ['time', '1:05,25', 65.25],
  ['time', '30 ms', 0.03],
  ['beats', '17', 32],
  ['beats', '2.3.480', 3.25],
  ['beats', '0:05', 5],
  ['beats', '30 ms', 0.03],
  ['samples', '96,000', 2],
  ['samples', '1m30s', 90],
])('with the ruler in %s, %j is %d s', (unit, text, seconds) =>
  expect(read(unit, text).value).toBe(seconds * 48_000),
);

it('counts the bars of a length from nothing', () => {
  const length = timeNotation('beats', TIMING, { isLength: true });
  expect([length.format(120_000), length.read('1.1').value]).toEqual(['1.1.000', 120_000]);
});

it.each([
  ['time', '99999999999999999999', 'outOfRange'],
  ['time', '-1', 'outOfRange'],
  ['beats', '0', 'outOfRange'],
  ['beats', '99999999999999', 'outOfRange'],
  ['beats', '1.5', 'unreadable'],
  ['samples', '1.5', 'outOfRange'],
  ['time', '1,500', 'ambiguous'],
])('with the ruler in %s, %j is %s', (unit, text, kind) => expect(read(unit, text).kind).toBe(kind));

it('names a limit as it is shown, and takes it so', () => {
  const limits = { isLength: true, min: 1, max: 479_990 };
  expect(read('time', '20', limits).message).toBe(
    '"20" is out of range: it must be from 0:00.000 to 0:10.000.',
  );
  expect(read('time', '10', limits).value).toBe(479_990);
  expect(read('time', '1,500', limits).value).toBe(72_000);
  expect(read('time', '0', limits).kind).toBe('outOfRange');
});

it('counts bars, beats and lengths along a tempo map', () => {
  // From 4 s on, an eighth lasts half a second.
  const changes = [{ beat: 8, bpm: 60, beatsPerBar: 7, beatUnit: 8 }];
  const timing = { ...TIMING, tempo: { ...TIMING.tempo, changes } };
  const position = timeNotation('beats', timing);
  expect([position.format(8.25 * 48_000), position.read('4.2.480').value]).toEqual([
    '4.2.480',
    8.25 * 48_000,
  ]);
  expect([position.read('3.7').kind, position.read('2.7').kind]).toEqual(['value', 'unreadable']);
  const length = timeNotation('beats', timing, { isLength: true, fromFrame: 3 * 48_000 });
  expect([length.format(3 * 48_000), length.read('1').value]).toEqual(['1.0.000', 3 * 48_000]);
});
