import { gainToDb } from '../../../engine/dsp/units.ts';
import { describeError } from '../../../engine/errors.ts';
import { logOf } from '../../../engine/formats/containers/header.ts';
import { measureRest } from '../../../engine/formats/measure.ts';
import { openAudio } from '../../../engine/formats/open.ts';
import type { AudioInfo } from '../../../engine/formats/types.ts';
import type { DefineCommand } from '../command.ts';
import { addRawFlags, rawOptionsOf, type RawFlags } from '../options/raw.ts';
import { print, printJson, warn } from '../terminal.ts';

interface InfoOptions extends RawFlags {
  readonly json?: boolean;
  readonly log?: boolean;
  readonly peaks?: boolean;
  readonly unscaled?: boolean;
}

/** One row is one line, whatever a tag holds. */
const oneLine = (text: string): string => text.replace(/\r?\n/g, '\\n');

function rowsOf(info: AudioInfo, frames: number): string[][] {
  const position = (frame: number): string => `${frame} (${(frame / info.sampleRate).toFixed(3)} s)`;
  return [
    ['container', info.container],
    ['encoding', info.encoding],
    ['sample rate', `${info.sampleRate} Hz`],
    ['channels', `${info.channelCount}`],
    ['frames', position(frames)],
    ...(info.timeReferenceFrames === undefined ? [] : [['recorded at', position(info.timeReferenceFrames)]]),
    ...Object.entries(info.tags),
    ...info.markers.map(({ name, frame, lengthFrames }) =>
      lengthFrames > 0
        ? ['region', `${position(frame)} to ${position(frame + lengthFrames)} ${name}`]
        : ['marker', `${position(frame)} ${name}`],
    ),
    ...info.loops.map(({ startFrame, endFrame }) => [
      'loop',
      `${position(startFrame)} to ${position(endFrame)}`,
    ]),
  ];
}

async function describeFile(path: string, options: InfoOptions): Promise<void> {
  if (options.unscaled && !options.peaks) warn('--unscaled does nothing without --peaks.');
  const reader = await openAudio(path, { raw: rawOptionsOf(options), unscaled: options.unscaled });
  const { info } = reader;
  const { frames, peaks } = await Promise.resolve(
    options.peaks || info.frames === null ? measureRest(reader) : { frames: info.frames, peaks: [] },
  ).finally(() => reader.close());
  reader.warnings.forEach(warn);
  if (options.json) {
    const { container, encoding, sampleRate, channelCount, tags, markers, loops, timeReferenceFrames, log } =
      info;
    return printJson({
      container,
      encoding,
      sampleRate,
      channels: channelCount,
      frames,
      seconds: frames / sampleRate,
      tags,
      markers,
      loops,
      timeReferenceFrames,
      speakerMask: info.speakerMask,
      warnings: reader.warnings,
      ...(options.peaks && { peaks }),
      ...(options.log && { log }),
    });
  }
  const levels = peaks.map((peak) => (options.unscaled ? `${peak}` : `${gainToDb(peak).toFixed(2)} dBFS`));
  const rows = [...rowsOf(info, frames), ...(options.peaks ? [['peaks', levels.join(', ')]] : [])];
  const width = rows.reduce((widest, [name]) => Math.min(24, Math.max(widest, name.length)), 0);
  print(
    rows.map(([name, value]) => `${oneLine(name).padEnd(width)}  ${oneLine(value)}`.trimEnd()).join('\n'),
  );
  if (options.log) print(`\n${info.log.map(oneLine).join('\n')}`);
}

/** The log matters most for a file that will not open. */
async function describeOrLog(path: string, options: InfoOptions): Promise<void> {
  try {
    await describeFile(path, options);
  } catch (error) {
    const log = options.log ? logOf(error) : undefined;
    if (log && options.json) printJson({ error: describeError(error), log });
    else if (log) print(log.map(oneLine).join('\n'));
    throw error;
  }
}

export const define: DefineCommand = (command) => {
  command
    .argument('<file>', 'an audio file, or - for standard input')
    .option('--json', 'print JSON')
    .option('--log', 'show how the header was read')
    .option('--peaks', "read the whole file for each channel's peak")
    .option('--unscaled', 'give peaks as the stored integers');
  addRawFlags(command).action(describeOrLog);
};
