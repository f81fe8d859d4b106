import { InvalidArgumentError, Option } from 'commander';
import { startSpareThread } from '../../../engine/offline/parallel/thread-pool.ts';
import type { ExportOptions, ExportReport } from '../../../engine/offline/types.ts';
import { UsageError, numberIn, type DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { levelRows } from '../levels.ts';
import { addDeliveryFlags, deliveryOptionsOf, type DeliveryFlags } from '../options/delivery.ts';
import { note, print, printJson, table, warn } from '../terminal.ts';

const SHOWN_OVERS = 8;

/** Gives a frame, once the session's rate is known. */
type Position = (sampleRate: number) => number;

interface RenderFlags extends DeliveryFlags {
  readonly output?: string;
  readonly stems?: string;
  readonly start?: Position;
  readonly end?: Position;
  readonly regions?: boolean;
  readonly tails: boolean;
  readonly report?: boolean;
  readonly json?: boolean;
  readonly threads?: number;
  readonly block?: number;
}

function parsePosition(text: string): Position {
  if (/^\d{1,15}$/.test(text)) return () => Number(text);
  if (!/^(\d+(\.\d+)?s|(\d+:){1,2}\d+(\.\d+)?)$/.test(text))
    throw new InvalidArgumentError('It must be frames (96000), seconds (2.5s) or a time (1:30.5).');
  const seconds = text.split(':').reduce((sum, part) => 60 * sum + parseFloat(part), 0);
  return (sampleRate) => Math.round(seconds * sampleRate);
}

function spanOf({ start, end, regions }: RenderFlags, sampleRate: number): ExportOptions['span'] {
  if (regions) return 'regions';
  if (!start && !end) return undefined;
  const range = { start: start?.(sampleRate) ?? 0, end: end?.(sampleRate) ?? Infinity };
  if (range.end <= range.start) throw new UsageError('--end must come after --start.');
  return range;
}

function describeReport(report: ExportReport): string {
  const { name, frames, sampleRate, clipped } = report;
  const seconds = (frame: number): string => `${(frame / sampleRate).toFixed(3)} s`;
  const places = clipped.slice(0, SHOWN_OVERS).map(({ start }) => seconds(start));
  if (clipped.length > SHOWN_OVERS) places.push(`and ${clipped.length - SHOWN_OVERS} more`);
  return table([
    ...(name === '' ? [] : [['region', name]]),
    ['length', seconds(frames)],
    ...levelRows(report),
    ['over full scale', places.length === 0 ? 'nowhere' : `at ${places.join(', ')}`],
  ]);
}

async function render(sessionPath: string, flags: RenderFlags): Promise<void> {
  const { output: path, stems: stemsFolder, report, threads, block: blockFrames } = flags;
  if ((path ?? stemsFolder) === undefined) throw new UsageError('render needs -o OUT, --stems DIR or both.');
  if (path === '-' && flags.json) throw new UsageError('--json and -o - cannot share standard output.');
  // The engine is loaded only now, so that the two threads load it side by side.
  if (threads !== 1) startSpareThread();
  const { exportSession } = await import('../../../engine/offline/export/export-session.ts');
  const { resolveTarget } = await import('../../../engine/store/load.ts');
  const delivery = await deliveryOptionsOf(flags, path);
  const loaded = resolveTarget(sessionPath);
  loaded.warnings.forEach(warn);
  const span = spanOf(flags, loaded.session.sampleRate);
  const options = {
    ...delivery,
    path,
    stemsFolder,
    span,
    tails: flags.tails && delivery.tails,
    report,
    threads,
    blockFrames,
  };
  const { files, warnings, reports } = await withProgress('Rendering', (control) =>
    exportSession(loaded, options, control),
  );
  warnings.forEach(warn);
  if (flags.json) {
    const figures = reports.map(({ columns, waveform, spectrogram, ...rest }) => rest);
    printJson({ files, warnings: [...loaded.warnings, ...warnings], reports: figures });
  } else if (report) (path === '-' ? note : print)(reports.map(describeReport).join('\n\n'));
}

export const define: DefineCommand = (command) => {
  command
    .argument('<session>', "a session's folder or its JSON file")
    .option('-o, --output <file>', 'the mix, whose extension picks the container, or - for standard output')
    .option('--stems <folder>', 'write a file for each track or bus that feeds the master')
    .option('--start <position>', 'start here: frames, seconds (2.5s) or a time (1:30.5)', parsePosition)
    .option('--end <position>', 'stop the clips here', parsePosition)
    .addOption(new Option('--regions', 'write a file for each region').conflicts(['start', 'end']))
    .option('--no-tails', 'do not let effects ring out after the end');
  addDeliveryFlags(command, 's24')
    .option('--report', 'measure the mix, and print its loudness, peaks and overs')
    .option('--json', 'print the files, warnings and any report as JSON')
    .option(
      '--threads <count>',
      'by default every core; the samples do not change',
      numberIn(1, 256, 'whole'),
    )
    .option(
      '--block <frames>',
      'the frames rendered at a time; the samples do not change',
      numberIn(1, 1_048_576, 'whole'),
    )
    .addHelpText('after', '\nRepeat --format to write several formats in one pass.')
    .action(render);
};
