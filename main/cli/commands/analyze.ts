import { analyzeFile } from '../../../engine/offline/analyze.ts';
import type { DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { formatLevel, levelRows } from '../levels.ts';
import { addRawFlags, rawOptionsOf, type RawFlags } from '../options/raw.ts';
import { print, printJson, table, warn } from '../terminal.ts';

async function analyze(path: string, flags: RawFlags & { readonly json?: boolean }): Promise<void> {
  const analysis = await withProgress('Measuring', (control) =>
    analyzeFile(path, { raw: rawOptionsOf(flags) }, control),
  );
  analysis.warnings.forEach(warn);
  if (flags.json) return printJson(analysis);
  const overall = [
    ...levelRows(analysis),
    ['highest momentary', formatLevel(analysis.maxMomentaryLufs, 'LUFS')],
    ['highest short-term', formatLevel(analysis.maxShortTermLufs, 'LUFS')],
    ['tempo', analysis.tempoBpm === null ? 'no pulse' : `${analysis.tempoBpm.toFixed(1)} bpm`],
  ];
  const channels = analysis.perChannel.map(({ truePeakDb, samplePeakDb, rmsDb, dcOffset }, index) => [
    `${index + 1}`,
    formatLevel(truePeakDb, 'dBTP', 2),
    formatLevel(samplePeakDb, 'dBFS', 2),
    formatLevel(rmsDb, 'dBFS', 2),
    formatLevel(100 * dcOffset, '%', 3),
  ]);
  print(
    `${table(overall)}\n\n${table([['channel', 'true peak', 'sample peak', 'RMS', 'DC offset'], ...channels])}`,
  );
}

export const define: DefineCommand = (command) => {
  command.argument('<file>', 'an audio file, or - for standard input').option('--json', 'print JSON');
  addRawFlags(command).action(analyze);
};
