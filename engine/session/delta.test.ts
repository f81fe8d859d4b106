import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyDelta, deltaBetween } from './delta.ts';

const stored = (value) => JSON.parse(JSON.stringify(value));
const leaf = fc.oneof(fc.integer({ min: -2, max: 2 }), fc.constantFrom(0.1, 2 ** 53, null, 'a', true));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    leaf,
    tie('object'),
    fc.array(tie('value'), { maxLength: 5 }),
    tie('named'),
  ),
  object: fc.dictionary(fc.constantFrom('a', 'b', 'constructor'), tie('value')),
  named: fc.array(fc.record({ id: fc.constantFrom(...'pqrst'), a: tie('value') }), { maxLength: 6 }),
}));

test('a stored change leads from any value to any other, and back', () => {
  fc.assert(
    fc.property(value.map(stored), value.map(stored), (before, after) => {
      const delta = stored(deltaBetween(before, after));
      if (delta === null) return void expect(before).toEqual(after);
      expect(stored([applyDelta(before, delta, 'forward'), applyDelta(after, delta, 'back')])).toEqual([
        after,
        before,
      ]);
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ['clips', (index) => ({ id: `c${index}`, at: 10 * index })],
  ['points', (index) => ({ at: 10 * index, value: Math.sin(index) })],
])('cutting out one of many %s and moving the rest takes a few bytes', (_name, make) => {
  const before = Array.from({ length: 5000 }, (_, index) => make(index));
  const after = [...before.slice(0, 7), ...before.slice(8).map((item) => ({ ...item, at: item.at - 10 }))];
  expect(JSON.stringify(deltaBetween(before, after)).length).toBeLessThan(150);
});

test('moving one item of many holds only that item', () => {
  const before = Array.from({ length: 500 }, (_, index) => ({ id: index }));
  for (const after of [
    [before[499], ...before.slice(0, 499)],
    [...before.slice(1), before[0]],
  ])
    expect(JSON.stringify(deltaBetween(before, after)).length).toBeLessThan(100);
});

test('a change for another value is refused', () => {
  const delta = deltaBetween([{ id: 1 }, { id: 2 }], [{ id: 2 }]);
  for (const other of [[{ id: 3 }, { id: 2 }], [{ id: 1 }], {}])
    expect(() => applyDelta(other, delta, 'forward')).toThrow('does not fit');
  expect(() => applyDelta([], { items: [1e15] }, 'forward')).toThrow('does not fit');
});
