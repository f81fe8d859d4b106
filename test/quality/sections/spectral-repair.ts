import { basename, delimiter } from 'node:path';
import { readVoice, syntheticVoice } from '../repair.ts';
import type { Section } from '../report.ts';
import { INTRUDERS, judgePatch } from '../spectral-repair.ts';

const PLACES = 7;
const median = (values) => values.sort((first, second) => first - second)[values.length >> 1];

export default function spectralRepair(): Section[] {
  const paths = process.env.PATCH_RECORDINGS?.split(delimiter) ?? [];
  const recordings = [
    ['synthetic', syntheticVoice(5)],
    ...paths.map((path) => [basename(path), readVoice(path)]),
  ];
  const rows = INTRUDERS.flatMap((intruder) =>
    recordings.map(([name, sound]) => {
      const starts = Array.from({ length: PLACES }, (_, place) =>
        Math.round(48_000 + ((sound.length - 96_000) * (place + 0.5)) / PLACES),
      );
      const trials = starts
        .map((start) => judgePatch(sound, start, intruder))
        .filter(({ damagedDb }) => damagedDb > 0);
      const figures = ['attenuatedDb', 'healedDb', 'harmDb'].map((figure) =>
        median(trials.map((trial) => trial[figure])),
      );
      const worst = Math.max(...trials.map(({ healedDb }) => healedDb));
      return [
        intruder.name,
        name,
        ...figures.toSpliced(2, 0, worst).map((db) => (db < -99 ? 'none' : db.toFixed(1))),
      ];
    }),
  );
  const method = [
    `An intruder is added at ${PLACES} places of a recording in turn, 6 dB above the two seconds around it, and a patch is drawn over it. ` +
      'Each figure is the RMS difference from the clean recording within the patch, in dB relative to those two seconds, so the ' +
      'damage is +6 and lower is better. They are medians, but for the worst. Attenuated is the best of 6, 12, 24 and 60 dB at each ' +
      'place. Harm is what healing does to the same patch when it is clean.',
    '- **Beep:** 1 kHz for 0.4 s, in a patch from 850 to 1,150 Hz.\n' +
      '- **Cough:** synthetic, of noise through three resonances for 0.3 s, in a patch from 60 Hz to 16 kHz.',
    'Recordings are measured in mono, for their first 15 s, when `PATCH_RECORDINGS` lists their paths; they are not part of the ' +
      'project. The constants were tuned on the mix, the vocals, the tabla and the speech. ' +
      'The mix is the sum of five stems of one song. No real cough has been measured, and no listening test made.',
  ].join('\n\n');
  const headings = ['Intruder', 'Recording', 'Attenuated', 'Healed', 'Healed, worst', 'Harm'];
  return [{ title: 'Spectral repair', method, table: [headings, ...rows], plots: [] }];
}
