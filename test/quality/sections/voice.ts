import { TRACT_LENGTHS_CM, VOWELS, vowelRadii } from '../../../engine/dsp/voice/index.ts';
import type { Section } from '../report.ts';
import { UNIFORM_TUBE, peaksOf, quarterWaveHz, tractResponse } from '../synthesis.ts';

const firstThree = (points) => peaksOf(points).slice(0, 3);

export default function voice(): Section[] {
  const vowels = VOWELS.map((label) => ({
    label,
    points: tractResponse({ radii: vowelRadii(label), velumCm: 0 }),
  }));
  const tubeRows = Object.values(TRACT_LENGTHS_CM).map((lengthCm) => [
    `uniform, ${lengthCm} cm`,
    ...firstThree(tractResponse({ ...UNIFORM_TUBE, lengthCm })).map(
      (frequencyHz, index) => `${frequencyHz} (${quarterWaveHz(lengthCm)[index].toFixed(0)})`,
    ),
  ]);
  return [
    {
      title: 'Vocal tract',
      method:
        "The first three peaks of the tube's impulse response, to the nearest 10 Hz, with the nose shut. The " +
        'vowels are at 17.5 cm. In brackets are the resonances of an ideal pipe closed at one end; the model lies ' +
        'a little lower because, as in a real pipe, the opening adds to its length.',
      table: [
        ['Shape', 'F1 (Hz)', 'F2 (Hz)', 'F3 (Hz)'],
        ...tubeRows,
        ...vowels.map(({ label, points }) => [label, ...firstThree(points).map(String)]),
      ],
      plots: [
        {
          name: 'vowel-formants',
          title: 'The five vowels',
          x: { label: 'Frequency (Hz)', min: 100, max: 4000 },
          y: { label: 'Gain (dB)', min: -60, max: 0 },
          series: vowels,
        },
      ],
    },
  ];
}
