import { PullResampler } from '../../../engine/dsp/resample/index.ts';
import { withScratchMemory } from '../../../engine/kernels/memory.ts';
import { fromDb, rms, sine, toDb } from '../../rig/signals.ts';

export const RATE_PAIRS = [
  [44100, 48000],
  [48000, 44100],
  [48000, 44101],
  [8000, 192000],
  [192000, 44100],
  [96000, 11027],
];
/** What libsamplerate's own tests ask of its sinc converters, but for `best`, which 32-bit float limits. */
export const TARGETS = {
  best: { errorDb: -138, bandwidth: 0.97 },
  medium: { errorDb: -121, bandwidth: 0.9 },
  fastest: { errorDb: -97, bandwidth: 0.8 },
};
const AMPLITUDE = fromDb(-1);

/** Converts a sine, and gives its gain and the level of everything else, both against the input. */
export function convertSine(frequencyHz, options) {
  const { fromRate, toRate } = options;
  const scale = toRate / Math.min(fromRate, toRate);
  const [settled, frames] = [Math.ceil(250 * scale), Math.ceil(1250 * scale)];
  const input = sine(frequencyHz, Math.ceil(((frames + settled) * fromRate) / toRate), {
    sampleRate: fromRate,
    amplitude: AMPLITUDE,
  });
  const output = new Float32Array(frames);
  withScratchMemory(() => {
    let calls = 0;
    const source = ([channel]) => (calls++ === 0 ? (channel.set(input), input.length) : 0);
    new PullResampler({ ...options, channelCount: 1, chunkFrames: input.length }, source).read([output]);
  });
  // Only the amplitude is fitted, so a shift in time counts as error.
  const actual = Float64Array.from(output.subarray(settled));
  const ideal = actual.map((_, frame) => Math.sin((2 * Math.PI * frequencyHz * (frame + settled)) / toRate));
  const dot = (first, second) => first.reduce((sum, value, frame) => sum + value * second[frame], 0);
  const amplitude = frequencyHz < toRate / 2 ? dot(actual, ideal) / dot(ideal, ideal) : 0;
  const error = rms(actual.map((sample, frame) => sample - amplitude * ideal[frame]));
  return { gainDb: toDb(amplitude / AMPLITUDE), errorDb: toDb((error * Math.SQRT2) / AMPLITUDE) };
}

/** The worst error over the band, and above it where tones must vanish. */
export function worstErrorDb(options) {
  const edgeHz = Math.min(options.fromRate, options.toRate) / 2;
  const tones = [0.0213, 0.317, 0.6211, 0.907, 0.991, 1.003, 1.071, 1.93].map((part) => part * edgeHz);
  return Math.max(
    ...tones
      .filter((toneHz) => toneHz < options.fromRate / 2)
      .map((toneHz) => convertSine(toneHz, options).errorDb),
  );
}

export function worstRippleDb(options) {
  const tones = [20, 1000, 5000, 10_000, 15_000, 18_000, 19_000, 20_000];
  return Math.max(...tones.map((toneHz) => Math.abs(convertSine(toneHz, options).gainDb)));
}

export default function resamplingSections() {
  const qualities = Object.keys(TARGETS);
  const cases = [
    ...RATE_PAIRS.map(([fromRate, toRate]) => ({ fromRate, toRate })),
    { fromRate: 48000, toRate: 44100, variable: true },
  ];
  const sweep = (quality, fromHz, toHz, fromRate, toRate, figure) => ({
    label: quality,
    points: Array.from({ length: 160 }, (_, step) => fromHz + ((toHz - fromHz) * (step + 0.37)) / 160).map(
      (toneHz) => [toneHz / 1000, convertSine(toneHz, { fromRate, toRate, quality })[figure]],
    ),
  });
  const usual = { fromRate: 44100, toRate: 48000 };
  return [
    {
      title: 'Rate conversion',
      method:
        'Sines at -1 dBFS go through the converter as 32-bit float: five within the band and, when the rate falls, up to three above it. ' +
        'The ideal output sine is subtracted with only its amplitude fitted, so noise, aliases and any shift in time all count. ' +
        'Each figure is the worst remainder, in dB against the input. Rounding the input and the output to 32 bits alone leaves about -150 dB.',
      table: [
        ['Conversion', ...qualities],
        ...cases.map((rates) => [
          `${rates.fromRate} to ${rates.toRate} Hz${rates.variable ? ', variable ratio' : ''}`,
          ...qualities.map((quality) => worstErrorDb({ ...rates, quality }).toFixed(1)),
        ]),
        ['Required', ...qualities.map((quality) => String(TARGETS[quality].errorDb))],
        [
          'Largest change in level to 20 kHz, 44100 to 48000 Hz',
          ...qualities.map((quality) => worstRippleDb({ ...usual, quality }).toFixed(4)),
        ],
      ],
      plots: [
        {
          name: 'resampling-error',
          title: 'Noise and aliases, 96 to 44.1 kHz',
          x: { label: 'Input tone (kHz)', min: 0, max: 48 },
          y: { label: 'Error (dB)', min: -180, max: -80 },
          series: qualities.map((quality) => sweep(quality, 0, 48_000, 96000, 44100, 'errorDb')),
        },
        {
          name: 'resampling-band',
          title: 'Top of the band, 44.1 to 48 kHz',
          x: { label: 'Frequency (kHz)', min: 14, max: 22 },
          y: { label: 'Gain (dB)', min: -12, max: 2 },
          series: qualities.map((quality) => sweep(quality, 14_000, 22_000, 44100, 48000, 'gainDb')),
        },
      ],
    },
  ];
}
