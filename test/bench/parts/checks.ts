// What judging a mix costs, at first and after an edit.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLE_RATE, folder, makeTracks } from '../inputs.ts';
import { run, wavedeskCommand } from '../processes.ts';
import { HEAVY } from './exports.ts';

// They pass, since a failure would end the command with an error.
const CHECKS = [
  { type: 'loudness', withinLu: 70 },
  { type: 'true-peak', maxDb: 12 },
  { type: 'clicks', aboveDb: 0 },
  { type: 'silence', maxSeconds: 60 },
  { type: 'mono', maxLossLu: 30 },
  { type: 'speech', tracks: ['0'], minLu: 0 },
];

export default function () {
  const files = makeTracks(16, 60);
  const secondsOf = (gainDb, cache?) => {
    const tracks = files.map((file, index) => ({
      name: String(index),
      gainDb: index === 0 ? -6 : -60,
      effects: HEAVY,
      clips: [{ file, length: 59 * SAMPLE_RATE, gainDb: index === 7 ? gainDb : 0 }],
    }));
    writeFileSync(join(folder, 'checked.json'), JSON.stringify({ version: 1, tracks, checks: CHECKS }));
    return run({ name: 'check', command: wavedeskCommand('check checked.json'), cache }).seconds;
  };
  const first = secondsOf(0, 'cache');
  const again = Math.min(...[-1, -2, -3].map((gainDb) => secondsOf(gainDb)));
  return [
    [
      ['Check', 'Time (s)'],
      ['16 tracks, 1 min', first.toFixed(2)],
      ['Again, after a change to one', again.toFixed(2)],
    ],
  ];
}
