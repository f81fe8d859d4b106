import type { Section } from '../report.ts';
import { TONE_FREQUENCIES, measurePitchShift, measureStretch } from '../synthesis.ts';

const HEADINGS = ['Frequency error (%)', 'Level error (dB)', 'Ripple (dB)'];

function worstOf(measure, amount) {
  const results = TONE_FREQUENCIES.map((frequencyHz) => measure(frequencyHz, amount));
  const worst = (name) => Math.max(...results.map((result) => Math.abs(result[name])));
  return [
    String(amount),
    worst('errorPercent').toFixed(3),
    worst('levelDb').toFixed(2),
    worst('rippleDb').toFixed(2),
  ];
}

export default function granular(): Section[] {
  return [
    {
      title: 'Pitch shift',
      method:
        `Sines of ${TONE_FREQUENCIES.join(', ')} Hz at 48 kHz go through \`pitch-shift\` at its default grain size. ` +
        'The frequency comes from zero crossings, and the ripple is the range of the level over windows of about ' +
        '20 ms. Each figure is the worst of the three tones. Chords are not this steady, since no one grain ' +
        'position is in phase for every note.',
      table: [
        ['Semitones', ...HEADINGS],
        ...[-24, -12, -5, -1, 0, 1, 7, 12, 24].map((amount) => worstOf(measurePitchShift, amount)),
      ],
      plots: [],
    },
    {
      title: 'Time stretch',
      method:
        'The same tones and figures, for `stretchTime` with its defaults, from the first frame to the last.',
      table: [
        ['Length', ...HEADINGS],
        ...[0.25, 0.5, 0.9, 1.1, 2, 4].map((factor) => worstOf(measureStretch, factor)),
      ],
      plots: [],
    },
  ];
}
