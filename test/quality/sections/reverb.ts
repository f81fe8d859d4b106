import { applyEffect } from '../../../engine/effects/standalone.ts';
import { impulse, rms, toDb } from '../../rig/signals.ts';

const sampleRate = 48000;

export const ROOMS = [
  { decay: 0.5, size: 0.15 },
  { decay: 1.8, size: 0.5 },
  { decay: 4, size: 0.9 },
];

export const responseOf = (params, input = [impulse(1), impulse(1)]) =>
  applyEffect('reverb', input, { sampleRate, params });

/** Schroeder's curve: the energy still to come, in dB. */
function decayCurve(samples) {
  const left = new Float64Array(samples.length + 1);
  for (let frame = samples.length - 1; frame >= 0; frame--)
    left[frame] = left[frame + 1] + samples[frame] ** 2;
  return left.map((energy) => toDb(energy / left[0]) / 2);
}

/** Twice the time from -5 to -35 dB. */
export function decaySeconds(samples) {
  const curve = decayCurve(samples);
  return (2 * (curve.findIndex((db) => db < -35) - curve.findIndex((db) => db < -5))) / sampleRate;
}

/** The band around 1 kHz, through a windowed cosine. */
export function middleBand(samples) {
  const kernel = Float64Array.from(
    { length: 96 },
    (_, at) => Math.cos((Math.PI * at) / 24) * Math.sin((Math.PI * at) / 96) ** 2,
  );
  return samples.subarray(96).map((_, frame) => {
    let sum = 0;
    for (let at = 0; at < 96; at++) sum += kernel[at] * samples[frame + at];
    return sum;
  });
}

/** The share of samples beyond one standard deviation, against that of Gaussian noise. */
export function echoDensity(samples, seconds) {
  const window = samples.subarray(seconds * sampleRate, (seconds + 0.02) * sampleRate);
  const deviation = rms(window);
  return window.filter((sample) => Math.abs(sample) > deviation).length / window.length / 0.3173;
}

export const correlation = ([left, right]) =>
  left.reduce((sum, sample, frame) => sum + sample * right[frame], 0) /
  (left.length * rms(left) * rms(right));

export default function reverbSections() {
  const responses = ROOMS.map((room) => responseOf(room));
  const middles = responses.map(([left]) => middleBand(left));
  return [
    {
      title: 'Reverb',
      method:
        'The response to a centred impulse at 48 kHz. Decay is twice the time that the band around 1 kHz takes from -5 to -35 dB on Schroeder’s curve. ' +
        'Echo density is 1 when the response is as dense as Gaussian noise. Nobody has judged the reverb by ear.',
      table: [
        ['Decay set (s)', 'Size', 'Decay measured (s)', 'Echo density at 100 ms', 'Left-right correlation'],
        ...ROOMS.map(({ decay, size }, index) => [
          String(decay),
          String(size),
          ...[
            decaySeconds(middles[index]),
            echoDensity(responses[index][0], 0.1),
            correlation(responses[index]),
          ].map((figure) => figure.toFixed(2)),
        ]),
      ],
      plots: [
        {
          name: 'reverb-decay',
          title: 'Energy still to come, around 1 kHz',
          x: { label: 'Time (s)', min: 0, max: 5 },
          y: { label: 'Level (dB)', min: -70, max: 0 },
          series: middles.map(decayCurve).map((curve, index) => ({
            label: `decay ${ROOMS[index].decay} s`,
            points: Array.from({ length: Math.floor(curve.length / 480) }, (_, step) => [
              step / 100,
              curve[480 * step],
            ]),
          })),
        },
      ],
    },
  ];
}
