import { expect, test } from 'vitest';
import { maxDifference, peak, rms, sine, toDb } from '../../../test/rig/signals.ts';
import { BufferPlayer, GrainPlayer, azimuthGain } from './index.ts';

const sampleRate = 48000;
const counting = [Float32Array.of(1, 2, 3, 4), Float32Array.of(5, 6, 7, 8)];

function read(player, frames, channelCount = 1) {
  const channels = Array.from({ length: channelCount }, () => new Float32Array(frames));
  player.read(channels);
  return channels;
}

test.each([
  [{}, [1, 2, 3, 4, 0, 0]],
  [{ loop: true, startFrame: 1, frames: 2 }, [2, 3, 2, 3, 2, 3]],
  [{ rate: -1 }, [4, 3, 2, 1, 0, 0]],
  [{ rate: -1, loop: true, firstChannel: 1 }, [8, 7, 6, 5, 8, 7]],
  [{ rate: 0.5, interpolation: 'none' }, [1, 1, 2, 2, 3, 3]],
  [{ rate: 0.5, startFrame: 2, interpolation: 'linear' }, [3, 3.5, 4, 2, 0, 0]],
  [{ rate: 0.5, startFrame: 2, interpolation: 'linear', wrap: true }, [3, 3.5, 4, 2.5, 0, 0]],
])('the player with %j', (options, expected) => {
  expect([...read(new BufferPlayer(counting, options), 6)[0]]).toEqual(expected);
});

test('a trigger starts the player again', () => {
  const player = new BufferPlayer(counting);
  read(player, 9);
  expect([player.isPlaying, player.phase]).toEqual([false, 1]);
  player.trigger(2);
  expect(read(player, 1, 3).map(([sample]) => sample)).toEqual([3, 7, 0]);
  expect(player.phase).toBe(0.5);
});

test.each([
  ['linear', 0.005],
  ['quadratic', 0.0006],
  ['cubic', 0.0001],
  ['sinc', 0.0003],
])('%s interpolation is within %d of a sine', (interpolation, error) => {
  const player = new BufferPlayer([sine(2000, 480)], { rate: 0.77, loop: true, wrap: true, interpolation });
  expect(maxDifference(read(player, 2000)[0], sine(1540, 2000))).toBeLessThan(error);
});

test('a grain is the source at its rate under a window, panned with equal power', () => {
  const player = new GrainPlayer([sine(500, 9600)], { sampleRate, outputCount: 2, normalise: false });
  player.trigger({ startFrame: 960, seconds: 0.05, rate: 1.5, pan: 0.5, gainDb: toDb(0.5) });
  const [left, right] = read(player, 3000, 2);
  const window = (frame) => (frame < 2400 ? Math.sin((Math.PI * (frame + 0.5)) / 2400) ** 2 : 0);
  const grain = (gain) => sine(750, 3000).map((sample, frame) => sample * window(frame) * gain);
  expect(maxDifference(left, grain(0.5 * Math.cos((3 * Math.PI) / 8)))).toBeLessThan(1e-4);
  expect(maxDifference(right, grain(0.5 * Math.sin((3 * Math.PI) / 8)))).toBeLessThan(1e-4);
  expect(player.activeGrains).toBe(0);
});

test('grains go round a ring of speakers', () => {
  const player = new GrainPlayer([sine(500, 9600)], { sampleRate, outputCount: 4 });
  player.trigger({ startFrame: 0, seconds: 0.05, azimuthDegrees: 315 });
  expect(read(player, 2400, 4).map((channel) => Number(peak(channel).toFixed(2)))).toEqual([
    0.35, 0, 0, 0.35,
  ]);
  for (const count of [1, 2, 3, 5, 8]) {
    const gains = Array.from({ length: count }, (_, speaker) => azimuthGain(-401, speaker, count));
    expect(Math.hypot(...gains)).toBeCloseTo(1, 12);
  }
});

test('past the end, a grain wraps or is silent', () => {
  for (const wrap of [false, true]) {
    const player = new GrainPlayer([sine(1000, 48)], { sampleRate, wrap, window: 'rectangular' });
    player.trigger({ startFrame: 0, seconds: 0.1 });
    const expected = sine(1000, 4800).fill(0, wrap ? 4800 : 48);
    expect(maxDifference(read(player, 4800)[0], expected)).toBeLessThan(1e-6);
  }
});

test('overlapping grains keep the level, and one too many is refused', () => {
  const player = new GrainPlayer([sine(500, 9600)], { sampleRate, maxGrains: 5 });
  const started = Array.from({ length: 6 }, () => player.trigger({ startFrame: 0, seconds: 0.1 }));
  expect(started).toEqual([true, true, true, true, true, false]);
  expect(rms(read(player, 4800)[0].subarray(960, 3840))).toBeCloseTo(0.5 * Math.SQRT1_2, 4);
});

test('a looping grain repeats to the frame, and plays out once its loop is ended', () => {
  const player = new GrainPlayer([sine(440, 4800)], { sampleRate, normalise: false });
  const grain = { startFrame: 100, seconds: 0.01, rate: 1.5 };
  player.trigger(grain);
  const [once] = read(player, 480);
  player.trigger({ ...grain, loop: true });
  const [looped] = read(player, 5000);
  expect(peak(once)).toBeGreaterThan(0.4);
  expect(looped).toEqual(looped.map((_, frame) => once[frame % 480]));
  player.endLoops();
  expect(read(player, 1000)[0]).toEqual(new Float32Array(1000).map((_, frame) => once[200 + frame] ?? 0));
  expect(player.activeGrains).toBe(0);
});
