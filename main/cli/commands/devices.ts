import { listAudioDevices } from '../../../engine/devices/audio.ts';
import { DUMMY_DEVICE } from '../../../engine/devices/catalogue.ts';
import { listMidiPorts, type MidiPortList } from '../../../engine/devices/midi/ports.ts';
import type { AudioDevice } from '../../../engine/devices/types.ts';
import { watchAudioDevices } from '../../../engine/devices/watch.ts';
import { describeError } from '../../../engine/errors.ts';
import { abortOnSignals, type DefineCommand } from '../command.ts';
import { print, printJson, table, warn } from '../terminal.ts';

function rowOf(device: AudioDevice): string[] {
  const { id, name, hostApi, inputChannels, outputChannels, layout, defaultSampleRate } = device;
  const defaults = [device.isDefaultInput && 'input', device.isDefaultOutput && 'output'].filter(Boolean);
  return [
    id,
    name,
    hostApi,
    inputChannels,
    outputChannels,
    layout,
    defaultSampleRate,
    defaults.join(', '),
  ].map(String);
}

function printDevices(found: readonly AudioDevice[], midi: MidiPortList): void {
  const devices = [...found, DUMMY_DEVICE];
  print(table([['id', 'name', 'host API', 'in', 'out', 'layout', 'rate', 'default'], ...devices.map(rowOf)]));
  print(
    `\nMIDI inputs: ${midi.inputs.join(', ') || 'none'}\nMIDI outputs: ${midi.outputs.join(', ') || 'none'}`,
  );
  if (midi.problem !== null) print(midi.problem);
}

async function listDevices(isJson: boolean): Promise<void> {
  const found = await listAudioDevices().catch((error: unknown) => {
    warn(describeError(error));
    return [];
  });
  if (isJson) printJson({ devices: [...found, DUMMY_DEVICE], midi: listMidiPorts() });
  else printDevices(found, listMidiPorts());
}

async function watchDevices(isJson: boolean): Promise<void> {
  for await (const event of watchAudioDevices({ signal: abortOnSignals() })) {
    if (isJson) print(JSON.stringify(event));
    else if (event.type === 'listed') printDevices(event.devices, listMidiPorts());
    else if (event.type === 'failed') warn(event.problem);
    else print(table([[event.type, ...rowOf(event.device)]]));
  }
}

export const define: DefineCommand = (command) => {
  command
    .option('--json', 'print JSON; with --watch, a line for each event')
    .option('--watch', 'go on, and print each audio device that comes, goes or changes')
    .action(({ json = false, watch }: { json?: boolean; watch?: true }) =>
      (watch ? watchDevices : listDevices)(json),
    );
};
