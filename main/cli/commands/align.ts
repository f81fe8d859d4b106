import { alignFiles } from '../../../engine/offline/align.ts';
import type { DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { print, printJson, table, warn } from '../terminal.ts';

async function align(reference: string, other: string, flags: { readonly json?: boolean }): Promise<void> {
  const alignment = await withProgress('Aligning', (control) => alignFiles(reference, other, control));
  const { offsetFrames, sampleRate, speed, warnings } = alignment;
  warnings.forEach(warn);
  if (flags.json) return printJson(alignment);
  print(
    table([
      ['starts at', `frame ${offsetFrames} of the reference (${(offsetFrames / sampleRate).toFixed(4)} s)`],
      ['speed', `${speed} (${((speed - 1) * 1e6).toFixed(1)} parts in a million)`],
    ]),
  );
}

export const define: DefineCommand = (command) => {
  command
    .argument('<reference>', 'the recording that stays where it is')
    .argument('<other>', 'another recording of the same sound')
    .option('--json', 'print JSON')
    .action(align);
};
