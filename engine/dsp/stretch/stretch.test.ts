import { describe, expect, test } from 'vitest';
import { hitsOverChord, sing, trebleAround } from '../../../test/quality/stretch.ts';
import { drumBeat } from '../../../test/rig/performances.ts';
import {
  amplitudeAt,
  largestStep,
  maxDifference,
  noise,
  peak,
  rms,
  sine,
  toDb,
} from '../../../test/rig/signals.ts';
import { seekable } from '../listening/held-audio.ts';
import { StudioStretcher, TimeMap, Transposer, stretchStudio } from './index.ts';

const sampleRate = 48000;

describe('the studio stretch', () => {
  test('leaves a sound alone when nothing changes', () => {
    const { samples } = hitsOverChord();
    expect(maxDifference(stretchStudio([samples], 1, { sampleRate })[0], samples)).toBeLessThan(1e-6);
  });

  test.each([
    [8000, 100, 0],
    [22050, 1 / 16, 0],
    [44100, 1.37, -24],
    [96000, 0.6, 24],
    [192000, 2, 0.3],
  ])(
    'at %i Hz, %f times as long and %f semitones up, a tone keeps its level and tune',
    (rate, factor, semitones) => {
      const frames = Math.round((rate * Math.max(0.6, factor / 2.5)) / factor);
      const [output] = stretchStudio([sine(440, frames, { sampleRate: rate })], factor, {
        sampleRate: rate,
        semitones,
      });
      expect(output.length).toBe(Math.round(frames * factor));
      const middle = output.subarray(output.length / 2 - rate / 8, output.length / 2 + rate / 8);
      expect(amplitudeAt(middle, 440 * 2 ** (semitones / 12), rate)).toBeCloseTo(0.5, 2);
      expect(peak(output)).toBeLessThan(0.75);
    },
  );

  test.each([0, 1, 7, 300])('takes a sound of %i frames', (frames) => {
    const [output] = stretchStudio([noise(frames)], 3, { sampleRate, semitones: 5, keepFormants: true });
    expect(output.length).toBe(3 * frames);
    expect(output.every(Number.isFinite)).toBe(true);
  });

  test('removes what would alias', () => {
    const [output] = stretchStudio([sine(15000, 24000)], 1, { sampleRate, semitones: 12 });
    expect(toDb(rms(output.subarray(6000, 18000)))).toBeLessThan(-80);
  });

  test.each([0.8, 4])('at %f times, nothing of a snare comes before it', (factor) => {
    const { samples, hits } = drumBeat(96, 1);
    const [output] = stretchStudio([samples], factor, { sampleRate });
    const due = Math.round(hits[2] * factor);
    expect(toDb(peak(output.subarray(due - 3000, due - 100)))).toBeLessThan(-70);
  });

  test('puts each hit where a time map says', () => {
    const { samples, starts } = hitsOverChord();
    const due = starts.map((_, hit) => 12000 * (hit + 1) + (hit % 2) * 4000);
    const anchors = starts.map((inputFrame, hit) => ({ inputFrame, outputFrame: due[hit] }));
    const timeMap = new TimeMap([{ inputFrame: 0, outputFrame: 0 }, ...anchors]);
    const [output] = stretchStudio([samples], timeMap, { sampleRate });
    for (const frame of due) expect(Math.abs(trebleAround(output, frame).startMs)).toBeLessThan(0.5);
  });

  test('refuses a time map that runs backwards', () => {
    const anchors = [0, 5, 5].map((inputFrame, outputFrame) => ({ inputFrame, outputFrame }));
    expect(() => new TimeMap(anchors)).toThrow('Anchor 3 of the time map must lie after the one before it');
  });

  // At this rate a lap is 131,072 frames of the stream.
  const slowRate = 6000;
  const voice = sing((seconds) => 400 + 80 * Math.sin(seconds), 200_000, 5);
  const hits = noise(voice.length, { amplitude: 0.3 }).map(
    (sample, frame) => sample * 0.99 ** (frame % 7001),
  );

  test.each([
    [1.5, 0, false],
    [1.3, 3, true],
    [2.5, -7, false],
  ])(
    'gives the same frames after any seek, at %f times and %i semitones',
    (factor, semitones, keepFormants) => {
      const input = [voice, voice.map((sample, frame) => hits[frame] - sample)];
      const pitch = { semitones, keepFormants };
      const whole = stretchStudio(input, factor, { sampleRate: slowRate, ...pitch });
      const sound = seekable(input, slowRate);
      let firstRead;
      const read = (channels, start, frames) => {
        firstRead = Math.min(firstRead, start);
        sound.read(channels, start, frames);
      };
      const stretcher = new StudioStretcher({ ...sound, read, ...pitch, timeMap: TimeMap.steady(factor) });
      const lapFrame = Math.round(131_072 / 2 ** (semitones / 12));
      for (const start of [whole[0].length - 3000, lapFrame + 70, lapFrame - 1500, 5, 9000]) {
        const part = input.map(() => new Float32Array(3000));
        firstRead = Infinity;
        stretcher.seek(start);
        stretcher.read(part);
        expect(maxDifference(part[1], whole[1].subarray(start, start + 3000)), `from ${start}`).toBe(0);
        if (start > lapFrame) expect(firstRead).toBeGreaterThan(0);
      }
    },
  );

  test('a tone crosses from one lap to the next with no click and no dip', () => {
    const [output] = stretchStudio([sine(100, 100_000, { sampleRate: slowRate })], 1.57, {
      sampleRate: slowRate,
    });
    const crossing = output.subarray(100_000, 135_000);
    expect(largestStep(crossing)).toBeLessThan(1.005 * 0.5 * ((2 * Math.PI * 100) / slowRate));
    for (let start = 0; start < 34_000; start += 600)
      expect(rms(crossing.subarray(start, start + 600))).toBeCloseTo(0.5 * Math.SQRT1_2, 2);
  });
});

describe('the transposer', () => {
  function transposed(samples, options) {
    const transposer = new Transposer({ sampleRate, channelCount: 1, ...options });
    const output = new Float32Array(samples.length + transposer.latencyFrames);
    output.set(samples);
    transposer.process([output]);
    return output.subarray(transposer.latencyFrames);
  }

  test('is a plain delay at 0 semitones', () => {
    const { samples } = hitsOverChord();
    expect(maxDifference(transposed(samples, {}), samples)).toBeLessThan(1e-6);
  });

  test.each([-24, -12, 3, 12, 24])('keeps hits on time and moves a chord by %i semitones', (semitones) => {
    const { samples, starts } = hitsOverChord();
    const output = transposed(samples, { semitones });
    for (const start of starts) expect(Math.abs(trebleAround(output, start).startMs)).toBeLessThan(1.5);
    expect(amplitudeAt(output.subarray(48000, 72000), 392 * 2 ** (semitones / 12))).toBeCloseTo(0.05, 2);
  });
});
