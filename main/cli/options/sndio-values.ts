// The values that aucat's flags and sndiod's have in common.
import { InvalidArgumentError } from 'commander';
import { FULL_VOLUME } from '../../../engine/aucat/routing.ts';
import {
  LATE_POLICIES,
  STREAM_MODES,
  type ChannelRange,
  type StreamMode,
} from '../../../engine/aucat/types.ts';
import { describeError } from '../../../engine/errors.ts';
import { parseEncoding } from '../../../engine/formats/samples/format.ts';
import { numberIn } from './values.ts';

export const DEFAULT_BUFFER_FRAMES = 7680;
export const MIN_BLOCK_FRAMES = 16;
export const MAX_BLOCK_FRAMES = 16_384;
const DEFAULT_DEVICE = /^(default|r?snd\/(0|default)(\.\w+)?)$/;

export function oneOf<Choice extends string>(...choices: Choice[]): (text: string) => Choice {
  return (text) => {
    if (choices.includes(text as Choice)) return text as Choice;
    throw new InvalidArgumentError(`It must be one of ${choices.join(', ')}.`);
  };
}

export const onOrOff = oneOf('on', 'off');
export const slaveOrOff = oneOf('slave', 'off');
export const latePolicy = oneOf(...LATE_POLICIES);
export const volume = numberIn(0, FULL_VOLUME, 'whole');

export function channelRange(text: string, channels: number): ChannelRange {
  const [first, last] = /^(\d+):(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (first <= last && last < channels) return { firstChannel: first, channelCount: last - first + 1 };
  throw new InvalidArgumentError(`It must be a range such as 0:1, from 0 to ${channels - 1}.`);
}

export function encoding(text: string): string {
  try {
    parseEncoding(text);
    return text;
  } catch (error) {
    throw new InvalidArgumentError(describeError(error));
  }
}

export function streamModes(text: string): StreamMode[] {
  const modes = text.split(',').map(oneOf(...STREAM_MODES));
  if (modes.includes('rec') && modes.includes('mon'))
    throw new InvalidArgumentError('A stream records either the input (rec) or the mix (mon).');
  return modes;
}

/** Null for sndio's names of the default device. */
export const deviceNamed = (name: string): string | null => (DEFAULT_DEVICE.test(name) ? null : name);
