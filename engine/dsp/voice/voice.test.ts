import { expect, test } from 'vitest';
import { UNIFORM_TUBE, peaksOf, quarterWaveHz, tractResponse } from '../../../test/quality/synthesis.ts';
import { amplitudeAt, maxDifference, peak, rms, sine, toDb } from '../../../test/rig/signals.ts';
import { FricationFilter, GlottalSource, SingingVoice, VOWELS, VocalTract } from './index.ts';
import { designMaximallyFlatFir, vowelRadii } from './index.ts';

const take = (length, next) => Float32Array.from({ length }, (_, frame) => next(frame));

test.each([17.5, 15, 12.5])('a uniform tube of %d cm resonates at its odd quarter waves', (lengthCm) => {
  const peaks = peaksOf(tractResponse({ ...UNIFORM_TUBE, lengthCm }));
  quarterWaveHz(lengthCm).forEach((idealHz, index) => {
    // The opening lengthens the tube a little.
    expect(peaks[index] / idealHz).toBeGreaterThan(0.92);
    expect(peaks[index] / idealHz).toBeLessThan(1);
  });
});

test('the formants of the five vowels are in order', () => {
  const formants = Object.fromEntries(
    VOWELS.map((vowel) => [vowel, peaksOf(tractResponse({ radii: vowelRadii(vowel) }))]),
  );
  const orderOf = (formant) => [...VOWELS].sort((a, b) => formants[a][formant] - formants[b][formant]);
  expect(orderOf(0).slice(0, 2).sort()).toEqual(['beat', 'boot']);
  expect(orderOf(0).at(-1)).toBe('father');
  expect(orderOf(1).slice(0, 2).sort()).toEqual(['boot', 'law']);
  expect(orderOf(1).slice(2)).toEqual(['father', 'bed', 'beat']);
});

test('a morph blends neighbours, around a circle', () => {
  expect(vowelRadii('father')).toEqual([0.8, 0.52, 0.45, 0.79, 0.79, 1.49, 1.49, 1.67, 1.02, 1.59]);
  expect(vowelRadii('father', 0.5)[9]).toBeCloseTo((1.59 + 2.06) / 2, 12);
  expect(vowelRadii('boot', -1)).toEqual(vowelRadii('beat'));
});

test('with the lips shut, sound leaves only through an open nose', () => {
  const [shut, open] = [0, 1.5].map((velumCm) => {
    const tract = new VocalTract({ radii: [...Array(9).fill(1), 0], velumCm, throatDb: -Infinity });
    return rms(take(2000, (frame) => tract.next(frame === 0 ? 1 : 0)));
  });
  expect(toDb(open / shut)).toBeGreaterThan(60);
});

test('the glottal pulse rises for 40% of a period and falls for 24%', () => {
  const source = new GlottalSource({ sampleRate: 100, oversample: false });
  const pulse = (frame) =>
    frame < 40 ? 3 * (frame / 40) ** 2 - 2 * (frame / 40) ** 3 : Math.max(0, 1 - ((frame - 40) / 24) ** 2);
  expect(
    maxDifference(
      take(100, () => source.next(1)),
      take(100, pulse),
    ),
  ).toBeLessThan(1e-6);
});

test.each([
  [0.2, 0.1],
  [0.35, 0.05],
])('a maximally flat filter at %d, %d wide, falls without ripple', (centre, width) => {
  const taps = designMaximallyFlatFir(centre, width);
  const gainAt = (frequency) =>
    taps.reduce(
      (sum, tap, index) => sum + tap * Math.cos(2 * Math.PI * frequency * (index - (taps.length - 1) / 2)),
      0,
    );
  expect([0, 0.5].map(gainAt)).toEqual([expect.closeTo(1, 6), expect.closeTo(0, 6)]);
  expect(Math.abs(gainAt(centre) - 0.5)).toBeLessThan(0.05);
  expect(gainAt(centre - width / 2)).toBeGreaterThan(0.93);
  expect(gainAt(centre + width / 2)).toBeLessThan(0.07);
  for (let step = 1; step <= 100; step++)
    expect(gainAt(step / 200)).toBeLessThan(gainAt((step - 1) / 200) + 1e-7);
});

test('the frication filter has its centre and its bandwidth', () => {
  const gains = [5000, 4500, 5500].map((frequencyHz) => {
    const filter = new FricationFilter(20000, 5000, 1000);
    const output = sine(frequencyHz, 2000, { sampleRate: 20000, amplitude: 1 }).map((sample) =>
      filter.next(sample),
    );
    return amplitudeAt(output.subarray(1000), frequencyHz, 20000);
  });
  expect(gains).toEqual([1, Math.SQRT1_2, Math.SQRT1_2].map((gain) => expect.closeTo(gain, 3)));
});

test.each([22050, 96000])(
  'the voice sings its pitch at %d Hz, strongest near the first formant',
  (sampleRate) => {
    const voice = new SingingVoice({ sampleRate, frequencyHz: 110 });
    const sung = voice.fill(new Float32Array(sampleRate * 0.3));
    const levelAt = (frequencyHz) => amplitudeAt(sung.subarray(sampleRate / 10), frequencyHz, sampleRate);
    expect(toDb(levelAt(715) / levelAt(660))).toBeLessThan(-50);
    expect(levelAt(660)).toBeGreaterThan(Math.max(levelAt(440), levelAt(1760)));
    expect(peak(sung)).toBeLessThan(1);
    voice.reset();
    expect(maxDifference(voice.fill(new Float32Array(sung.length)), sung)).toBe(0);
  },
);

test('frication adds a hiss around its centre', () => {
  const [clear, hissing] = [0, 1].map((level) => {
    const frication = { level, place: 0.9, centreHz: 5500, bandwidthHz: 500 };
    const sung = new SingingVoice({ sampleRate: 48000, frequencyHz: 100, frication }).fill(
      new Float32Array(9600),
    );
    return Math.hypot(...[5350, 5450, 5550, 5650].map((frequencyHz) => amplitudeAt(sung, frequencyHz)));
  });
  expect(toDb(hissing / clear)).toBeGreaterThan(30);
});

test('a singer whose length, breath and hiss are set afterwards sounds as one that was made with them', () => {
  const frication = { level: 0.3, place: 0.8, centreHz: 5000, bandwidthHz: 900 };
  const note = { sampleRate: 48000, frequencyHz: 200 };
  const made = new SingingVoice({ ...note, lengthCm: 11, effort: 0.9, breathiness: 0.1, frication });
  const moved = new SingingVoice(note);
  moved.fill(new Float32Array(1000));
  moved.setLength(11);
  moved.setEffort(0.9);
  moved.setBreathiness(0.1);
  moved.setFrication(frication);
  const [wanted, heard] = [made, moved].map((voice) => voice.fill(new Float32Array(24000)).subarray(9600));
  for (const hz of [200, 400, 1000, 1600])
    expect(toDb(amplitudeAt(heard, hz, 48000) / amplitudeAt(wanted, hz, 48000))).toBeCloseTo(0, 0);
});
