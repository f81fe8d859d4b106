// Measurements of grains, oscillators and the vocal tract, shared by their tests and the quality page.
import { FmOscillator, Oscillator, WavetableOscillator } from '../../engine/dsp/generators/index.ts';
import { stretchTime } from '../../engine/dsp/granular/index.ts';
import { VocalTract } from '../../engine/dsp/voice/index.ts';
import { applyEffect } from '../../engine/effects/standalone.ts';
import { amplitudeAt, rms, sine, toDb } from '../rig/signals.ts';

const RATE = 48000;

/** The frequency of a tone, from its first and last rising zero crossings. */
export function frequencyOf(samples, sampleRate = RATE) {
  const crossings = [];
  for (let frame = 1; frame < samples.length; frame++) {
    const before = samples[frame - 1];
    if (before < 0 && samples[frame] >= 0) crossings.push(frame - samples[frame] / (samples[frame] - before));
  }
  return ((crossings.length - 1) * sampleRate) / (crossings.at(-1) - crossings[0]);
}

export function levelsDb(samples, windowFrames) {
  return Array.from({ length: Math.floor(samples.length / windowFrames) }, (_, index) =>
    toDb(rms(samples.subarray(index * windowFrames, (index + 1) * windowFrames))),
  );
}

export const spreadOf = (values) => Math.max(...values) - Math.min(...values);

/** How a processed sine of amplitude 0.5 differs from a steady one at `expectedHz`. */
function judgeTone(samples, expectedHz) {
  const periodFrames = RATE / expectedHz;
  return {
    errorPercent: 100 * (frequencyOf(samples) / expectedHz - 1),
    levelDb: toDb(rms(samples) / (0.5 * Math.SQRT1_2)),
    rippleDb: spreadOf(levelsDb(samples, Math.round(Math.ceil(960 / periodFrames) * periodFrames))),
  };
}

export const TONE_FREQUENCIES = [82.41, 440, 1000];

export function measurePitchShift(frequencyHz, semitones) {
  const [output] = applyEffect('pitch-shift', [sine(frequencyHz, 36000)], {
    sampleRate: RATE,
    params: { semitones },
  });
  return judgeTone(output.subarray(9600, 28800), frequencyHz * 2 ** (semitones / 12));
}

export function measureStretch(frequencyHz, factor) {
  const [output] = stretchTime([sine(frequencyHz, 24000)], factor, { sampleRate: RATE });
  return judgeTone(output, frequencyHz);
}

const SAW_TABLE = Array.from({ length: 256 }, (_, index) => index / 128 - 1);

export const OSCILLATORS = {
  saw: (options) => new Oscillator({ ...options, shape: 'saw' }),
  square: (options) => new Oscillator({ ...options, shape: 'square' }),
  'square, 20% duty': (options) => new Oscillator({ ...options, shape: 'square', duty: 0.2 }),
  triangle: (options) => new Oscillator({ ...options, shape: 'triangle' }),
  'pulse train': (options) => new Oscillator({ ...options, shape: 'pulse' }),
  'wavetable saw': (options) => new WavetableOscillator({ ...options, table: SAW_TABLE }),
  'FM, index 10': (options) => new FmOscillator({ ...options, index: 10 }),
};

/** Whole numbers of cycles in a tenth of a second, which share no other factor with the rate. */
export const OSCILLATOR_FREQUENCIES = [430, 1270, 4990, 9970];

/** The power left once each harmonic is taken out, against the whole. */
export function aliasingDb(make, frequencyHz) {
  const samples = make({ sampleRate: RATE, frequencyHz }).fill(new Float32Array(RATE / 10));
  const rest = Float64Array.from(samples);
  for (let harmonicHz = 0; harmonicHz < RATE / 2; harmonicHz += frequencyHz) {
    for (const wave of harmonicHz === 0 ? [Math.cos] : [Math.cos, Math.sin]) {
      const basis = rest.map((_, frame) => wave((2 * Math.PI * harmonicHz * frame) / RATE));
      const share =
        basis.reduce((sum, value, frame) => sum + value * rest[frame], 0) / (rest.length * rms(basis) ** 2);
      basis.forEach((value, frame) => (rest[frame] -= share * value));
    }
  }
  return toDb(rms(rest) / rms(samples));
}

/** The peaks of a list of [frequency, level] points. */
export function peaksOf(points) {
  const isPeak = ([, level], index) => level > points[index - 1]?.[1] && level >= points[index + 1]?.[1];
  return points.filter(isPeak).map(([frequencyHz]) => frequencyHz);
}

/** The spectrum of an impulse response up to 4 kHz. The response sits mid-window, where a Hann is flat. */
export function responseOf(impulseResponse, sampleRate, stepHz = 10) {
  const padded = new Float32Array(2 * impulseResponse.length);
  padded.set(impulseResponse, impulseResponse.length);
  return Array.from({ length: 3900 / stepHz }, (_, index) => {
    const frequencyHz = 100 + index * stepHz;
    return [frequencyHz, toDb((amplitudeAt(padded, frequencyHz, sampleRate) * padded.length) / 4)];
  });
}

export function tractResponse(options) {
  const tract = new VocalTract(options);
  const impulseResponse = Float32Array.from({ length: 1024 }, (_, frame) => tract.next(frame === 0 ? 1 : 0));
  return responseOf(impulseResponse, tract.sampleRate);
}

export const UNIFORM_TUBE = { radii: Array(10).fill(0.8), velumCm: 0 };

/** The resonances of a pipe that is closed at one end, in air at 32 °C. */
export function quarterWaveHz(lengthCm) {
  return [1, 3, 5].map((order) => (order * 35_060) / (4 * lengthCm));
}
