import { expect, test } from 'vitest';
import { fromDb, toDb } from '../../test/rig/signals.ts';
import { resolveParams } from './definition.ts';
import { DYNAMICS_DISPLAY } from './dynamics-display.ts';
import { effectDefinition } from './registry.ts';
import { Effect } from './standalone.ts';

const steady = (db) => new Float32Array(9600).fill(fromDb(db));

function settle(type, params, levelDb, keyDb) {
  const effect = new Effect(type, { sampleRate: 48000, channelCount: 1, params });
  const samples = steady(levelDb);
  effect.process([samples], samples.length, keyDb === undefined ? undefined : [steady(keyDb)]);
  return { outputDb: toDb(samples.at(-1)), display: effect.display };
}

test('a sidechain ducks quiet audio, and the display shows the key and the reduction', () => {
  const { outputDb, display } = settle('compressor', { makeupDb: 2 }, -40, -4);
  expect(outputDb).toBeCloseTo(-50, 3);
  expect(display[DYNAMICS_DISPLAY.inputDb]).toBeCloseTo(-4, 3);
  expect(display[DYNAMICS_DISPLAY.reductionDb]).toBeCloseTo(12, 3);
});

test('a sidechain alone decides whether the gate is open', () => {
  expect(settle('gate', {}, -60, -10).outputDb).toBeCloseTo(-60, 3);
  expect(settle('gate', {}, -10, -60).outputDb).toBeCloseTo(-90, 3);
});

test.each([
  ['compressor', { kneeDb: 12, makeupDb: 4 }],
  ['gate', { rangeDb: 30 }],
])('%s settles on the curve that it draws', (type, params) => {
  const definition = effectDefinition(type);
  const curve = definition.transfer(resolveParams(definition, params));
  for (const levelDb of [-50, -22, -17, 0]) {
    expect(settle(type, params, levelDb).outputDb).toBeCloseTo(toDb(curve(fromDb(levelDb))), 3);
  }
});
