// From a client's hello to the device, port or volumes that it names.
import type { StreamMode } from '../aucat/types.ts';
import { AudioClient } from './audio-client.ts';
import { ControlClient } from './control-client.ts';
import type { Device } from './device.ts';
import { SERVER_LIMITS } from './limits.ts';
import { MidiClient } from './midi-client.ts';
import type { MidiSwitchboard } from './midi-switchboard.ts';
import type { Client, Peer } from './peer.ts';
import { reply } from './replies.ts';
import { ClientError, type Hello } from './requests.ts';
import type { SubDeviceSpec } from './types.ts';

export interface Offer {
  readonly devices: readonly Device[];
  readonly midi: MidiSwitchboard;
  onChange(): void;
  log(text: string): void;
}

function findSubDevice(
  { number, subDevice: name }: Hello,
  devices: readonly Device[],
): [Device, SubDeviceSpec] {
  for (const device of devices.filter(({ spec }) => number === null || spec.number === number)) {
    const subDevice = device.spec.subDevices.find((each) => each.name === name);
    if (subDevice) return [device, subDevice];
  }
  throw new ClientError(`there is no snd/${number === null ? '' : `${number}.`}${name}`);
}

function requireMode({ name, modes }: SubDeviceSpec, ...anyOf: StreamMode[]): void {
  if (!anyOf.some((mode) => modes.includes(mode)))
    throw new ClientError(`snd/${name} has no mode "${anyOf[0]}", only ${modes.join(', ')}`);
}

function seatAtPort(peer: Peer, hello: Hello, number: number, { midi }: Offer): Client {
  const { units } = SERVER_LIMITS;
  const isThru = number < 2 * units;
  const index = number - (isThru ? units : 2 * units);
  const port = `${isThru ? 'midithru' : 'midi'}/${index}`;
  const hub = (isThru ? midi.thruBoxes : midi.portHubs).at(index);
  if (hub === undefined) throw new ClientError(`there is no ${port}`);
  return new MidiClient(peer, hello, port, hub, hub.hold());
}

async function seatAtDevice(peer: Peer, hello: Hello, { devices, onChange, log }: Offer): Promise<Client> {
  const { kind, sends, receives } = hello;
  const [device, subDevice] = findSubDevice(hello, devices);
  const port = `snd/${subDevice.name}`;
  device.peers.add(peer);
  if (kind === 'controls') return new ControlClient(peer, hello, port, device.volumes);
  if (kind === 'midi') requireMode(subDevice, 'midi');
  if (kind === 'audio' && sends) requireMode(subDevice, 'play');
  if (kind === 'audio' && receives) requireMode(subDevice, 'rec', 'mon');
  const hold = await device.hold(kind === 'audio' && receives && subDevice.modes.includes('rec'));
  if (kind === 'midi')
    return new MidiClient(peer, hello, port, device.hub, hold.release, device.remote.volumeMessages());
  try {
    return new AudioClient(peer, hello, { ...hold, device, subDevice, onChange, log });
  } catch (error) {
    hold.release();
    throw error;
  }
}

/** Opens whatever the client needs, and tells it that it is in. */
export async function seat(peer: Peer, hello: Hello, offer: Offer): Promise<Client> {
  const { kind, number } = hello;
  const isAtPort = kind === 'midi' && number !== null && number >= SERVER_LIMITS.units;
  const client = isAtPort ? seatAtPort(peer, hello, number, offer) : await seatAtDevice(peer, hello, offer);
  peer.send(reply('acknowledge'));
  return client;
}
