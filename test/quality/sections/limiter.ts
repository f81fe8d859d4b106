import { execFileSync } from 'node:child_process';
import { applyEffect } from '../../../engine/effects/standalone.ts';
import { noise, peak, sine, toDb } from '../../rig/signals.ts';
import { deinterleave } from '../../rig/tools.ts';
import { ffmpegLoudness, programme } from './loudness.ts';

const sampleRate = 48000;
export const CEILING_DB = -1;

export const SIGNALS = {
  'Noise bursts over a bass note': () => programme(sampleRate, 3, 1)[0],
  'White noise': () => noise(sampleRate),
  '12 kHz sine whose samples miss its peaks': () => sine(12_000, sampleRate / 2, { phase: Math.PI / 4 }),
  '19.2 kHz sine': () => sine(19_200, sampleRate / 2, { phase: 0.3 }),
  '40 Hz square': () => sine(40, sampleRate / 2, { phase: 0.1 }).map((sample) => Math.sign(sample) / 2),
  Clicks: () => noise(sampleRate / 2).map((sample, frame) => (frame % 997 < 3 ? sample : 0)),
};

export const SETTINGS = {
  usual: { gainDb: 12 },
  harshest: { gainDb: 36, release: 0.001, lookahead: 0.001 },
};

/** The peak after SoX raises the rate 16 times. It goes in 12 dB down, because SoX clips. */
function soxTruePeakDb(samples, bandPercent) {
  const bytes = execFileSync(
    'sox',
    [
      '-V1',
      '-t',
      'f32',
      '-r',
      '48000',
      '-c',
      '1',
      '-',
      '-t',
      'f32',
      '-',
      'rate',
      '-v',
      '-b',
      String(bandPercent),
      '768000',
    ],
    { input: Buffer.from(samples.map((sample) => sample / 4).buffer), maxBuffer: 2 ** 28 },
  );
  return toDb(4 * peak(deinterleave(bytes, 1)[0]));
}

/** How far the output's true peak lies above the ceiling, by FFmpeg and then by SoX at each bandwidth. */
export function overshootsDb(signal, settings, bandPercents = [95]) {
  const input = new Float32Array(signal.length + 9600);
  input.set(signal, 2400);
  const [output] = applyEffect('limiter', [input], {
    sampleRate,
    params: { ceilingDb: CEILING_DB, ...settings },
  });
  return [
    ffmpegLoudness([output], sampleRate).truePeakDb - CEILING_DB,
    ...bandPercents.map((band) => soxTruePeakDb(output, band) - CEILING_DB),
  ];
}

export default function limiterSections() {
  const burst = new Float32Array(19_200).map((_, frame) => (frame >= 2400 && frame < 4800 ? 2 : 0.25));
  const gainOver = (release) => {
    const [output] = applyEffect('limiter', [burst], { sampleRate, params: { release } });
    const points = Array.from({ length: 800 }, (_, step) => [
      step / 2,
      toDb(output[24 * step] / burst[24 * step]),
    ]);
    return { label: `release ${release} s`, points };
  };
  return [
    {
      title: 'Limiter',
      method:
        'Each signal is driven into a ceiling of -1 dBTP at 48 kHz: by 12 dB at the default times, and by 36 dB with look-ahead and release at their shortest. ' +
        'The figures are the output’s true peak in dB above the ceiling: by FFmpeg’s BS.1770 meter (4x), which must read at most 0.2, and after `sox rate -v` to 16x at two bandwidths. ' +
        'Noise that is strong right up to 24 kHz has peaks that depend on the reconstruction filter, and SoX’s very steep ones find more than 0.2 dB in it.',
      table: [
        ['Signal', ...[12, 36].flatMap((db) => [`${db} dB: FFmpeg`, 'SoX 95%', 'SoX 99.7%'])],
        ...Object.entries(SIGNALS).map(([name, make]) => [
          name,
          ...Object.values(SETTINGS).flatMap((settings) =>
            overshootsDb(make(), settings, [95, 99.7]).map((db) => db.toFixed(2)),
          ),
        ]),
      ],
      plots: [
        {
          name: 'limiter-gain',
          title: 'Gain around a step to +6 dBFS from 50 to 100 ms',
          x: { label: 'Time (ms)', min: 0, max: 400 },
          y: { label: 'Gain (dB)', min: -10, max: 2 },
          series: [0.02, 0.1, 0.3].map(gainOver),
        },
      ],
    },
  ];
}
