import type { Command } from 'commander';
import type { DeviceSettings } from '../../../engine/realtime/types.ts';
import { loadSettings } from '../../host/settings.ts';
import { valueOf } from './values.ts';

export interface DeviceFlags {
  readonly device?: string;
  readonly input?: string;
  readonly block?: number;
}

export function addDeviceFlags(command: Command, hasInput: boolean): Command {
  command.option('--device <name>', "a name or id from `wavedesk devices`; by default the app's");
  if (hasInput) command.option('--input <name>', 'the input, if it is another device');
  const block = hasInput ? "by default the app's" : '2048 by default';
  return command.option(
    '--block <frames>',
    `the block size; ${block}`,
    valueOf({ unit: 'frames', min: 16, max: 16_384 }),
  );
}

/** The app's settings, with the flags on top. */
export function deviceSettingsOf({ device, input, block }: DeviceFlags): DeviceSettings {
  const saved = loadSettings().device;
  return {
    ...saved,
    output: device ?? saved.output,
    input: input ?? (device === undefined ? saved.input : null),
    blockFrames: block ?? saved.blockFrames,
  };
}
