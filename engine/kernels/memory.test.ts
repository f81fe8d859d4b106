import fc from 'fast-check';
import { expect, test } from 'vitest';
import { kernels } from './instance.ts';
import { MemoryScope, allocateFloat32, isInKernelMemory } from './memory.ts';

test('arrays start as zeros and never overlap, whatever was freed before', () => {
  const lengths = fc.oneof(fc.nat(80), fc.nat(5000), fc.nat(700_000));
  const steps = fc.array(fc.record({ length: lengths, freed: fc.nat(12) }), { maxLength: 25 });
  const property = fc.property(steps, (steps) => {
    const held = [];
    for (const [index, { length, freed }] of steps.entries()) {
      const scope = new MemoryScope();
      const array = scope.run(() => allocateFloat32(length));
      expect(kernels().peak(array.byteOffset, length)).toBe(0);
      held.push({ scope, array: array.fill(index + 1), mark: index + 1 });
      held.splice(freed, 1)[0]?.scope.release();
    }
    for (const { scope, array, mark } of held) {
      expect(array.length === 0 || (array[0] === mark && array.at(-1) === mark)).toBe(true);
      scope.release();
    }
  });
  fc.assert(property, { numRuns: 20 });
});

test('knows its own arrays and their parts from ordinary ones', () => {
  const array = allocateFloat32(16);
  expect([array, array.subarray(3), array.slice()].map(isInKernelMemory)).toEqual([true, true, false]);
});

test('copies as copyWithin does, even where the two ranges overlap', () => {
  const array = allocateFloat32(1200);
  const frames = fc.constantFrom(0, 5, 8, 64, 512, 600);
  const property = fc.property(fc.nat(40), fc.nat(40), frames, (target, source, frames) => {
    const expected = Float32Array.from(array, (_, index) => index);
    array.set(expected);
    kernels().copy(array.byteOffset + 4 * target, array.byteOffset + 4 * source, frames);
    expect(array.join()).toBe(expected.copyWithin(target, source, source + frames).join());
  });
  fc.assert(property, { numRuns: 50 });
});
