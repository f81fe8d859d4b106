import { expect, onTestFinished, test } from 'vitest';
import { HandClocked } from '../../../test/rig/hand-clocked.ts';
import { trackOf } from '../../../test/rig/sessions.ts';
import { maxDifference, noise, peak, toDb } from '../../../test/rig/signals.ts';
import { NO_WATCH } from '../../graph/plan-types.ts';

const FRAMES = 300_000;
const [left, right, other] = [1, 2, 3].map((seed) => noise(FRAMES, { seed, amplitude: 0.1 }));
const scaled = (samples, gain) => samples.map((sample) => gain * sample);
/** It is 12 dB above the mix, and 6 dB less from frame 250,000. */
const loud = other.map((sample, frame) => sample * (frame < 250_000 ? 4 : 2));
const files = {
  mix: [left, right],
  loud: [loud, loud],
  spiky: [0, 1].map(() => scaled(other, 0.1).fill(0.5, 9, 10)),
};

function open(json) {
  const desk = new HandClocked({ tracks: [trackOf('Mix', 'mix')], ...json }, files);
  onTestFinished(() => desk.close());
  desk.watch = NO_WATCH;
  desk.listen = (monitor) => {
    desk.monitor = { mono: false, dim: false, reference: false, ...monitor };
    desk.load();
  };
  return desk;
}

test('mono is the mean of the sides, and dim takes 20 dB off that and off a monitored input', () => {
  const desk = open({ tracks: [trackOf('Mix', 'mix'), { name: 'Mic', monitor: 'on', inputs: [0] }] });
  desk.listen({ mono: true, dim: true });
  const start = desk.roll(9000);
  const expected = left
    .subarray(2000, 9000)
    .map((sample, frame) => (0.1 * (sample + right[2000 + frame])) / 2);
  expect(maxDifference(desk.between(start + 2000, 7000), expected)).toBeLessThan(1e-7);
  expect(desk.stream.routes.map(({ gain }) => gain)).toEqual(
    [0, 1].map(() => expect.closeTo(0.1 * Math.SQRT1_2)),
  );
});

test("the reference passes the master's effects by, in time and as loud as the mix, and keeps its dynamics", () => {
  const effects = [{ type: 'limiter' }, { type: 'gain', params: { gainDb: -6 } }];
  const desk = open({ reference: { file: 'loud' }, master: { effects } });
  desk.listen({});
  const start = desk.roll(160_000);
  expect(
    maxDifference(desk.between(start + 9000, 1000), scaled(left.subarray(9000, 10_000), 10 ** -0.3)),
  ).toBeLessThan(1e-6);
  desk.listen({ reference: true });
  desk.run(130_000);
  const { gainDb, shortDb } = desk.telemetry().master.reference;
  expect([gainDb, shortDb]).toEqual([expect.closeTo(-6 - toDb(4), 0.7), 0]);
  const expected = scaled(loud.subarray(180_000, 285_000), 10 ** (gainDb / 20));
  expect(maxDifference(desk.between(start + 180_000, 105_000), expected)).toBeLessThan(1e-6);
});

test('a quiet reference is not turned up until it clips, and says by how much it falls short', () => {
  const desk = open({ reference: { file: 'spiky' } });
  desk.listen({ reference: true });
  const start = desk.roll(50_000);
  expect(desk.telemetry().master.reference).toMatchObject({
    gainDb: expect.closeTo(6.02),
    shortDb: expect.closeTo(13.9, 0),
  });
  expect(peak(desk.between(start, 50_000))).toBeLessThanOrEqual(1);
});
