import { listedPresets } from '../../../engine/effects/definition.ts';
import { effectDefinition } from '../../../engine/effects/registry.ts';
import { applyEffect } from '../../../engine/effects/standalone.ts';
import { impulse, toDb } from '../../rig/signals.ts';
import type { Section } from '../report.ts';
import { effectAliasingDb } from './distortion.ts';

/** The bit crusher, whose aliasing is its purpose, is the one curve that is left out. */
export const SHAPERS = ['distortion', 'blended-distortion', 'chebyshev', 'ladder', 'saturation'];

/** Every preset of an effect, and the effect as it is added with its drive turned up. */
export function cleanCases(type) {
  const presets = listedPresets(effectDefinition(type));
  const driven = {
    distortion: ['soft', 'hard', 'tanh', 'fold'].map((shape) => ({ shape, driveDb: 24 })),
    'blended-distortion': [{ drive: 16 }],
    chebyshev: [{ driveDb: 24 }],
    ladder: [{ frequency: 12000, saturation: 1 }],
    saturation: ['tape', 'valve'].map((model) => ({ model, driveDb: 24 })),
  }[type].map((params) => [
    `Default, ${Object.entries(params)
      .map((entry) => `\`${entry.join('=')}\``)
      .join(' ')}`,
    { ...presets.Default, ...params },
  ]);
  return [...Object.entries(presets), ...driven];
}

/** The magnitude of each mode's analogue filter in the Audio EQ Cookbook, at `ratio` times its frequency. */
function analogueDb({ mode, q, gainDb }, ratio) {
  const root = 10 ** (gainDb / 40);
  const size = (second, first, constant) => Math.hypot(constant - second * ratio ** 2, first * ratio);
  const [poles, shelf] = [size(1, 1 / q, 1), Math.sqrt(root) / q];
  return toDb(
    {
      lowpass: 1 / poles,
      highpass: ratio ** 2 / poles,
      bandpass: ratio / q / poles,
      notch: size(1, 0, 1) / poles,
      allpass: 1,
      peak: size(-1, 0, 1) / poles,
      bell: size(1, root / q, 1) / size(1, 1 / (root * q), 1),
      lowshelf: (root * size(1, shelf, root)) / size(root, shelf, 1),
      highshelf: (root * size(root, shelf, 1)) / size(1, shelf, root),
    }[mode],
  );
}

const bandOf = ({ mode, frequency, q, gainDb }, design) => ({
  design,
  band3Mode: mode,
  band3Frequency: frequency,
  band3Q: q,
  band3GainDb: gainDb,
});

const PROBES_HZ = Array.from({ length: 60 }, (_, step) => 20000 * (1 - step / 60) ** 2.5).filter(
  (hz) => hz >= 20,
);

/** The gain of the effect itself, from its answer to an impulse. */
function measuredResponse(params, sampleRate) {
  const [response] = applyEffect('eq', [impulse(sampleRate / 10, 0)], { sampleRate, params });
  return (hz) => {
    const angle = (2 * Math.PI * hz) / sampleRate;
    let [first, second] = [0, 0];
    for (const sample of response) [first, second] = [sample + 2 * Math.cos(angle) * first - second, first];
    return toDb(Math.hypot(first - Math.cos(angle) * second, Math.sin(angle) * second));
  };
}

/** The furthest that one band lies from its analogue shape, wherever that is above -60 dB. */
export function shapeErrorDb(band, design, sampleRate, responseOf = measuredResponse) {
  const responseDb = responseOf(bandOf(band, design), sampleRate);
  const errors = PROBES_HZ.map((hz) => [responseDb(hz), analogueDb(band, hz / band.frequency)]);
  return Math.max(
    0,
    ...errors.filter(([, wanted]) => wanted > -60).map(([got, wanted]) => Math.abs(got - wanted)),
  );
}

export const EQ_BANDS = [
  { mode: 'bell', frequency: 10000, q: 0.7071, gainDb: 12 },
  { mode: 'bell', frequency: 16000, q: 4, gainDb: -18 },
  { mode: 'highshelf', frequency: 12000, q: 0.7071, gainDb: 12 },
  { mode: 'lowpass', frequency: 15000, q: 0.7071, gainDb: 0 },
  { mode: 'lowpass', frequency: 1000, q: 2, gainDb: 0 },
  { mode: 'highpass', frequency: 8000, q: 0.7071, gainDb: 0 },
  { mode: 'bandpass', frequency: 9000, q: 1, gainDb: 0 },
  { mode: 'notch', frequency: 14000, q: 2, gainDb: 0 },
];

export default function cleanSections(): Section[] {
  return [
    {
      title: 'Aliasing in presets',
      method:
        'Every preset, and each effect as the window adds it (Default) with its drive turned up. The input is a 4,999 Hz ' +
        'sine at -6 dBFS and 48 kHz, and the figure is the power off the harmonics relative to the power on them, from ' +
        '20 Hz to 20 kHz. The limit is -90, or -70 for the folder. Under about -130, and behind the low cutoffs of the ' +
        "ladder, it is the rounding of 32-bit samples that is measured. A session that names no oversampling has each effect's old default.",
      table: [
        ['Effect', 'Preset', 'Oversampling', 'Aliasing (dB)'],
        ...SHAPERS.flatMap((type) =>
          cleanCases(type).map(([name, params]) => [
            `\`${type}\``,
            name,
            `${params.oversampling}x`,
            effectAliasingDb(type, params).toFixed(0),
          ]),
        ),
      ],
      plots: [],
    },
    {
      title: 'The equaliser against its analogue shape',
      method:
        'The largest difference in dB from the analogue filter, from 20 Hz to 20 kHz, wherever that is above -60 dB. It is ' +
        'taken from the impulse response of one band. A new equaliser is `matched`, whose limit is 0.5; only a ' +
        'shelf made resonant by a Q above 4 goes past that, to 0.9 at Q 10. It has no latency, ' +
        'and runs two sections for each band where `bilinear` runs one.',
      table: [
        ['Band', 'Bilinear, 44.1 kHz', 'Bilinear, 48 kHz', 'Matched, 44.1 kHz', 'Matched, 48 kHz'],
        ...EQ_BANDS.map((band) => [
          `${band.mode} at ${band.frequency / 1000} kHz, Q ${band.q.toFixed(1)}${band.gainDb ? `, ${band.gainDb} dB` : ''}`,
          ...['bilinear', 'matched'].flatMap((design) =>
            [44100, 48000].map((rate) => shapeErrorDb(band, design, rate).toFixed(2)),
          ),
        ]),
      ],
      plots: [],
    },
  ];
}
