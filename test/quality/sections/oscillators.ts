import type { Section } from '../report.ts';
import { OSCILLATORS, OSCILLATOR_FREQUENCIES, aliasingDb } from '../synthesis.ts';

const plainSaw = ({ sampleRate, frequencyHz }) => ({
  fill: (target) => target.map((_, frame) => 2 * (((frame * frequencyHz) / sampleRate) % 1) - 1),
});

export default function oscillators(): Section[] {
  const series = Object.entries({ ...OSCILLATORS, 'plain saw, for comparison': plainSaw }).map(
    ([label, make]) => ({
      label,
      points: OSCILLATOR_FREQUENCIES.map((frequencyHz): [number, number] => [
        frequencyHz,
        aliasingDb(make, frequencyHz),
      ]),
    }),
  );
  return [
    {
      title: 'Oscillator aliasing',
      method:
        'A whole number of cycles at 48 kHz, in 32-bit float. Each harmonic is fitted and taken out, and the ' +
        'figure is the power left, from 0 Hz to Nyquist, against the whole signal, in dB.',
      table: [
        ['Oscillator', ...OSCILLATOR_FREQUENCIES.map((frequencyHz) => `${frequencyHz} Hz`)],
        ...series.map(({ label, points }) => [label, ...points.map(([, db]) => db.toFixed(0))]),
      ],
      plots: [
        {
          name: 'oscillator-aliasing',
          title: 'Oscillator aliasing',
          x: { label: 'Fundamental (Hz)', min: 400, max: 10_000, scale: 'log' },
          y: { label: 'Aliases (dB)', min: -170, max: 0 },
          series: series.filter(({ label }) => !label.startsWith('square')),
        },
      ],
    },
  ];
}
