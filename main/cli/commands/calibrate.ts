import { measureRoundTrip } from '../../../engine/realtime/record.ts';
import { loadSettings, saveSettings } from '../../host/settings.ts';
import type { DefineCommand } from '../command.ts';
import { addDeviceFlags, deviceSettingsOf, type DeviceFlags } from '../options/device.ts';
import { rateIn } from '../options/values.ts';
import { print, printJson, warn } from '../terminal.ts';

interface CalibrateFlags extends DeviceFlags {
  readonly rate: number;
  readonly json?: boolean;
}

async function calibrate(flags: CalibrateFlags): Promise<void> {
  const sampleRate = flags.rate;
  const options = { ...deviceSettingsOf(flags), sampleRate, onWarning: warn };
  const { key, latencyFrames } = await measureRoundTrip(options);
  const { device } = loadSettings();
  saveSettings({ device: { ...device, calibrations: { ...device.calibrations, [key]: latencyFrames } } });
  const latencyMs = (1000 * latencyFrames) / sampleRate;
  if (flags.json) printJson({ latencyFrames, latencyMs, sampleRate, blockFrames: options.blockFrames });
  else
    print(`The round trip is ${latencyFrames} frames (${latencyMs.toFixed(1)} ms), remembered for ${key}.`);
}

export const define: DefineCommand = (command) => {
  addDeviceFlags(command, true)
    .option('--rate <hz>', "the sessions' sample rate", rateIn(8000, 384_000), 48_000)
    .option('--json', 'print JSON')
    .addHelpText('after', '\nConnect an output to an input first, and turn the speakers down.')
    .action(calibrate);
};
