// What a command takes on top of Node's own start.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder, makeMusic, writeSession } from '../inputs.ts';
import { race, wavedeskCommand } from '../processes.ts';

export default function () {
  const file = makeMusic('short.wav', 0.1);
  writeFileSync(join(folder, 'empty.cjs'), '');
  const command = (name, args) => ({
    name: `\`${name}\``,
    command: wavedeskCommand(`${name} ${args}`),
    output: 'out.wav',
  });
  const results = race(
    [
      { name: 'An empty Node script', command: [process.execPath, 'empty.cjs'] },
      command('info', `${file} --json`),
      command('analyze', `${file} --json`),
      command('convert', `${file} out.wav`),
      command('render', `${writeSession('short.json', [{ clips: [{ file }] }])} -o out.wav`),
    ],
    { runs: 15 },
  );
  return [
    [
      ['Command, on 0.1 s of audio', 'Time (ms)', 'More than Node (ms)'],
      ...results.map(({ name, seconds }) => [
        name,
        ...[seconds, seconds - results[0].seconds].map((time) => (1000 * time).toFixed(0)),
      ]),
    ],
  ];
}
