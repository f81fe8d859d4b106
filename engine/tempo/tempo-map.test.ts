import { expect, test } from 'vitest';
import { withChanges } from './changes.ts';
import { TempoMap } from './tempo-map.ts';

const first = { bpm: 120, beatsPerBar: 4, beatUnit: 4 };
const mapOf = (changes, rate = 48_000) => new TempoMap({ ...first, changes }, rate);

test('a step takes effect on its beat', () => {
  const map = mapOf([{ beat: 16, bpm: 90 }]);
  expect([-1, 16, 19].map((beat) => map.frameAt(beat))).toEqual([-24_000, 384_000, 480_000]);
  expect([383_999, 384_000].map((frame) => map.bpmAt(frame))).toEqual([120, 90]);
  expect([map.beatAt(480_000), map.steadyUntil(0), map.slowestBpm]).toEqual([19, 384_000, 90]);
});

test('a ramp agrees with a sum of small steps, both ways, and does not run back before 0', () => {
  const map = mapOf([
    { beat: 8, bpm: 60, ramp: true },
    { beat: 10, beatsPerBar: 3 },
    { beat: 12, bpm: 180, ramp: true },
  ]);
  const bpmAt = (beat) => (beat < 8 ? 120 - 7.5 * beat : beat < 12 ? 60 + 30 * (beat - 8) : 180);
  let frame = 0;
  for (let step = 1; step <= 14_000; step++) {
    frame += 2880 / bpmAt((step - 0.5) / 1000);
    if (step % 500 !== 0) continue;
    expect(map.frameAt(step / 1000)).toBeCloseTo(frame, 1);
    expect(map.beatAt(frame)).toBeCloseTo(step / 1000, 5);
    expect(map.bpmAt(frame)).toBeCloseTo(bpmAt(step / 1000), 3);
    expect(map.beatNear(Math.round(map.frameAt(step / 1000)))).toBe(step / 1000);
  }
  expect([map.frameAt(-4), map.bpmAt(-1)]).toEqual([-96_000, 120]);
});

test('a change of metre begins a bar, even within one', () => {
  const map = mapOf([
    { beat: 8, beatsPerBar: 7, beatUnit: 8 },
    { beat: 13, beatsPerBar: 3 },
  ]);
  const starts = [-4, 0, 4, 8, 11.5, 13, 14.5];
  expect(starts.map((_, index) => map.beatOfBar(index - 1))).toEqual(starts);
  expect(starts.map((beat) => map.barAt(beat + 0.1))).toEqual([-1, 0, 1, 2, 3, 4, 5]);
  expect(map.metreAt(13)).toMatchObject({ beatsPerBar: 3, beatUnit: 8 });
  expect(map.isSteady).toBe(true);
});

test('changes are sorted, and those on one beat are merged', () => {
  const given = [
    { beat: 8, beatsPerBar: 3 },
    { beat: 0, bpm: 100 },
    { beat: 8, bpm: 90, ramp: true },
  ];
  expect(withChanges(first, given)).toEqual({
    ...first,
    bpm: 100,
    changes: [{ beat: 8, bpm: 90, ramp: true, beatsPerBar: 3 }],
  });
  expect(withChanges({ ...first, changes: given }, [])).toStrictEqual(first);
});
