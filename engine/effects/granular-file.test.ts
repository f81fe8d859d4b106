// The granular effect on a file, in time with the tempo, with scattered pitch and with its peaks held.
import { expect, test } from 'vitest';
import { frequencyOf } from '../../test/quality/synthesis.ts';
import { maxDifference, noise, peak, rms, sine, toDb } from '../../test/rig/signals.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { TempoMap } from '../tempo/tempo-map.ts';
import { listedPresets, resolveParams } from './definition.ts';
import { GRANULAR_DISPLAY } from './granular-display.ts';
import { granular } from './granular.ts';
import { applyEffect } from './standalone.ts';
import { EffectUnit, createBlock } from './unit.ts';

const sampleRate = 48000;
const STEADY = { grainSize: 0.02, density: 200, spray: 0, jitter: 0, spread: 0 };

/** Plays `sound` on a silent mono track. */
function play(sound, params, frames, { startFrame = 0, curves = undefined, ...blockFields } = {}) {
  const context = { sampleRate, channelCount: 1 };
  const values = resolveParams(granular, { file: 'sound.wav', ...STEADY, ...params });
  const prepared = granular.prepare(values, { ...context, readAudio: () => [sound] });
  const unit = new EffectUnit(granular, values, context, prepared);
  unit.set(values, false, curves);
  unit.reset(startFrame);
  const block = { ...createBlock(allocateChannels(1, 1000)), frames: 1000, ...blockFields };
  const output = new Float32Array(frames);
  for (let start = 0; start < frames; start += 1000) {
    block.channels[0].fill(0);
    unit.process(Object.assign(block, { timelineFrame: startFrame + start, isSilent: true }));
    output.set(block.channels[0], start);
  }
  return { output, display: unit.display };
}

/** Each sample is its own place in the file, so the output says where the grains are reading. */
const PLACES = Float32Array.from({ length: 96000 }, (_, frame) => frame / 96000);

test('at its own speed the file comes out as it is, and ends without a loop', () => {
  const sound = noise(12000);
  const { output } = play(sound, { loop: false }, 16000);
  expect(maxDifference(output.subarray(3000, 12000), sound.subarray(3000))).toBeLessThan(0.005);
  expect(peak(output.subarray(12000))).toBe(0);
});

test.each([
  [{ position: 0.4, scan: 0 }, 0.4],
  [{ position: 0.1, scan: 0.5 }, 0.35],
  [{ position: 0.9, scan: -1 }, 0.4],
  [{ position: 0.8, scan: 1 }, 0.3],
  [{ scan: 1.5, loopStart: 0.2, loopEnd: 0.6 }, 0.35],
  [{ position: 0.5, scan: -1, loopStart: 0.3, loopEnd: 0.7 }, 0.4],
])('with %j, a second in it reads at %d, and draws that', (params, place) => {
  const { output, display } = play(PLACES, params, 48000);
  expect(Math.abs(output.at(-1) - place)).toBeLessThan(0.015);
  expect(Math.abs(display[GRANULAR_DISPLAY.head] - place)).toBeLessThan(0.02);
  expect(Math.abs(display[GRANULAR_DISPLAY.grains] - place)).toBeLessThan(0.03);
  expect(display[GRANULAR_DISPLAY.waveform + GRANULAR_DISPLAY.waveformBins / 2]).toBeCloseTo(0.5, 1);
});

test('a start in the middle finds the place that an automated scan has reached', () => {
  const scan = { value: 0, seek: (frame) => (scan.value = frame / 48000), isFlat: () => false };
  const curves = new Map([['scan', scan]]);
  const whole = play(PLACES, {}, 48000, { curves }).output;
  const joined = play(PLACES, {}, 12000, { curves, startFrame: 36000 }).output;
  expect(whole.at(-1)).toBeCloseTo(0.25, 2);
  expect(maxDifference(joined.subarray(9000), whole.subarray(45000))).toBeLessThan(1e-3);
});

test('a file is silent while the transport is stopped, and refused if it is too long', () => {
  expect(peak(play(PLACES, { position: 0.5 }, 5000, { heldFrame: 0 }).output)).toBe(0);
  const readAudio = (_, maxFrames) => [new Float32Array(maxFrames)];
  const options = { sampleRate: 8000, params: { file: 'long.wav' }, readAudio };
  expect(() => applyEffect('granular', [noise(10)], options)).toThrow(/6 minutes, and "long.wav" is longer/);
});

test('synced grains start on their notes through a change of tempo', () => {
  const tempo = new TempoMap(
    { bpm: 133, beatsPerBar: 4, beatUnit: 4, changes: [{ beat: 1, bpm: 71 }] },
    sampleRate,
  );
  const { output } = play(new Float32Array(9600).fill(0.5), { scan: 0, sync: '1/16' }, 60000, { tempo });
  const starts = [...output.keys()].filter((frame) => output[frame] !== 0 && !output[frame - 1]);
  const secondsAt = (beat) => (60 * Math.min(beat, 1)) / 133 + (60 * Math.max(beat - 1, 0)) / 71;
  expect(starts).toEqual(
    Array.from({ length: 8 }, (_, note) => Math.round(secondsAt(note / 4) * sampleRate)),
  );
});

function scatteredSemitones(params) {
  const apart = { scan: 0, grainSize: 0.02, density: 48, ...params };
  const { output } = play(sine(1000, 9600), apart, 200_000);
  return Array.from(
    { length: 200 },
    (_, grain) => 12 * Math.log2(frequencyOf(output.subarray(grain * 1000 + 100, grain * 1000 + 860)) / 1000),
  );
}

test('pitch is scattered over its whole range, or to the notes of a scale', () => {
  const free = scatteredSemitones({ semitones: 5, pitchScatter: 3 });
  expect(Math.min(...free)).toBeCloseTo(2, 0);
  expect(Math.max(...free)).toBeCloseTo(8, 0);
  expect(new Set(free.map((semitones) => semitones.toFixed(1))).size).toBeGreaterThan(40);
  const held = scatteredSemitones({ pitchScatter: 7, scale: 'minor-pentatonic' });
  const notes = new Set(held.map((semitones) => Math.round(10 * semitones) / 10 + 0));
  expect(notes).toEqual(new Set([-7, -5, -2, 0, 3, 5, 7]));
});

test.each(Object.entries(listedPresets(granular)))('%s does not peak above a sine', (_, params) => {
  const tone = sine(440, 96000);
  const output = applyEffect('granular', [tone, tone], { sampleRate, params });
  expect(Math.max(...output.map(peak))).toBeLessThan(0.505);
});

test('without that, a sine peaks far higher; with it, noise loses little level', () => {
  const tone = sine(440, 96000);
  expect(Math.max(...applyEffect('granular', [tone, tone], { sampleRate }).map(peak))).toBeGreaterThan(0.8);
  const hiss = noise(48000).map((sample, frame, all) => (sample + all.at(frame - 1) + all.at(frame - 2)) / 3);
  const [held] = applyEffect('granular', [hiss], { sampleRate, params: { compensate: true } });
  expect(toDb(rms(held.subarray(19200, 48000)) / rms(hiss))).toBeGreaterThan(-3);
});
