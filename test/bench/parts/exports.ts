// What a second core, a level and the cache do for an export with heavy effects.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLE_RATE, folder, makeMusic, makeTracks, writeSession } from '../inputs.ts';
import { race, run, wavedeskCommand } from '../processes.ts';
import { verdictOf } from '../verdict.ts';

export const HEAVY = [
  { type: 'reverb' },
  { type: 'distortion', params: { oversampling: 8, mix: 0.2 } },
  { type: 'ladder', params: { frequency: 15_000 } },
  { type: 'compressor' },
];

const render = (session, flags, output = 'out.wav') => ({
  name: flags,
  command: wavedeskCommand(`render ${session} -o ${output}${flags}`),
  output,
});

function checkSame(first, second) {
  if (!readFileSync(join(folder, first)).equals(readFileSync(join(folder, second))))
    throw new Error(`${first} and ${second} differ.`);
}

const faster = (name, { seconds }, against, goal) => [
  ...[name, seconds.toFixed(2), `${(against.seconds / seconds).toFixed(2)}x the speed`],
  ...verdictOf(against.seconds / seconds, goal),
];

function buses() {
  const file = makeMusic('minute.wav', 60);
  const buses = ['A', 'B', 'C', 'D'].map((name) => ({ name, effects: HEAVY }));
  const clips = [0, 60 * SAMPLE_RATE].map((start) => ({ file, start }));
  const tracks = buses.map(({ name }) => ({ name: `To ${name}`, output: name, gainDb: -12, clips }));
  writeFileSync(join(folder, 'buses.json'), JSON.stringify({ version: 1, tracks, buses }));
  // A target 3 dB above what gain alone can reach.
  const [{ integratedLufs, truePeakDb }] = JSON.parse(
    run(render('buses.json', ' --report --json')).stdout,
  ).reports;
  const limited = ` --true-peak -1 --limit --loudness ${(integratedLufs - truePeakDb + 2).toFixed(1)}`;
  const [one, two, levelled, limiting, stems] = race(
    [' --threads 1', '', ' --loudness -30', limited, `${limited} --stems stems --force`].map(
      (flags, index) => ({
        ...render('buses.json', flags, `${index}.wav`),
        cache: 'cache',
      }),
    ),
    { runs: 3, secondsEach: 8 },
  );
  checkSame(one.output, two.output);
  const longer = (name, { seconds }, goal?) => {
    const share = seconds / two.seconds;
    const verdict = share <= goal?.aim ? 'aim met' : share <= goal?.most ? 'met' : '**missed**';
    return [
      name,
      seconds.toFixed(2),
      `${share.toFixed(2)}x the time`,
      ...(goal ? [`${goal.most}x, aim ${goal.aim}x`, verdict] : ['', '']),
    ];
  };
  return [
    ['Four buses, 2 min, on one core', one.seconds.toFixed(2), '', '', ''],
    faster('On two', two, one, { least: 1.6, aim: 1.9 }),
    longer('On two, with a loudness target', levelled),
    longer('With 3 dB of limiting too', limiting, { most: 1.25, aim: 1.1 }),
    longer('With four stems too', stems),
  ];
}

function again() {
  const tracks = makeTracks(32, 60).map((file) => ({ clips: [{ file }], effects: HEAVY, gainDb: -12 }));
  const first = run({ ...render(writeSession('heavy.json', tracks), ''), cache: 'cache' });
  const changed = (gainDb) =>
    writeSession('heavy.json', tracks.with(7, { ...tracks[7], clips: [{ ...tracks[7].clips[0], gainDb }] }));
  const seconds = Math.min(...[-1, -2, -3].map((gainDb) => run(render(changed(gainDb), '')).seconds));
  run(render('heavy.json', ' --no-cache', 'anew.wav'));
  checkSame('out.wav', 'anew.wav');
  return [
    ['32 tracks, 1 min', first.seconds.toFixed(2), '', '', ''],
    faster('Again, after a change to one', { seconds }, first, { least: 4, aim: 10 }),
  ];
}

export default () => [
  [['Export with heavy effects', 'Time (s)', 'Ratio', 'Target', 'Result'], ...buses(), ...again()],
];
