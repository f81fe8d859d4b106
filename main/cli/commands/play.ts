import { playSession } from '../../../engine/realtime/play.ts';
import { abortOnSignals, type DefineCommand } from '../command.ts';
import { addDeviceFlags, deviceSettingsOf, type DeviceFlags } from '../options/device.ts';
import { warn } from '../terminal.ts';

function play(sessionPath: string, flags: DeviceFlags): Promise<void> {
  const { output } = deviceSettingsOf(flags);
  return playSession(sessionPath, {
    output,
    blockFrames: flags.block,
    signal: abortOnSignals(),
    onWarning: warn,
  });
}

export const define: DefineCommand = (command) => {
  addDeviceFlags(command.argument('<session>', "a session's folder or its JSON file"), false).action(play);
};
