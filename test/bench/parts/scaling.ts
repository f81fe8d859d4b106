// How an export's time and memory grow with the session.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLE_RATE, STRIP, folder, makeMusic, writeSession } from '../inputs.ts';
import { race, run, wavedeskCommand } from '../processes.ts';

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

const HEAVY = [
  { type: 'reverb' },
  { type: 'distortion', params: { oversampling: 8, mix: 0.2 } },
  { type: 'ladder', params: { frequency: 15_000 } },
  { type: 'compressor' },
];

/** What a level, and more files, add to an export of four buses with heavy effects. */
function deliveries(file) {
  const buses = ['A', 'B', 'C', 'D'].map((name) => ({ name, effects: HEAVY }));
  const clips = [0, MINUTE].map((start) => ({ file, start }));
  const tracks = buses.map(({ name }) => ({ name: `To ${name}`, output: name, gainDb: -12, clips }));
  writeFileSync(join(folder, 'buses.json'), JSON.stringify({ version: 1, tracks, buses }));
  const render = (flags) => wavedeskCommand(`render buses.json -o out.wav --force${flags}`);
  // A target 3 dB above what gain alone can reach.
  const [{ integratedLufs, truePeakDb }] = JSON.parse(
    run({ name: '', command: render(' --report --json') }).stdout,
  ).reports;
  const limited = ` --true-peak -1 --limit --loudness ${(integratedLufs - truePeakDb + 2).toFixed(1)}`;
  const flags = {
    'Heavy effects on four buses, 2 min': '',
    'With a loudness target': ' --loudness -30',
    'With 3 dB of limiting': limited,
    'With that, and four stems': `${limited} --stems stems`,
  };
  const results = race(
    Object.entries(flags).map(([name, text]) => ({ name, command: render(text), output: 'out.wav' })),
  );
  return [
    ['Export', 'Time (s)', 'Against the first'],
    ...results.map(({ name, seconds }) => [
      name,
      seconds.toFixed(2),
      `${(seconds / results[0].seconds).toFixed(2)}x`,
    ]),
  ];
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
    deliveries(file),
  ];
}
