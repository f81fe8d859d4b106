// The options of `render` that say what is exported, and where to.
import { Option, type Command } from 'commander';
import { NAME_FIELDS } from '../../../engine/session/name-pattern.ts';
import type { ExportOptions } from '../../../engine/offline/types.ts';
import { readValue } from '../../../engine/values/read.ts';
import { UsageError } from '../command.ts';
import { warn } from '../terminal.ts';

/** A bare number below this is more likely to be seconds than frames: it is 20 ms, or 16 minutes. */
const LIKELY_SECONDS = 1000;

export interface ChoiceFlags {
  readonly output?: string;
  readonly stems?: string;
  readonly stem?: readonly string[];
  readonly everyTrack?: boolean;
  readonly start?: string;
  readonly end?: string;
  readonly regions?: boolean;
  readonly clips?: boolean;
  readonly track?: readonly string[];
  readonly names?: string;
  readonly video?: string;
  readonly mono?: boolean;
  readonly stereo?: boolean;
}

export const repeated = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

export function addChoiceFlags(command: Command): Command {
  const fields = Object.keys(NAME_FIELDS).map((field) => `{${field}}`);
  return command
    .option('-o, --output <file>', 'the mix, whose extension picks the container, or - for standard output')
    .option('--stems <folder>', 'write a file for each track or bus that feeds the master')
    .option('--stem <name>', 'only this track or bus, wherever it goes; may be repeated', repeated)
    .addOption(new Option('--every-track', 'a stem for each track, and none for the buses').conflicts('stem'))
    .option('--start <position>', 'start here: frames, or a time such as 2.5s, 1m30s or 1:30.5')
    .option('--end <position>', 'stop the clips here')
    .addOption(new Option('--regions', 'write a file for each region').conflicts(['start', 'end']))
    .addOption(
      new Option('--clips', 'write a file for each clip').conflicts(['start', 'end', 'regions', 'stems']),
    )
    .option('--track <name>', 'only the clips of this track; may be repeated', repeated)
    .option('--names <pattern>', `name each file from ${fields.join(' ')}`)
    .addOption(
      new Option('--video <file>', 'copy this video to -o, with the mix as its sound').conflicts([
        'stems',
        'regions',
        'clips',
        'names',
        'format',
        'encoding',
        'tag',
      ]),
    )
    .option('--mono', 'fold every file down to mono')
    .addOption(new Option('--stereo', 'fold every file down to stereo').conflicts('mono'));
}

/** Finds what is wrong before the session is read. */
export function checkChoices({ output, stems, stem, everyTrack, clips, track }: ChoiceFlags): void {
  if ((stem ?? everyTrack) && stems === undefined)
    throw new UsageError(
      `${stem ? '--stem' : '--every-track'} needs --stems DIR, to say where the stems go.`,
    );
  if ((output ?? stems) === undefined)
    throw new UsageError('render needs -o OUT, --stems DIR or both, or --job NAME.');
  if (track && !clips) throw new UsageError("--track needs --clips. For a track's stem, use --stem.");
}

function frameOf(flag: string, text: string, sampleRate: number): number {
  const reading = readValue(text, { unit: 'frames', min: 0, sampleRate });
  if (reading.kind !== 'value') throw new UsageError(`${flag}: ${reading.message}`);
  const { value, isBare } = reading;
  if (isBare && value > 0 && value < LIKELY_SECONDS)
    warn(
      `${flag} ${value} counts frames, of which a second has ${sampleRate}. For seconds, write ${value}s.`,
    );
  return value;
}

function spanOf({ start, end, regions, clips }: ChoiceFlags, sampleRate: number): ExportOptions['span'] {
  if (regions || clips) return regions ? 'regions' : 'clips';
  if ((start ?? end) === undefined) return undefined;
  const range = {
    start: start === undefined ? 0 : frameOf('--start', start, sampleRate),
    end: end === undefined ? Infinity : frameOf('--end', end, sampleRate),
  };
  if (range.end <= range.start) throw new UsageError('--end must come after --start.');
  return range;
}

export function choicesOf(flags: ChoiceFlags, sampleRate: number): ExportOptions {
  return {
    path: flags.output,
    stemsFolder: flags.stems,
    stems: flags.everyTrack ? 'tracks' : flags.stem,
    span: spanOf(flags, sampleRate),
    tracks: flags.track,
    namePattern: flags.names,
    video: flags.video,
    ...((flags.mono ?? flags.stereo) && { channels: flags.mono ? 1 : 2 }),
  };
}
