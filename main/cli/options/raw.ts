import type { Command } from 'commander';
import { FILE_LIMITS } from '../../../engine/formats/limits.ts';
import type { RawOptions } from '../../../engine/formats/types.ts';
import { UsageError } from '../command.ts';
import { numberIn, rateIn } from './values.ts';

export interface RawFlags {
  readonly rawEncoding?: string;
  readonly rawRate?: number;
  readonly rawChannels?: number;
  readonly rawOffset?: number;
}

/** Adds the options that describe an input with no header. */
export function addRawFlags(command: Command): Command {
  return command
    .option('--raw-encoding <name>', 'read bare samples, such as s16 or s24be3')
    .option('--raw-rate <hz>', 'the rate of bare samples', rateIn(1, FILE_LIMITS.sampleRate))
    .option(
      '--raw-channels <count>',
      'the channels of bare samples',
      numberIn(1, FILE_LIMITS.channels, 'whole'),
    )
    .option(
      '--raw-offset <bytes>',
      'where bare samples start',
      numberIn(0, Number.MAX_SAFE_INTEGER, 'whole'),
    );
}

export function rawOptionsOf({
  rawEncoding,
  rawRate,
  rawChannels,
  rawOffset,
}: RawFlags): RawOptions | undefined {
  if ((rawEncoding ?? rawRate ?? rawChannels ?? rawOffset) === undefined) return undefined;
  if (rawEncoding === undefined || rawRate === undefined || rawChannels === undefined)
    throw new UsageError('A raw file needs --raw-encoding, --raw-rate and --raw-channels.');
  return {
    encoding: rawEncoding.toLowerCase(),
    sampleRate: rawRate,
    channelCount: rawChannels,
    offsetBytes: rawOffset,
  };
}
