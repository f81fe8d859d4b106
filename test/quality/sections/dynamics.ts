import { applyEffect } from '../../../engine/effects/standalone.ts';
import { fromDb, peak, sine, toDb } from '../../rig/signals.ts';

const sampleRate = 48000;
const LEVELS_DB = Array.from({ length: 21 }, (_, step) => -60 + 3 * step);

export const CURVES = [
  { thresholdDb: -20, ratio: 4, kneeDb: 0 },
  { thresholdDb: -30, ratio: 2, kneeDb: 12 },
  { thresholdDb: -40, ratio: 20, kneeDb: 24 },
];

/** The usual soft-knee curve, in its three pieces. */
function expectedDb(levelDb, { thresholdDb, ratio, kneeDb }) {
  const over = levelDb - thresholdDb;
  if (2 * over <= -kneeDb) return levelDb;
  if (2 * over >= kneeDb) return thresholdDb + over / ratio;
  return levelDb + ((1 / ratio - 1) * (over + kneeDb / 2) ** 2) / (2 * kneeDb);
}

/** Input and settled output peak levels, as a tone climbs in steps. A tone of 0 Hz is a constant. */
function staticCurve(params, toneHz) {
  const stepFrames = 7200;
  const tone = sine(toneHz, stepFrames * LEVELS_DB.length, { amplitude: 1, phase: Math.PI / 2 });
  const gains = LEVELS_DB.map(fromDb);
  const input = tone.map((sample, frame) => sample * gains[Math.floor(frame / stepFrames)]);
  const [output] = applyEffect('compressor', [input], { sampleRate, params });
  return LEVELS_DB.map((levelDb, step) => {
    const end = (step + 1) * stepFrames;
    return [levelDb, toDb(peak(output.subarray(end - 960, end)))];
  });
}

export function curveErrorDb(curve, toneHz) {
  const errors = staticCurve(curve, toneHz).map(([input, output]) =>
    Math.abs(output - expectedDb(input, curve)),
  );
  return Math.max(...errors);
}

export const TONES_HZ = [0, 100, 1000];

export default function dynamicsSections() {
  const labelOf = ({ thresholdDb, ratio, kneeDb }) => `${thresholdDb} dB, ${ratio}:1, knee ${kneeDb} dB`;
  return [
    {
      title: "The compressor's static curve",
      method:
        'A signal climbs from -60 to 0 dBFS in steps of 3 dB and 150 ms, at the default attack and release. The ' +
        'figure is the largest difference in dB between its settled peak level and the soft-knee formula. ' +
        'The limit is 0.2 dB at 1 kHz. A low tone comes out a little high, because the release acts between its peaks.',
      table: [
        ['Curve', 'Constant', '100 Hz', '1 kHz'],
        ...CURVES.map((curve) => [
          labelOf(curve),
          ...TONES_HZ.map((hz) => curveErrorDb(curve, hz).toFixed(3)),
        ]),
      ],
      plots: [
        {
          name: 'compressor-curve',
          title: 'Measured with a 1 kHz sine',
          x: { label: 'Input (dBFS)', min: -60, max: 0 },
          y: { label: 'Output (dBFS)', min: -60, max: 0 },
          series: CURVES.map((curve) => ({ label: labelOf(curve), points: staticCurve(curve, 1000) })),
        },
      ],
    },
  ];
}
