import { expect, test } from 'vitest';
import { runTask } from '../../engine/offline/tasks/run.ts';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { playedBy, quantisedKit } from '../quality/kit.ts';
import { drumBeat } from '../rig/performances.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { maxDifference, noise, peak, sine } from '../rig/signals.ts';

const RATE = 48_000;

/** A short burst at each of some frames. */
function bursts(starts, frames) {
  const hiss = noise(2000, { amplitude: 0.5 });
  const samples = new Float32Array(frames);
  for (const start of starts) hiss.forEach((sample, age) => (samples[start + age] = sample * 0.997 ** age));
  return samples;
}

function burstsIn(samples) {
  const starts = [];
  samples.forEach(
    (sample, frame) =>
      Math.abs(sample) > 0.15 && frame > (starts.at(-1) ?? -1e9) + 3000 && starts.push(frame),
  );
  return starts;
}

/** To a millisecond. */
function expectAt(found, wanted) {
  expect(found.length).toBe(wanted.length);
  expect(Math.max(...found.map((frame, index) => Math.abs(frame - wanted[index])))).toBeLessThan(48);
}

const projectOf = (samples, clip, more) =>
  makeProject({ tracks: [trackOf('A', 'a.wav', {}, clip)], ...more }, { 'a.wav': [samples] });

test('a speed curve plays a tone as its integral says, and a stop ends in silence', async () => {
  const speedCurve = [
    [0.25, 1],
    [0.75, 3],
    [1.75, 0],
  ].map(([seconds, speed]) => ({ at: seconds * RATE, speed }));
  const tone = sine(1000, 4 * RATE, { amplitude: 0.5 });
  const [played] = await playedBy(projectOf(tone, { speedCurve }));
  const expected = played.map((_, frame) => {
    const [rising, falling] = [frame / RATE - 0.25, frame / RATE - 0.75];
    const seconds =
      rising < 0
        ? frame / RATE
        : falling < 0
          ? 0.25 + rising + 2 * rising ** 2
          : 1.25 + 3 * falling - 1.5 * falling ** 2;
    return 0.5 * Math.sin(2000 * Math.PI * seconds) * Math.min(1, 48 * (1 - falling));
  });
  expect(played.length).toBe(1.75 * RATE);
  expect(maxDifference(played, expected)).toBeLessThan(1e-6);
});

test('what a speed curve takes past Nyquist is removed', async () => {
  const speedCurve = [
    { at: 0, speed: 2 },
    { at: 20_000, speed: 3 },
  ];
  const [played] = await playedBy(projectOf(sine(15_000, RATE), { speedCurve }));
  expect(peak(played.subarray(2000, 15_000))).toBeLessThan(1e-6);
});

test('a clip that follows the tempo has each of its beats on the beat of a ramp', async () => {
  const beats = [1, 2, 3, 4, 5, 6, 7];
  const tempo = { bpm: 150, changes: [{ beat: 8, bpm: 70, ramp: true }] };
  const [played] = await playedBy(
    projectOf(
      bursts(
        beats.map((beat) => beat * 24_000),
        8 * 24_000,
      ),
      { bpm: 120 },
      { tempo },
    ),
  );
  expectAt(
    burstsIn(played),
    beats.map((beat) => 6 * RATE * Math.log(150 / (150 - 10 * beat))),
  );
});

test.each([1, 0.5])(
  'quantising at a strength of %d moves each hit that share of the way',
  async (strength) => {
    const errors = [900, -1500, 2000, -300, 1200, -2200];
    const placed = (share) => errors.map((error, index) => 12_000 * (index + 1) + share * error);
    const { folder, session } = projectOf(bursts(placed(1), 2 * RATE), {});
    const task = {
      type: 'quantise',
      clips: [session.tracks[0].clips[0].id],
      beats: 0.5,
      strength,
      sensitivity: 0.5,
    };
    const { edit } = await runTask({ folder, session }, task);
    const [played] = await playedBy({ folder, session: applyEdit(session, edit) });
    expectAt(burstsIn(played), placed(1 - strength));
    expect(played.length).toBe(2 * RATE);
  },
);

test('a warped clip is the same backwards, hit for hit', async () => {
  const warp = [
    { source: 30_000, at: 20_000 },
    { source: 60_000, at: 70_000 },
  ];
  const { folder, session } = projectOf(bursts([30_000, 60_000], 90_000), { id: 'a', warp, length: 100_000 });
  const reversed = applyEdit(session, { type: 'reverseClip', clip: 'a', sourceFrames: 100_000 });
  const [[forwards], [backwards]] = [
    await playedBy({ folder, session }),
    await playedBy({ folder, session: reversed }),
  ];
  expectAt(burstsIn(forwards), [20_000, 70_000]);
  burstsIn(backwards.reverse()).forEach((frame, index) =>
    expect(Math.abs(frame - [20_000, 70_000][index])).toBeLessThan(1000),
  );
});

test('the microphones of a kit still add up after it is quantised, which shared markers alone would not do', async () => {
  const drums = [drumBeat(100, 2, { looseMs: 25 }).samples, sine(190, 2 * RATE, { amplitude: 0.05 })];
  const [locked, apart] = [
    await quantisedKit(drums, { bpm: 100, beats: 0.5 }),
    await quantisedKit(drums, { bpm: 100, beats: 0.5, isLocked: false }),
  ];
  expect(locked.residueDb).toBeLessThan(-110);
  expect(apart.residueDb).toBeGreaterThan(-30);
});

test('a consolidated clip goes on following the tempo', async () => {
  const tempo = { changes: [{ beat: 2, bpm: 80 }] };
  const { folder, session } = projectOf(bursts([24_000, 72_000], 96_000), { id: 'a', bpm: 120 }, { tempo });
  const { edit } = await runTask({ folder, session }, { type: 'consolidate', clips: ['a'] });
  const steady = applyEdit(applyEdit(session, edit), { type: 'removeTempoChange', beat: 2 });
  expectAt(burstsIn((await playedBy({ folder, session: steady }))[0]), [24_000, 72_000]);
});
