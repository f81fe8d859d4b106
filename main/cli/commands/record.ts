import { recordSession } from '../../../engine/realtime/record.ts';
import { abortOnSignals, numberIn, type DefineCommand } from '../command.ts';
import { addDeviceFlags, deviceSettingsOf, type DeviceFlags } from '../options/device.ts';
import { note, warn } from '../terminal.ts';

interface RecordFlags extends DeviceFlags {
  readonly track: string;
  readonly seconds?: number;
  readonly latency?: number;
}

async function record(sessionPath: string, flags: RecordFlags): Promise<void> {
  const { track, seconds, latency: latencyFrames } = flags;
  const { file, frames } = await recordSession(sessionPath, {
    ...deviceSettingsOf(flags),
    track,
    seconds,
    latencyFrames,
    signal: abortOnSignals(),
    onWarning: warn,
    onStart: () => process.stderr.isTTY && note(`Recording onto "${track}". Ctrl-C ends the take.`),
  });
  if (file === null) warn('Nothing was recorded.');
  else if (process.stderr.isTTY) note(`Recorded ${frames} frames into ${file}.`);
}

export const define: DefineCommand = (command) => {
  command
    .argument('<session>', "a session's folder or its JSON file")
    .requiredOption('--track <name>', 'the track to record onto, made in stereo if it is missing')
    .option('--seconds <count>', 'stop after this long; by default at a signal', numberIn(0.001, 1e7));
  addDeviceFlags(command, true)
    .option(
      '--latency <frames>',
      'the round trip; by default the calibrated one, or an estimate',
      numberIn(-1e6, 1e6, 'whole'),
    )
    .action(record);
};
