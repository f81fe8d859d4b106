import { expect, test } from 'vitest';
import { allocateChannels } from '../kernels/memory.ts';
import { Probe } from './probe.ts';

test('listening to a point in a 5.1 strip has its centre in both sides', () => {
  const [film, heard] = [allocateChannels(6, 8), allocateChannels(2, 8)];
  film.forEach((channel, index) => channel.fill(Number(index === 2)));
  new Probe(heard, { plan: { speakerMask: 0x3f } }).take(film, 8);
  expect(heard.map(([sample]) => sample)).toEqual(Array(2).fill(Math.fround(Math.SQRT1_2)));
});
