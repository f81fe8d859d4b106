import { listAudioDevices } from '../../../engine/devices/audio.ts';
import { DUMMY_DEVICE } from '../../../engine/devices/catalogue.ts';
import { listMidiPorts } from '../../../engine/devices/midi/ports.ts';
import type { AudioDevice } from '../../../engine/devices/types.ts';
import { describeError } from '../../../engine/errors.ts';
import type { DefineCommand } from '../command.ts';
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

async function listDevices({ json }: { json?: boolean }): Promise<void> {
  const found = await listAudioDevices().catch((error: unknown) => {
    warn(describeError(error));
    return [];
  });
  const devices = [...found, DUMMY_DEVICE];
  const midi = listMidiPorts();
  if (json) return printJson({ devices, midi });
  print(table([['id', 'name', 'host API', 'in', 'out', 'layout', 'rate', 'default'], ...devices.map(rowOf)]));
  print(
    `\nMIDI inputs: ${midi.inputs.join(', ') || 'none'}\nMIDI outputs: ${midi.outputs.join(', ') || 'none'}`,
  );
  if (midi.problem !== null) print(midi.problem);
}

export const define: DefineCommand = (command) => {
  command.option('--json', 'print JSON').action(listDevices);
};
