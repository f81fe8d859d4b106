import { recordSession } from '../../../engine/realtime/record.ts';
import { loadSession } from '../../../engine/store/load.ts';
import { readValue } from '../../../engine/values/read.ts';
import { UsageError, abortOnSignals, type DefineCommand } from '../command.ts';
import { addDeviceFlags, deviceSettingsOf, type DeviceFlags } from '../options/device.ts';
import { valueOf } from '../options/values.ts';
import { note, warn } from '../terminal.ts';

interface RecordFlags extends DeviceFlags {
  readonly track: string;
  readonly seconds?: number;
  readonly latency?: string;
}

function framesOf(latency: string, sessionPath: string): number {
  const { sampleRate } = loadSession(sessionPath).session;
  const reading = readValue(latency, { unit: 'frames', min: -1e6, max: 1e6, sampleRate });
  if (reading.kind !== 'value') throw new UsageError(`--latency: ${reading.message}`);
  return reading.value;
}

async function record(sessionPath: string, flags: RecordFlags): Promise<void> {
  const { track, seconds, latency } = flags;
  const latencyFrames = latency === undefined ? undefined : framesOf(latency, sessionPath);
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
    .option(
      '--seconds <count>',
      'stop after this long; by default at a signal',
      valueOf({ unit: 's', min: 0.001, max: 1e7 }),
    );
  addDeviceFlags(command, true)
    .option(
      '--latency <frames>',
      'the round trip, in frames or as 12ms; by default the calibrated one, or an estimate',
    )
    .action(record);
};
