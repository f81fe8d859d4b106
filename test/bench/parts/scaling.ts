// How an export's time and memory grow with the session.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLE_RATE, STRIP, folder, makeMusic, writeSession } from '../inputs.ts';
import { race, wavedeskCommand } from '../processes.ts';

const MINUTE = 60 * SAMPLE_RATE;
const REPORTER = `if (require('node:worker_threads').isMainThread)
  process.on('exit', () => console.log(process.resourceUsage().maxRSS));`;

/** Tracks with the strip, each cut into clips that lie end to end. */
function tracksOf(file, { count = 8, minutes = 1, clipsPerMinute = 20 }) {
  const length = MINUTE / clipsPerMinute;
  const clips = Array.from({ length: minutes * clipsPerMinute }, (_, index) => ({
    file,
    start: index * length,
    offset: (index * length) % MINUTE,
    length,
    fadeIn: 96,
    fadeOut: 96,
  }));
  return Array(count).fill({ clips, effects: STRIP, gainDb: -30 });
}

export default function () {
  const file = makeMusic('minute.wav', 60);
  const base = tracksOf(file, {});
  const sessions = {
    '8 tracks with the strip, 1 min, 160 clips': base,
    'Ten times as long': tracksOf(file, { minutes: 10 }),
    'Ten times the tracks': tracksOf(file, { count: 80 }),
    'Ten times the clips': tracksOf(file, { clipsPerMinute: 200 }),
    'Ten times the tracks, the new ones empty': [...base, ...tracksOf(file, { count: 72, minutes: 0 })],
  };
  writeFileSync(join(folder, 'reporter.cjs'), REPORTER);
  const results = race(
    Object.entries(sessions).map(([name, tracks], index) => {
      const [node, ...args] = wavedeskCommand(`render ${writeSession(`${index}.json`, tracks)} -o out.wav`);
      return { name, command: [node, '--require', './reporter.cjs', ...args], output: 'out.wav' };
    }),
    { runs: 5, secondsEach: 3 },
  );
  return [
    [
      ['Session', 'Time (s)', 'Against the first', 'Peak memory (MB)'],
      ...results.map(({ name, seconds, stdout }) => [
        name,
        seconds.toFixed(2),
        `${(seconds / results[0].seconds).toFixed(1)}x`,
        ((Number(stdout) * 1024) / 1e6).toFixed(0),
      ]),
    ],
  ];
}
