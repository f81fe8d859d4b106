import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { amplitudeAt, noise, randomBlocks, rms, sine } from '../../../test/rig/signals.ts';
import { allocateFloat32, allocateInt32 } from '../../kernels/memory.ts';
import {
  Quantiser,
  decodeALaw,
  decodeMuLaw,
  encodeALaw,
  encodeMuLaw,
  floatsToIntegers,
  integersToFloats,
} from './index.ts';

const STEP = 2 ** -15;
const errorOf = (samples, options) =>
  Float64Array.from(
    floatsToIntegers(samples, { bits: 16, ...options }),
    (value, frame) => value - samples[frame] / STEP,
  );
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

test.each([8, 16, 24, 32])(
  '%i bits scale by a power of two and clip, in the kernel as outside it',
  (bits) => {
    const full = 2 ** (bits - 1);
    const samples = Float32Array.of(
      0.5,
      -1,
      1,
      7,
      -7,
      0.5 / full,
      1.5 / full,
      NaN,
      Infinity,
      ...noise(500, { amplitude: 1.2 }),
    );
    const integers = floatsToIntegers(samples, { bits });
    expect([...integers.subarray(0, 9)]).toEqual([
      full / 2,
      -full,
      full - 1,
      full - 1,
      -full,
      0,
      2,
      0,
      full - 1,
    ]);
    const [source, target] = [allocateFloat32(samples.length), allocateInt32(samples.length)];
    source.set(samples);
    new Quantiser({ bits }).process(source, target, samples.length);
    expect([...target]).toEqual([...integers]);
    expect([...integersToFloats([full / 2, -full], bits)]).toEqual([0.5, -1]);
  },
);

describe('dither', () => {
  test.each([0, 0.25, 0.5])('TPDF has no DC and the same noise at an offset of %f steps', (offset) => {
    const error = errorOf(new Float32Array(100_000).fill(offset * STEP), { dither: 'tpdf' });
    expect(Math.abs(mean(error))).toBeLessThan(0.005);
    expect(rms(error)).toBeCloseTo(0.5, 2);
  });

  test('a tone below one step survives, without harmonics', () => {
    const output = floatsToIntegers(sine(1000, 200_000, { amplitude: 0.4 * STEP }), {
      bits: 16,
      dither: 'tpdf',
    });
    expect(amplitudeAt(output, 1000)).toBeCloseTo(0.4, 1);
    expect(amplitudeAt(output, 3000)).toBeLessThan(0.01);
  });

  test.each([22050, 44100, 48000, 96000])(
    'shaping at %i Hz has no DC and is quieter at 2 kHz',
    (sampleRate) => {
      const samples = noise(30_000, { amplitude: 0.1 });
      const level = (error) =>
        rms(Array.from({ length: 30 }, (_, index) => amplitudeAt(error, 1800 + 13 * index, sampleRate)));
      const shaped = errorOf(samples, { dither: 'shaped', sampleRate });
      expect(Math.abs(mean(shaped))).toBeLessThan(0.005);
      expect(level(shaped)).toBeLessThan(0.7 * level(errorOf(samples, { dither: 'tpdf' })));
    },
  );

  test('auto leaves alone what fits, dithers what does not, and returns to silence', () => {
    const exact = integersToFloats(floatsToIntegers(noise(5000), { bits: 16 }), 16);
    expect(rms(errorOf(exact, { dither: 'auto' }))).toBe(0);
    const error = errorOf(Float32Array.of(...noise(10_000), ...new Float32Array(6000)), { dither: 'auto' });
    expect(rms(error.subarray(0, 10_000))).toBeCloseTo(0.5, 1);
    expect(rms(error.subarray(14_100))).toBe(0);
    expect(floatsToIntegers(noise(99), { bits: 24, dither: 'auto' })).toEqual(
      floatsToIntegers(noise(99), { bits: 24 }),
    );
  });

  test.each(['auto', 'tpdf', 'shaped'])(
    '%s depends on the seed and the channel, not on the blocks',
    (dither) => {
      const samples = noise(5000);
      const quantiser = new Quantiser({ bits: 16, dither });
      const output = new Int32Array(samples.length);
      for (const [start, end] of randomBlocks(samples.length))
        quantiser.process(samples.subarray(start), output.subarray(start), end - start);
      expect(output).toEqual(floatsToIntegers(samples, { bits: 16, dither }));
      expect(output).not.toEqual(floatsToIntegers(samples, { bits: 16, dither, seed: 2 }));
      expect(output).not.toEqual(floatsToIntegers(samples, { bits: 16, dither, channel: 1 }));
    },
  );
});

test.each([
  ['ul', encodeMuLaw, decodeMuLaw],
  ['al', encodeALaw, decodeALaw],
])('%s expands as SoX does, and compresses to within half a step', (type, encode, decode) => {
  const codes = Uint8Array.from({ length: 256 }, (_, code) => code);
  const bytes = execFileSync('sox', ['-V1', '-t', type, '-r', '8000', '-c', '1', '-', '-t', 's16', '-'], {
    input: codes,
  });
  const values = [...new Int16Array(new Uint8Array(bytes).buffer)];
  expect([...codes].map(decode)).toEqual(values);
  expect(values.map(encode).map(decode)).toEqual(values);
  const samples = Array.from({ length: 65_536 }, (_, index) => index - 32_768);
  expect(
    samples.filter((sample) => Math.abs(decode(encode(sample)) - sample) > Math.abs(sample) / 32 + 8),
  ).toEqual([]);
});
