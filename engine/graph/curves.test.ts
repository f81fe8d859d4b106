import { describe, expect, test } from 'vitest';
import { mix, signal, trackOf } from '../../test/rig/sessions.ts';
import { fromDb, maxDifference, peak, sine, toDb } from '../../test/rig/signals.ts';
import { soxRead, soxWrite, scratchFolder } from '../../test/rig/tools.ts';

const FRAMES = 16_000;
/** It swells, since a reverb would still ring with the click of a sudden start. */
const tone = sine(220, FRAMES).map(
  (sample, frame) => sample * Math.sin((Math.PI / 2) * Math.min(1, frame / 1000)) ** 2,
);
const files = { tone: [tone, tone], ones: [0, 1].map(() => signal(FRAMES, () => 1)) };
const pointsOf = (...pairs) => pairs.map(([at, value]) => ({ at, value }));

const automated = (file, param, points, effects = [], options = {}) =>
  mix(
    { tracks: [trackOf('A', file, { effects, automation: [{ param, points }] })] },
    files,
    FRAMES,
    options,
  )[0];

/** The peak of what lies above 4 kHz around the step, against the peak of the tone. */
function clickDb(samples) {
  const path = `${scratchFolder()}/step.wav`;
  const loudest = peak(samples);
  soxWrite(path, [samples.map((sample) => sample / loudest / 2)]);
  const [highs] = soxRead(path, Array(3).fill(['highpass', '4000']).flat()).channels;
  return toDb(peak(highs.subarray(8500, 13_000)) * 2);
}

describe('a step in a lane', () => {
  const shaper = { type: 'envelope-shaper', params: { trigger: 'level', decay: 0.01 } };
  test.each([
    ['gainDb', 0, -144, []],
    ['gainDb', -144, 0, []],
    ['mute', 0, 1, []],
    ['pan', -1, 1, []],
    ['effects.gain.gainDb', -60, 0, [{ type: 'gain' }]],
    ['effects.filter.frequency', 100, 2000, [{ type: 'filter' }]],
    ['effects.comb.frequency', 5, 10_000, [{ type: 'comb' }]],
    ['effects.comb.frequency', 2000, 50, [{ type: 'comb' }]],
    ['effects.comb.frequency', 200, 220, [{ type: 'comb' }]],
    ['effects.reverb.decay', 0.1, 30, [{ type: 'reverb', params: { mix: 1 } }]],
    ['effects.reverb.decay', 30, 0.1, [{ type: 'reverb', params: { mix: 1 } }]],
    ['effects.eq.band4GainDb', -40, 40, [{ type: 'eq' }]],
    ['effects.eq.band3GainDb', 40, -40, [{ type: 'eq' }]],
    ['effects.envelope-shaper.sustain', 0, 1, [shaper]],
  ])('of %s, from %d to %d, clicks 60 dB under the signal', (param, from, to, effects) => {
    // It lands on a crest of the tone.
    const samples = automated('tone', param, pointsOf([9000, from], [9000, to]), effects);
    expect(clickDb(samples)).toBeLessThan(-60);
  });

  test('begins at its point, is half a cosine of 10 ms, and leaves the ramps on both sides exact', () => {
    const left = automated('ones', 'gainDb', pointsOf([0, 0], [3200, -6], [3200, -20], [9600, -10]));
    const rampAt = (frame) => fromDb(frame <= 3200 ? (-6 * frame) / 3200 : -20 + (frame - 3200) / 640);
    for (const frame of [1600, 3168, 3680, 6400]) expect(left[frame]).toBeCloseTo(rampAt(frame), 6);
    const owed = ((fromDb(-6) - fromDb(-20)) * (1 + Math.cos((Math.PI * 160) / 480))) / 2;
    expect(left[3360]).toBeCloseTo(rampAt(3360) + owed, 6);
  });

  test('that follows closely on another stays within the lane, at every block size', () => {
    const points = pointsOf(
      [1000, -144],
      [1000, 0],
      [1100, -144],
      [1200, -144],
      [1200, -6],
      [1300, -6],
      [1300, 0],
    );
    const left = automated('ones', 'gainDb', points);
    expect(left.every((sample) => sample >= 0 && sample <= 1)).toBe(true);
    expect(maxDifference(left, automated('ones', 'gainDb', points, [], { blocks: () => 37 }))).toBe(0);
  });
});

test.each([
  ['mute', [], 0],
  [
    'effects.envelope-shaper.invert',
    [{ type: 'envelope-shaper', params: { trigger: 'level', sustain: 1 } }],
    0,
  ],
])('the switch %s holds until its next point', (param, effects, level) => {
  const left = automated('ones', param, pointsOf([0, 0], [9600, 1]), effects);
  expect([left[9560], left[11_000]]).toEqual([1, level]);
});
