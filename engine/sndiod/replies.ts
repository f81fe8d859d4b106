// What the server says. requests.ts has the shape of a message.
import { FULL_VOLUME } from '../aucat/routing.ts';
import { SERVER_LIMITS } from './limits.ts';
import { COMMANDS, MESSAGE_BYTES, PARAMETER_FIELDS, type WireParameters } from './requests.ts';

const DESCRIPTION_BYTES = { short: 92, long: 128 };
const NUMBER_CONTROL = 2;
const ALL_CHANNELS = -1;

export interface Control {
  readonly address: number;
  readonly group: string;
  readonly name: string;
  readonly value: number;
}

/** With a number, for the commands that carry just one. */
export function reply(command: keyof typeof COMMANDS, value = -1): Buffer {
  const message = Buffer.allocUnsafe(MESSAGE_BYTES).fill(0xff);
  message.writeUInt32BE(COMMANDS[command], 0);
  message.writeInt32BE(value, 8);
  return message;
}

export function parametersReply(parameters: Required<WireParameters>): Buffer {
  const message = reply('getParameters');
  for (const [name, [start, width]] of Object.entries(PARAMETER_FIELDS))
    message.writeUIntBE(parameters[name as keyof WireParameters], start, width);
  return message;
}

export const controlReply = (address: number, value: number): Buffer =>
  reply('control', (address << 16) | value);

/** A copy of `bytes` in as many messages as it takes, each of whole items. */
export function dataReply(bytes: Uint8Array, itemBytes = 1): Buffer {
  const mostBytes = SERVER_LIMITS.dataBytes - (SERVER_LIMITS.dataBytes % itemBytes);
  const parts: Uint8Array[] = [];
  for (let start = 0; start < bytes.length; start += mostBytes) {
    const payload = bytes.subarray(start, start + mostBytes);
    parts.push(reply('data', payload.length), payload);
  }
  return Buffer.concat(parts);
}

/** Each replaces any older control at its address. */
export function controlsReply(controls: readonly Control[], isLong: boolean): Buffer {
  const itemBytes = DESCRIPTION_BYTES[isLong ? 'long' : 'short'];
  const descriptions = controls.map(({ address, group, name, value }) => {
    const description = Buffer.alloc(itemBytes);
    description.write(name, 0);
    description.writeInt16BE(ALL_CHANNELS, 16);
    description.writeInt16BE(ALL_CHANNELS, 36);
    description.write('level', 40);
    description.write(group, 56);
    description[72] = NUMBER_CONTROL;
    description.writeUInt16BE(address, 74);
    description.writeUInt16BE(FULL_VOLUME, 76);
    description.writeUInt16BE(value, 78);
    return description;
  });
  return Buffer.concat([dataReply(Buffer.concat(descriptions), itemBytes), reply('controlsEnd')]);
}
