import { Option, type Command } from 'commander';
import { isMidiName } from '../../../engine/exchange/kind.ts';
import { startSpareThread } from '../../../engine/offline/parallel/thread-pool.ts';
import type {
  ExportOptions,
  ExportReport,
  ExportResult,
  SessionInFolder,
} from '../../../engine/offline/types.ts';
import { UsageError, type DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { levelRows } from '../levels.ts';
import { addDeliveryFlags, deliveryOptionsOf, type DeliveryFlags } from '../options/delivery.ts';
import {
  addChoiceFlags,
  checkChoices,
  choicesOf,
  repeated,
  type ChoiceFlags,
} from '../options/export-choices.ts';
import { numberIn } from '../options/values.ts';
import { note, print, printJson, table, warn } from '../terminal.ts';

const SHOWN_OVERS = 8;
/** A job says all the rest itself. */
const FLAGS_OF_JOBS = [
  'job',
  'allJobs',
  'into',
  'limit',
  'force',
  'report',
  'json',
  'threads',
  'block',
  'cache',
];
const FLAGS_OF_MIDI = ['output', 'midiType', 'force', 'json'];

interface RenderFlags extends DeliveryFlags, ChoiceFlags {
  readonly job?: readonly string[];
  readonly allJobs?: boolean;
  readonly into?: string;
  readonly tails: boolean;
  readonly report?: boolean;
  readonly json?: boolean;
  readonly threads?: number;
  readonly block?: number;
  readonly cache: boolean;
  readonly midiType?: '0' | '1';
}

function describeReport(report: ExportReport, kind: string): string {
  const { name, frames, sampleRate, clipped } = report;
  const seconds = (frame: number): string => `${(frame / sampleRate).toFixed(3)} s`;
  const places = clipped.slice(0, SHOWN_OVERS).map(({ start }) => seconds(start));
  if (clipped.length > SHOWN_OVERS) places.push(`and ${clipped.length - SHOWN_OVERS} more`);
  return table([
    ...(name === '' ? [] : [[kind, name]]),
    ['length', seconds(frames)],
    ...levelRows(report),
    ['over full scale', places.length === 0 ? 'nowhere' : `at ${places.join(', ')}`],
  ]);
}

function describeResult({ reports, clippedFiles = [] }: ExportResult, { span }: ExportOptions): string {
  const tables = reports.map((report) => describeReport(report, span === 'clips' ? 'clip' : 'region'));
  if (clippedFiles.length > 0) tables.push(table(clippedFiles.map((file) => ['clipped', file])));
  return tables.join('\n\n');
}

function refuseOtherFlags(command: Command, allowed: readonly string[], subject: string): void {
  const stray = command.options.find((option) => {
    const name = option.attributeName();
    return !allowed.includes(name) && command.getOptionValueSource(name) === 'cli';
  });
  if (stray) throw new UsageError(`${stray.long} cannot be used with ${subject}.`);
}

async function renderMidi(sessionPath: string, path: string, flags: RenderFlags): Promise<void> {
  const { exportMidi } = await import('../../../engine/exchange/midi/export.ts');
  const { resolveTarget } = await import('../../../engine/store/load.ts');
  const loaded = resolveTarget(sessionPath);
  const { report } = exportMidi(loaded, path, {
    type: flags.midiType === '0' ? 0 : 1,
    overwrite: flags.force,
  });
  const warnings = [...loaded.warnings, ...report];
  warnings.forEach(warn);
  if (flags.json) printJson({ files: [path], warnings, reports: [], clippedFiles: [] });
}

async function optionsOfJobs(loaded: SessionInFolder, flags: RenderFlags): Promise<ExportOptions[]> {
  const { exportJobOptions } = await import('../../../engine/offline/export/saved-jobs.ts');
  const names = flags.job ?? loaded.session.exports.map(({ name }) => name);
  if (names.length === 0)
    throw new UsageError('The session has no export jobs. Save one in the export dialog.');
  return names.map((name) => {
    const options = exportJobOptions(loaded, name, flags.into);
    return { ...options, limit: flags.limit ?? options.limit, overwrite: flags.force };
  });
}

async function render(sessionPath: string, flags: RenderFlags, command: Command): Promise<void> {
  const { output: path, report, threads, block: blockFrames, cache } = flags;
  if (path !== undefined && isMidiName(path)) {
    refuseOtherFlags(command, FLAGS_OF_MIDI, 'a MIDI file, which holds all the notes and no sound');
    return renderMidi(sessionPath, path, flags);
  }
  if (flags.midiType !== undefined) throw new UsageError('--midi-type needs -o OUT.mid.');
  const runsJobs = (flags.job ?? flags.allJobs) !== undefined;
  if (runsJobs) refuseOtherFlags(command, FLAGS_OF_JOBS, 'a job, which has its own settings');
  else if (flags.into !== undefined) throw new UsageError('--into needs --job or --all-jobs.');
  else checkChoices(flags);
  if (path === '-' && flags.json) throw new UsageError('--json and -o - cannot share standard output.');
  // The engine is loaded only now, so that the two threads load it side by side.
  if (threads !== 1) startSpareThread();
  const { exportSession } = await import('../../../engine/offline/export/export-session.ts');
  const { soundContainerOf } = await import('../../../engine/offline/export/settings.ts');
  const { resolveTarget } = await import('../../../engine/store/load.ts');
  const videoFormat = flags.video !== undefined && { format: [{ container: soundContainerOf(path ?? '') }] };
  const delivery = runsJobs ? null : await deliveryOptionsOf({ ...flags, ...videoFormat }, path);
  const loaded = resolveTarget(sessionPath);
  loaded.warnings.forEach(warn);
  const jobs = delivery
    ? [{ ...delivery, ...choicesOf(flags, loaded.session.sampleRate), tails: flags.tails && delivery.tails }]
    : await optionsOfJobs(loaded, flags);

  const results: ExportResult[] = [];
  for (const options of jobs) {
    const result = await withProgress('Rendering', (control) =>
      exportSession(loaded, { ...options, report, threads, blockFrames, cache }, control),
    );
    results.push(result);
    result.warnings.forEach(warn);
    if (result.isShortOfLoudness && !options.limit) note('To use one, run this again with --limit --force.');
    if (flags.json) continue;
    if (runsJobs) result.files.forEach((file) => print(file));
    if (report) (path === '-' ? note : print)(describeResult(result, options));
  }
  if (!flags.json) return;
  printJson({
    files: results.flatMap(({ files }) => files),
    warnings: [...loaded.warnings, ...results.flatMap(({ warnings }) => warnings)],
    reports: results.flatMap(({ reports }) =>
      reports.map(({ columns, waveform, spectrogram, ...rest }) => rest),
    ),
    clippedFiles: results.flatMap(({ clippedFiles = [] }) => clippedFiles),
  });
}

export const define: DefineCommand = (command) => {
  addChoiceFlags(command.argument('<session>', "a session's folder or its JSON file"))
    .option('--no-tails', 'do not let effects ring out after the end')
    .addOption(
      new Option(
        '--midi-type <type>',
        'for -o OUT.mid: 1 keeps the tracks apart (default), 0 has one',
      ).choices(['0', '1']),
    )
    .option('--job <name>', 'run an export that is saved in the session; may be repeated', repeated)
    .addOption(new Option('--all-jobs', 'run each of them').conflicts('job'))
    .option('--into <folder>', "write a job's files here, in place of its own folder");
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
    .option('--no-cache', 'render every strip anew, and keep none for next time; the samples do not change')
    .addHelpText('after', '\nRepeat --format to write several formats in one pass.')
    .action(render);
};
