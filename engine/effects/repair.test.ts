import { describe, expect, test } from 'vitest';
import { amplitudeAt, fromDb, maxDifference, noise, rms, sine, toDb } from '../../test/rig/signals.ts';
import { SpeechGuide } from '../dsp/repair/speech-guide.ts';
import { SingingVoice } from '../dsp/voice/singing-voice.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { effectDefinition } from './registry.ts';
import { Effect, applyEffect } from './standalone.ts';

const RATES = [22050, 48000, 96000];
const through = (type, samples, sampleRate = 48000, params = {}) =>
  applyEffect(type, [samples], { sampleRate, params })[0];
const sum = (...parts) => parts[0].map((_, frame) => parts.reduce((total, part) => total + part[frame], 0));
const less = (first, second) => first.map((sample, frame) => sample - second[frame]);

describe('dehum', () => {
  const hum = (frequencyHz, frames, sampleRate = 48000) =>
    sum(...[1, 3, 7].map((number) => sine(number * frequencyHz, frames, { sampleRate, amplitude: 0.02 })));

  test.each(RATES)('takes 40 dB off a hum that is 0.2 Hz out of tune, at %d Hz', (sampleRate) => {
    const input = hum(60.2, 3 * sampleRate, sampleRate);
    const output = through('dehum', input, sampleRate, { frequency: 60 });
    expect(toDb(rms(output.subarray(2 * sampleRate)) / rms(input))).toBeLessThan(-40);
  });

  test('keeps a note 3 Hz from a harmonic', () => {
    const note = sine(153, 96000, { amplitude: 0.3 }).fill(0, 0, 48000);
    const output = through('dehum', sum(hum(50, 96000), note));
    expect(toDb(rms(less(output, note).subarray(48000)) / 0.3)).toBeLessThan(-40);
  });

  test('finds a hum that starts later', () => {
    const input = sum(hum(50, 144000).fill(0, 0, 48000), noise(144000, { amplitude: 0.001 }));
    expect(amplitudeAt(through('dehum', input).subarray(120000), 150)).toBeLessThan(0.001);
  });

  test('adds no hum to the silence after a clip', () => {
    const output = through('dehum', hum(50, 48000).fill(0, 24100));
    expect(rms(output.subarray(24100 + 24))).toBe(0);
  });
});

describe('declick', () => {
  test.each(RATES)('redraws a chord under a click, and touches nothing else, at %d Hz', (sampleRate) => {
    const notes = [220, 277, 1330].map((hz) => sine(hz, 12000, { sampleRate, amplitude: 0.2 }));
    const chord = sum(...notes, noise(12000, { amplitude: 0.0005 })).map(
      (sample, frame) => sample * Math.sin((Math.PI * frame) / 12000) ** 2,
    );
    const input = chord.map((sample, frame) => sample + (frame >= 6000 && frame < 6010 ? 0.4 : 0));
    const output = through('declick', input, sampleRate);
    expect(maxDifference(output, chord)).toBeLessThan(0.004);
    expect(maxDifference(output.fill(0, 5990, 6030), chord.fill(0, 5990, 6030))).toBe(0);
  });

  test('leaves the attack of a drum', () => {
    const hit = noise(12000).map(
      (sample, frame) => sample * (frame < 4000 ? 0.001 : 0.999 ** (frame - 4000)),
    );
    expect(maxDifference(through('declick', hit), hit)).toBe(0);
  });
});

describe('denoise', () => {
  test.each(RATES)('turns noise down by its reduction and keeps a held note, at %d Hz', (sampleRate) => {
    const hiss = noise(2 * sampleRate, { amplitude: 0.01 });
    const note = sine(440, hiss.length, { sampleRate, amplitude: 0.2 });
    const output = through('denoise', sum(hiss, note), sampleRate, { reductionDb: 10 });
    const error = less(output, note).subarray(sampleRate, 1.8 * sampleRate);
    expect(Math.abs(toDb(rms(error) / rms(hiss)) + 10)).toBeLessThan(1);
  });

  test('learns a rumble, which is far louder in the bass', () => {
    let state = 0;
    const rumble = noise(8 * 22050, { amplitude: 0.01 }).map((sample) => (state = 0.95 * state + sample));
    const output = through('denoise', rumble, 22050, { reductionDb: 10 });
    expect(toDb(rms(output.subarray(6 * 22050)) / rms(rumble))).toBeLessThan(-8);
  });

  test('with a profile, takes out a whine from the start, and keeps a note', () => {
    const room = (seed) =>
      sum(noise(48000, { seed, amplitude: 0.01 }), sine(3000, 48000, { amplitude: 0.01 }));
    const note = sine(440, 48000, { amplitude: 0.2 });
    const input = sum(room(1), note);
    const params = { reductionDb: 10, profile: 'room.wav' };
    const [output] = applyEffect('denoise', [input, input], {
      sampleRate: 48000,
      params,
      readAudio: () => [room(2)],
    });
    const error = less(output, note).subarray(2400, 24000);
    expect(Math.abs(toDb(rms(error) / rms(room(1))) + 10)).toBeLessThan(1);
  });

  test('changes nothing with no reduction', () => {
    const input = noise(12000);
    expect(maxDifference(through('denoise', input, 48000, { reductionDb: 0 }), input)).toBeLessThan(1e-6);
  });
});

describe('leveller', () => {
  const tone = (levelDb, seconds, sampleRate = 48000) =>
    sine(500, seconds * sampleRate, { sampleRate, amplitude: Math.SQRT2 * fromDb(levelDb) });

  test.each(RATES)('brings a level to the target, as far as its range goes, at %d Hz', (sampleRate) => {
    for (const [fromLevelDb, toLevelDb] of Object.entries({
      '-42': -30,
      '-30': -23,
      '-15': -23,
      '-6': -18,
    })) {
      const output = through('leveller', tone(Number(fromLevelDb), 3, sampleRate), sampleRate);
      expect(toDb(rms(output.subarray(2.5 * sampleRate)))).toBeCloseTo(toLevelDb, 1);
    }
  });

  test('holds its gain in a pause', () => {
    const input = tone(-60, 5);
    input.set(tone(-20, 1));
    expect(toDb(rms(through('leveller', input).subarray(4 * 48000)))).toBeCloseTo(-63, 1);
  });
});

test.each(['dehum', 'declick', 'denoise', 'leveller'])('%s plays just what it removes', (type) => {
  const input = sum(sine(100, 24000, { amplitude: 0.2 }), noise(24000, { amplitude: 0.01 })).fill(
    0.9,
    9000,
    9003,
  );
  const removed = through(type, input, 48000, { listen: true });
  expect(rms(removed)).toBeGreaterThan(0.001);
  expect(maxDifference(sum(through(type, input), removed), input)).toBeLessThan(1e-6);
});

describe('speech-denoise', () => {
  /** A rumble that swells and fades each second, which a denoiser of steady noise leaves alone. */
  function gusts(sampleRate) {
    let low = 0;
    return noise(2 * sampleRate, { amplitude: 0.1 }).map((sample, frame) => {
      low -= Math.expm1(-5000 / sampleRate) * (sample - low);
      return low * fromDb(-12 * Math.cos((6 * frame) / sampleRate));
    });
  }

  test.each([16000, 44100, 96000])('turns down noise that comes and goes, at %d Hz', (sampleRate) => {
    const input = gusts(sampleRate);
    const changeDb = (type) => toDb(rms(through(type, input, sampleRate)) / rms(input));
    expect(changeDb('denoise')).toBeGreaterThan(-3);
    expect(changeDb('speech-denoise')).toBeLessThan(-8);
  });

  test.each([8000, 44100, 48000, 192000])(
    'has a guide that is in time with the track, at %d Hz',
    (sampleRate) => {
      const singer = new SingingVoice({ sampleRate, frequencyHz: 137, breathiness: 0.3 });
      const input = singer.fill(new Float32Array(256 * Math.round(sampleRate / 512)));
      const guide = new SpeechGuide(sampleRate, 1, 256);
      const [piece] = allocateChannels(1, 256);
      const guided = new Float32Array(input.length);
      for (let start = 0; start < input.length; start += 256) {
        piece.set(input.subarray(start, start + 256));
        guide.process([piece], 256);
        guided.set(piece, start);
      }
      const late = guided.subarray(guide.latencyFrames);
      expect(toDb(rms(less(late, input)) / rms(input))).toBeLessThan(-10);
    },
  );

  test('changes nothing at no reduction, plays what it removes, and has the latency that it states', () => {
    const input = gusts(44100).subarray(0, 30000);
    expect(maxDifference(through('speech-denoise', input, 44100, { reductionDb: 0 }), input)).toBeLessThan(
      1e-6,
    );
    const [kept, removed] = [false, true].map((listen) =>
      through('speech-denoise', input, 44100, { listen }),
    );
    expect(maxDifference(sum(kept, removed), input)).toBeLessThan(1e-6);
    const { latencyFrames } = new Effect('speech-denoise', { sampleRate: 48000, channelCount: 1 });
    expect(effectDefinition('speech-denoise').description).toContain(`${Math.round(latencyFrames / 48)} ms`);
  });
});
