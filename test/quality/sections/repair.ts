import { basename, delimiter } from 'node:path';
import { DAMAGES, judgeRepair, readVoice, syntheticVoice } from '../repair.ts';
import type { Section } from '../report.ts';

export default function repair(): Section[] {
  const paths = process.env.REPAIR_VOICES?.split(delimiter) ?? [];
  const voices = [
    ['synthetic', syntheticVoice(5)],
    ...paths.map((path) => [basename(path), readVoice(path)]),
  ];
  const rows = DAMAGES.flatMap((damage) =>
    voices.map(([name, voice]) => {
      const { damagedDb, repairedDb, peerDb, harmDb } = judgeRepair(voice, damage);
      const figures = [damagedDb, repairedDb, peerDb].map((db) => db.toFixed(1));
      return [
        damage.name,
        `\`${damage.type}\``,
        name,
        ...figures,
        harmDb === -Infinity ? 'none' : harmDb.toFixed(0),
      ];
    }),
  );
  const method = [
    'A voice at -24 dBFS RMS and 48 kHz is damaged, and then repaired by an effect at its defaults. Each ' +
      'figure is the RMS difference from the clean voice, in dB relative to that voice, with the time spent learning ' +
      'included. Lower is better. FFmpeg gets the best of several settings for each row. Harm is what the effect does to the clean voice.',
    '- **Hiss:** white noise 15 dB below the voice, against six settings of `afftdn`, with its delay taken out.\n' +
      '- **Gusts and clatter:** 5 dB below the voice, against the same. One is a rumble that swings by 24 dB every 1.7 s, and the other about four bursts of noise a second, of 20 ms.\n' +
      '- **Hum:** eight harmonics of 50 Hz, 10 dB below the voice, against eight notches of 0.5, 1, 2 or 4 Hz. ' +
      'The drift is 0.05 Hz each way, over 20 s.\n' +
      '- **Clicks:** about eight a second, of 1 to 24 samples and 0.1 to 0.5 of full scale, against `adeclick` at thresholds of 2, 4 and 8.',
    'The synthetic voice has digital silence for pauses, which leaves nothing to learn from when it is clean. Recordings are ' +
      'measured, for their first 15 s, when `REPAIR_VOICES` lists their paths; they are not part of the project. The ' +
      "effects' constants were tuned on the voices in this table. Noise, hum and clicks from real equipment have not been measured.",
  ].join('\n\n');
  const headings = ['Damage', 'Effect', 'Voice', 'Damaged', 'Wavedesk', 'FFmpeg', 'Harm'];
  return [{ title: 'Repair', method, table: [headings, ...rows], plots: [] }];
}
