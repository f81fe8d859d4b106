import { join } from 'node:path';
import {
  FILTER_MODES,
  LadderFilter,
  StateVariableFilter,
  SweptFilter,
} from '../../../engine/dsp/filters/index.ts';
import { applyEffect } from '../../../engine/effects/standalone.ts';
import { impulse, maxDifference, noise, peak, seededRandom, toDb } from '../../rig/signals.ts';
import { scratchFolder, soxRead, soxWrite } from '../../rig/tools.ts';

const sampleRate = 48000;

export const SOX_SETTINGS = [
  { frequency: 30, q: 0.7071, gainDb: 9 },
  { frequency: 1000, q: 4, gainDb: -12 },
  { frequency: 15000, q: 1, gainDb: 6 },
];

const SOX_NAMES = { notch: 'bandreject', bell: 'equalizer', lowshelf: 'bass', highshelf: 'treble' };

function soxFilter(file, mode, settings) {
  const { frequency, q, gainDb } = settings;
  if (mode === 'peak') {
    const high = soxFilter(file, 'highpass', settings);
    return soxFilter(file, 'lowpass', settings).map((low, frame) => low - high[frame]);
  }
  const shelfGain = mode.endsWith('shelf') ? [gainDb] : [];
  const bellGain = mode === 'bell' ? [gainDb] : [];
  return soxRead(file, [SOX_NAMES[mode] ?? mode, ...shelfGain, frequency, `${q}q`, ...bellGain]).channels[0];
}

/** The largest difference from SoX in dBFS, for both models of the effect and for the per-sample filter. */
export function nullAgainstSox(mode) {
  const input = noise(12000, { amplitude: 0.2 });
  const file = soxWrite(join(scratchFolder(), 'noise.wav'), [input]);
  const worst = { biquad: 0, svf: 0, perSample: 0 };
  for (const settings of SOX_SETTINGS) {
    const expected = soxFilter(file, mode, settings);
    for (const model of ['biquad', 'svf']) {
      const [output] = applyEffect('filter', [input], { sampleRate, params: { model, mode, ...settings } });
      worst[model] = Math.max(worst[model], maxDifference(output, expected));
    }
    const filter = new StateVariableFilter({
      sampleRate,
      mode,
      ...settings,
      frequencyHz: settings.frequency,
    });
    const output = input.map((sample) => filter.next(sample));
    worst.perSample = Math.max(worst.perSample, maxDifference(output, expected));
  }
  return Object.fromEntries(Object.entries(worst).map(([name, difference]) => [name, toDb(difference)]));
}

/** An effect's gain in dB at any frequency, from its impulse response. */
export function measuredResponse(type, params, frames = 16384) {
  const [response] = applyEffect(type, [impulse(frames, 200, 0.5)], { sampleRate, params });
  return (frequencyHz) => {
    let real = 0;
    let imaginary = 0;
    response.forEach((sample, frame) => {
      real += sample * Math.cos((2 * Math.PI * frequencyHz * frame) / sampleRate);
      imaginary += sample * Math.sin((2 * Math.PI * frequencyHz * frame) / sampleRate);
    });
    return toDb(2 * Math.hypot(real, imaginary));
  };
}

/** The analogue frequency, relative to the cutoff, that the bilinear transform puts at `hz`. */
const warped = (hz, cutoffHz, rate = sampleRate) =>
  Math.tan((Math.PI * hz) / rate) / Math.tan((Math.PI * cutoffHz) / rate);

function ladderGain(w, resonance) {
  const [magnitude, angle] = [(1 + w * w) ** 2, 4 * Math.atan(w)];
  return 1 / Math.hypot(magnitude * Math.cos(angle) + 4 * resonance, magnitude * Math.sin(angle));
}

function smootherGain(hz, cutoffHz, mode) {
  const pole = Math.exp((-2 * Math.PI * cutoffHz) / sampleRate);
  const angle = (2 * Math.PI * hz) / sampleRate;
  const numerator = mode === 'lowpass' ? 1 - pole : 2 * pole * Math.sin(angle / 2);
  return numerator / Math.sqrt(1 - 2 * pole * Math.cos(angle) + pole * pole);
}

const analogue = (model, mode, gainAt, more = {}) => ({
  label: `${model} ${mode}`,
  type: 'filter',
  params: { model, mode, frequency: 1000, ...more },
  gain: (hz) => gainAt(warped(hz, 1000)),
});

export const TRANSFER_CASES = [
  ...['lowpass', 'highpass'].map((mode) => ({
    ...analogue('one-pole', mode),
    gain: (hz) => smootherGain(hz, 1000, mode),
  })),
  analogue('va-one-pole', 'lowpass', (w) => 1 / Math.hypot(1, w)),
  analogue('va-one-pole', 'highpass', (w) => w / Math.hypot(1, w)),
  analogue('va-one-pole', 'allpass', () => 1),
  analogue('va-one-pole', 'lowshelf', (w) => Math.hypot(2, w) / Math.hypot(0.5, w), { gainDb: toDb(4) }),
  analogue('va-one-pole', 'highshelf', (w) => Math.hypot(2, 4 * w) / Math.hypot(2, w), { gainDb: toDb(4) }),
  analogue('linkwitz-riley', 'lowpass', (w) => 1 / (1 + w ** 4), { q: 5 }),
  analogue('linkwitz-riley', 'highpass', (w) => w ** 4 / (1 + w ** 4)),
  analogue('reson', 'lowpass', (w) => 1 / Math.hypot(1 - w * w, w / 5), { q: 5 }),
  analogue('reson', 'highpass', (w) => (w * w) / Math.hypot(1 - w * w, w / 5), { q: 5 }),
  analogue('reson', 'bandpass', (w) => w / 5 / Math.hypot(1 - w * w, w / 5), { q: 5 }),
  ...[
    [1000, 0, 1],
    [1000, 0.9, 1],
    [20000, 0.9, 1],
    [5000, 0.7, 4],
  ].map(([frequency, resonance, oversampling]) => ({
    label: `ladder at ${frequency} Hz, resonance ${resonance}, ${oversampling}x`,
    type: 'ladder',
    params: { frequency, resonance, oversampling },
    gain: (hz) => ladderGain(warped(hz, frequency, sampleRate * oversampling), resonance),
  })),
  { label: 'DC trap', type: 'dc-trap', params: {}, gain: (hz) => 1 / Math.hypot(1, 1 / warped(hz, 5)) },
];

export const logSpaced = (count) =>
  Array.from({ length: count }, (_, index) => 20 * 1000 ** (index / (count - 1)));

/** The largest error in dB, wherever the formula is above -80 dB. */
export function transferErrorDb({ type, params, gain }) {
  const response = measuredResponse(type, params, type === 'dc-trap' ? 32768 : 8192);
  const audible = logSpaced(24).filter((hz) => toDb(gain(hz)) > -80);
  return Math.max(...audible.map((hz) => Math.abs(response(hz) - toDb(gain(hz)))));
}

/** The peak in dBFS of noise through a filter whose cutoff leaps about between 20 Hz and 20 kHz. */
export function peakUnderModulation(model, mode = 'lowpass') {
  const random = seededRandom(3);
  let highest = 0;
  for (const holdFrames of [1, 7, 32]) {
    const samples = noise(holdFrames * Math.ceil(8000 / holdFrames), { amplitude: 0.1 });
    const options = { sampleRate, channelCount: 1, model, mode, frequencyHz: 1000, q: 20, gainDb: 6 };
    const filter = model === 'ladder' ? new LadderFilter(options) : new SweptFilter(options);
    for (let start = 0; start < samples.length; start += holdFrames) {
      const block = samples.subarray(start, start + holdFrames);
      const frequencyHz = 20 * 1000 ** random();
      if (model === 'ladder') {
        filter.set({ frequencyHz, resonance: 0.95 }, 0);
        filter.process([block]);
      } else {
        filter.tune(frequencyHz);
        block.forEach((sample, frame) => (block[frame] = filter.next(sample)));
      }
    }
    highest = Math.max(highest, peak(samples));
  }
  return toDb(highest);
}

export const SWEPT_MODELS = ['biquad', 'svf', 'reson', 'one-pole', 'va-one-pole', 'linkwitz-riley', 'ladder'];

function responsePlot(name, title, cases) {
  return {
    name,
    title,
    x: { label: 'Frequency (Hz)', min: 20, max: 20000, scale: 'log' },
    y: { label: 'Gain (dB)', min: -48, max: 18 },
    series: cases.map(([label, type, params]) => {
      const response = measuredResponse(type, params, 8192);
      return { label, points: logSpaced(181).map((hz) => [hz, Math.max(-48, response(hz))]) };
    }),
  };
}

export default function filterSections() {
  const modes = ['lowpass', 'highpass', 'bandpass', 'notch', 'bell', 'lowshelf'];
  return [
    {
      title: 'Filters against SoX',
      method:
        'White noise at -14 dBFS peak and 48 kHz goes through each mode at 30 Hz, 1 kHz and 15 kHz, and through ' +
        "SoX's filter of the same settings; `peak` is compared with its low-pass less its high-pass. The figure " +
        'is the largest difference of any sample, in dBFS. The limit is -110.',
      table: [
        ['Mode', '`biquad`', '`svf`', '`StateVariableFilter`'],
        ...FILTER_MODES.map((mode) => [
          mode,
          ...Object.values(nullAgainstSox(mode)).map((db) => db.toFixed(0)),
        ]),
      ],
      plots: [
        responsePlot(
          'filter-modes',
          'Measured responses at 1 kHz, Q 2 and 9 dB',
          modes.map((mode) => [mode, 'filter', { mode, q: 2, gainDb: 9 }]),
        ),
      ],
    },
    {
      title: 'Filters against their transfer functions',
      method:
        'The spectrum of the impulse response at 24 frequencies from 20 Hz to 20 kHz, against the formula, ' +
        'wherever that is above -80 dB. The cutoff is 1 kHz unless it is given. The limit is 0.01 dB.',
      table: [
        ['Filter', 'Largest error (dB)'],
        ...TRANSFER_CASES.map((each) => [each.label, transferErrorDb(each).toFixed(4)]),
      ],
      plots: [
        responsePlot(
          'ladder',
          'The ladder at 1 kHz',
          [0, 0.3, 0.6, 0.9].map((resonance) => [`Resonance ${resonance}`, 'ladder', { resonance }]),
        ),
      ],
    },
    {
      title: 'Filters under audio-rate modulation',
      method:
        'Noise at -20 dBFS peak goes through each low-pass at Q 20 or resonance 0.95, while the cutoff leaps to ' +
        'a random value from 20 Hz to 20 kHz every 1, 7 or 32 samples. An unstable filter would grow without limit.',
      table: [
        ['Model', 'Highest output (dBFS)'],
        ...SWEPT_MODELS.map((model) => [model, peakUnderModulation(model).toFixed(1)]),
      ],
      plots: [],
    },
  ];
}
