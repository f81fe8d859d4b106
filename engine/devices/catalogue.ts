import { WavedeskError } from '../errors.ts';
import type { AudioDevice } from './types.ts';

export const DUMMY_DEVICE: AudioDevice = {
  id: 'dummy',
  name: 'No sound (dummy)',
  hostApi: 'Dummy',
  inputChannels: 2,
  outputChannels: 2,
  layout: 'stereo',
  defaultSampleRate: 48_000,
  isDefaultInput: false,
  isDefaultOutput: false,
};

/** A device as PortAudio describes it. Each host API has its own defaults. */
export type NativeDevice = Omit<IndexedDevice, 'id' | 'layout'>;

export interface IndexedDevice extends AudioDevice {
  /** PortAudio's number, which holds only in the process that listed it. */
  readonly index: number;
}

const PREFERRED_APIS = ['JACK', 'PulseAudio', 'ALSA', 'CoreAudio', 'WASAPI'];
const API_NAMES: Readonly<Record<string, string>> = {
  'JACK Audio Connection Kit': 'JACK',
  'Core Audio': 'CoreAudio',
  'Windows WASAPI': 'WASAPI',
};
const LAYOUTS = ['none', 'mono', 'stereo', '3.0', 'quad', '5.0', '5.1', '6.1', '7.1'];
/** ALSA numbers its cards in the order in which they turn up. */
const CARD_NUMBER = / \(hw:\d+,(\d+)\)$/;

/** True for a sound server or an ALSA plug-in, which takes any number of channels and remixes them. */
export function remixesChannels({ hostApi, name }: Pick<AudioDevice, 'hostApi' | 'name'>): boolean {
  return hostApi === 'PulseAudio' || (hostApi === 'ALSA' && !CARD_NUMBER.test(name));
}

function hostApiOf({ hostApi, name }: NativeDevice): string {
  return hostApi === 'ALSA' && name === 'pulse' ? 'PulseAudio' : (API_NAMES[hostApi] ?? hostApi);
}

/** Gives devices lasting ids and sorts them, best first. The best input and output are the defaults. */
export function describeDevices(natives: readonly NativeDevice[]): IndexedDevice[] {
  const rank = (native: NativeDevice, role: 'isDefaultInput' | 'isDefaultOutput'): number => {
    const place = PREFERRED_APIS.indexOf(hostApiOf(native));
    return 2 * (place < 0 ? PREFERRED_APIS.length : place) + (native[role] ? 0 : 1);
  };
  const sorted = (role: 'isDefaultInput' | 'isDefaultOutput'): NativeDevice[] =>
    [...natives].sort((first, second) => rank(first, role) - rank(second, role));
  const bestInput = sorted('isDefaultInput').find((native) => native.inputChannels > 0);
  const bestOutput = sorted('isDefaultOutput').find((native) => native.outputChannels > 0);
  const stemOf = (native: NativeDevice): string =>
    `${hostApiOf(native).toLowerCase()}:${native.name.replace(CARD_NUMBER, ',$1')}`;

  return sorted('isDefaultOutput').map((native) => {
    const twins = natives.filter((other) => other.index < native.index && stemOf(other) === stemOf(native));
    const named = { name: native.name, hostApi: hostApiOf(native) };
    const speakers = Math.min(native.outputChannels, remixesChannels(named) ? 2 : Infinity);
    return {
      id: twins.length === 0 ? stemOf(native) : `${stemOf(native)}#${twins.length + 1}`,
      ...named,
      inputChannels: native.inputChannels,
      outputChannels: native.outputChannels,
      layout: LAYOUTS[speakers] ?? `${speakers} channels`,
      defaultSampleRate: native.defaultSampleRate,
      isDefaultInput: native === bestInput,
      isDefaultOutput: native === bestOutput,
      index: native.index,
    };
  });
}

/** Finds a device by its id, its name, or a part of its name that no other has. Null gives the default. */
export function resolveDevice<Device extends AudioDevice>(
  devices: readonly Device[],
  wanted: string | null,
  direction: 'input' | 'output',
): Device {
  const able = devices.filter((device) => device[`${direction}Channels`] > 0);
  if (wanted === null) {
    const best = able.find((device) =>
      direction === 'input' ? device.isDefaultInput : device.isDefaultOutput,
    );
    if (best) return best;
    throw new WavedeskError(`No audio ${direction} was found. Connect a sound card or start a sound server.`);
  }
  const exact = able.find(({ id }) => id === wanted) ?? able.find(({ name }) => name === wanted);
  if (exact) return exact;
  const similar = able.filter(({ name }) => name.toLowerCase().includes(wanted.toLowerCase()));
  if (similar.length === 1) return similar[0];
  const names = (similar.length > 0 ? similar : able).map(({ name }) => `"${name}"`).join(', ');
  if (similar.length > 0) throw new WavedeskError(`"${wanted}" fits several audio ${direction}s: ${names}.`);
  throw new WavedeskError(`There is no audio ${direction} "${wanted}".${names && ` There are: ${names}.`}`);
}

/** The output's own inputs, or else the best input of its host API. */
export function inputBeside<Device extends AudioDevice>(
  devices: readonly Device[],
  output: Device,
): Device | null {
  if (output.inputChannels > 0) return output;
  const inputs = devices.filter(
    ({ hostApi, inputChannels }) => hostApi === output.hostApi && inputChannels > 0,
  );
  return inputs.find((device) => device.isDefaultInput) ?? inputs.at(0) ?? null;
}
