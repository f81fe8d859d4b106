import { expect, it, onTestFinished } from 'vitest';
import { HandClocked } from '../../test/rig/hand-clocked.ts';
import { mix, signal, trackOf } from '../../test/rig/sessions.ts';
import { maxDifference, noise } from '../../test/rig/signals.ts';
import { countInFrames } from '../session/time.ts';

// From 240 to 480 bpm over four beats, and then 5/8 at 300.
const tempo = {
  bpm: 240,
  changes: [
    { beat: 4, bpm: 480, ramp: true },
    { beat: 6, bpm: 300, beatsPerBar: 5, beatUnit: 8 },
  ],
};
const RAMP_FRAMES = 48_000 * Math.LN2;
const frameOf = (beat) => {
  if (beat < 4) return 48_000 * Math.log(1 + beat / 4);
  return RAMP_FRAMES + (beat < 6 ? (beat - 4) * 6000 : 12_000 + (beat - 6) * 9600);
};
const stereo = (channel) => [channel, channel];

it('a synced oscillator has the same phase on every beat', () => {
  const effects = [{ type: 'modulator', params: { sync: '1/4', depth: 1, mix: 1 } }];
  const files = { level: stereo(signal(90_000, () => 0.5)) };
  const [heard] = mix({ tempo, tracks: [trackOf('A', 'level', { effects })] }, files, 90_000);
  const [steady] = mix({ tracks: [trackOf('A', 'level', { effects })] }, files, 90_000);
  for (let beat = 1; beat < 10; beat += 0.125)
    expect(heard[Math.round(frameOf(beat))]).toBeCloseTo(steady[24_000 * (1 + (beat % 1))], 1);
});

it('a synced delay takes the tempo of its place', () => {
  const effects = [{ type: 'delay', params: { sync: '1/4', feedback: 0, mix: 1 } }];
  const files = { tick: stereo(signal(90_000, (frame) => Number(frame === 60_000))) };
  const [heard] = mix({ tempo, tracks: [trackOf('A', 'tick', { effects })] }, files, 90_000);
  expect(heard.findIndex((sample) => sample !== 0)).toBe(60_000 + 9600);
});

it('synced effects give the same samples in any blocks', () => {
  const effects = ['delay', 'modulator', 'flanger', 'phaser', 'chorus', 'envelope-shaper'].map((type) => ({
    type,
    params: { sync: '1/8' },
  }));
  const json = { tempo, tracks: [trackOf('A', 'hiss', { effects })] };
  const files = { hiss: stereo(noise(60_000, { amplitude: 0.2 })) };
  const [whole, ...others] = [1024, 37, 100].map(
    (frames) => mix(json, files, 60_000, { blocks: () => frames })[0],
  );
  expect(others.map((other) => maxDifference(other, whole))).toEqual([0, 0]);
});

/** The frame of each click, and whether it is a bar's first. */
function clicksOf(frames, run) {
  const desk = new HandClocked({ tempo, metronome: { enabled: true, gainDb: 0 } }, {});
  onTestFinished(() => desk.close());
  const lead = run?.countInFrames ?? 0;
  const heard = desk.between(desk.roll(frames, run) - lead, lead + frames);
  const clicks = [];
  for (let frame = heard.findIndex(Boolean); frame >= 0 && frame < heard.length; frame++) {
    if (heard[frame] === 0) continue;
    clicks.push([frame - lead, heard[frame] > 0.2]);
    frame += 2000;
  }
  return clicks;
}

it('the metronome follows the tempo and the metre', () => {
  const beats = [0, 1, 2, 3, 4, 5, 6, 6.5, 7, 7.5, 8, 8.5];
  expect(clicksOf(72_000)).toEqual(
    beats.map((beat) => [Math.round(frameOf(beat)), [0, 4, 6, 8.5].includes(beat)]),
  );
});

it('a count-in has the tempo and the metre that it leads to', () => {
  const frame = Math.round(frameOf(6));
  const run = {
    frame,
    countInFrames: countInFrames(
      { sampleRate: 48_000, tempo: { beatsPerBar: 4, beatUnit: 4, ...tempo } },
      frame,
      1,
    ),
  };
  expect(clicksOf(3000, run)).toEqual(
    [-5, -4, -3, -2, -1, 0].map((count) => [4800 * count, count % 5 === 0]),
  );
});
