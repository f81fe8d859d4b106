import { Option } from 'commander';
import { compare } from '../../../engine/offline/compare/compare.ts';
import { rangeText } from '../../../engine/session/changes/words.ts';
import type { DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { valueOf } from '../options/values.ts';
import { print, printJson, table, warn } from '../terminal.ts';

const SHOWN_RANGES = 20;

interface DiffFlags {
  readonly words?: boolean;
  readonly threshold?: number;
  readonly output?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

async function diff(first: string, second: string, flags: DiffFlags): Promise<void> {
  const options = {
    wordsOnly: flags.words,
    thresholdDb: flags.threshold,
    path: flags.output,
    overwrite: flags.force,
  };
  const result = await withProgress('Comparing', (control) => compare(first, second, options, control));
  const { changes, ranges, sampleRate, warnings } = result;
  warnings.forEach(warn);
  process.exitCode = changes.length > 0 || ranges?.length ? 1 : 0;
  if (flags.json) return printJson(result);
  const places = (ranges ?? [])
    .slice(0, SHOWN_RANGES)
    .map((range) => `The sound differs${rangeText(range, sampleRate)}.`);
  if (ranges && ranges.length > SHOWN_RANGES)
    places.push(`It differs in ${ranges.length - SHOWN_RANGES} more places.`);
  if (ranges?.length === 0) places.push('They sound the same.');
  const lines = [...changes, ...places];
  if (lines.length > 0) print(table(lines.map((line) => [line])));
}

export const define: DefineCommand = (command) => {
  command
    .argument('<first>', 'a session, SESSION@SNAPSHOT, or an audio file')
    .argument('<second>', 'another')
    .addOption(
      new Option('--words', 'compare two sessions in words alone, and read no audio').conflicts('output'),
    )
    .option(
      '--threshold <dB>',
      'the largest difference of a sample that does not count',
      valueOf({ unit: 'dB', min: -300, max: 0 }),
    )
    .option('-o, --output <file>', 'write the second less the first as audio')
    .option('--force', 'replace that file')
    .option('--json', 'print JSON')
    .action(diff);
};
