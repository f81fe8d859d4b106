// What the messages of a control surface or a sequencer mean.
import { SYSEX_END, SYSEX_START, type MidiMessage } from './parser.ts';

export const VOLUME_CONTROLLER = 7;
export const MIDI_CHANNELS = 16;
export const MAX_CONTROLLER_VALUE = 127;
export const MAX_MASTER_VALUE = 16_383;

/** Channels count from 1. */
export type MidiCommand =
  | {
      readonly type: 'controller';
      readonly channel: number;
      readonly controller: number;
      readonly value: number;
    }
  | { readonly type: 'master'; readonly value: number }
  | { readonly type: 'play' | 'stop' | 'pause' | 'record' | 'punch-out' }
  | { readonly type: 'locate'; readonly seconds: number };

const CONTROL_CHANGE = 0xb0;
/** From here on the numbers are channel modes, such as all notes off. */
const FIRST_MODE = 120;
const UNIVERSAL_REAL_TIME = 0x7f;
const ALL_DEVICES = 0x7f;
const MASTER_VOLUME = [0x04, 0x01];
const MACHINE_CONTROL = 0x06;
const LOCATE = 0x44;
const LOCATE_TARGET = 0x01;
const TRANSPORT_COMMANDS: Readonly<Record<number, MidiCommand>> = {
  0x01: { type: 'stop' },
  0x02: { type: 'play' },
  // Deferred play waits for a locate to finish, and ours take no time.
  0x03: { type: 'play' },
  0x06: { type: 'record' },
  0x07: { type: 'punch-out' },
  0x09: { type: 'pause' },
};

/** By the two bits above a time code's hours. */
const FRAME_RATES = [24, 25, 30, 30];
const DROP_FRAME = 2;

/** The upper bits of minutes, seconds and frames are flags. */
function secondsOf([rateAndHours, minutesByte, secondsByte, framesByte, hundredths]: MidiMessage): number {
  const rateCode = rateAndHours >> 5;
  const minutes = 60 * (rateAndHours & 0x1f) + (minutesByte & 0x3f);
  const hasSubframes = (framesByte & 0x20) === 0;
  const frames =
    (60 * minutes + (secondsByte & 0x3f)) * FRAME_RATES[rateCode] +
    (framesByte & 0x1f) +
    (hasSubframes ? hundredths / 100 : 0);
  if (rateCode !== DROP_FRAME) return frames / FRAME_RATES[rateCode];
  // Two frame numbers are skipped in each minute but every tenth.
  return ((frames - 2 * (minutes - Math.floor(minutes / 10))) * 1001) / 30_000;
}

/** One message may hold several commands. Those from 0x40 to 0x77 give the length of their data. */
function machineCommands(body: MidiMessage): MidiCommand[] {
  const commands: MidiCommand[] = [];
  for (let at = 0; at < body.length;) {
    const code = body[at++];
    if (code in TRANSPORT_COMMANDS) commands.push(TRANSPORT_COMMANDS[code]);
    if (code < 0x40 || code > 0x77) continue;
    const data = body.slice(at + 1, at + 1 + body[at]);
    at += 1 + data.length;
    if (code === LOCATE && data.length === 6 && data[0] === LOCATE_TARGET)
      commands.push({ type: 'locate', seconds: secondsOf(data.slice(1)) });
  }
  return commands;
}

/** Empty for a message that asks nothing of us. Every device id is answered. */
export function commandsIn(message: MidiMessage): MidiCommand[] {
  const [status, first, second] = message;
  if ((status & 0xf0) === CONTROL_CHANGE && first < FIRST_MODE)
    return [{ type: 'controller', channel: (status & 0x0f) + 1, controller: first, value: second }];
  if (status !== SYSEX_START || first !== UNIVERSAL_REAL_TIME) return [];
  const body = message.slice(3, -1);
  if (body[0] === MACHINE_CONTROL) return machineCommands(body.slice(1));
  if (body.length === 4 && body[0] === MASTER_VOLUME[0] && body[1] === MASTER_VOLUME[1])
    return [{ type: 'master', value: body[2] | (body[3] << 7) }];
  return [];
}

export function universalMessage(...body: number[]): MidiMessage {
  return [SYSEX_START, UNIVERSAL_REAL_TIME, ALL_DEVICES, ...body, SYSEX_END];
}

export function controllerMessage(channel: number, controller: number, value: number): MidiMessage {
  return [CONTROL_CHANGE | (channel - 1), controller, value];
}

export function masterVolumeMessage(value: number): MidiMessage {
  return universalMessage(...MASTER_VOLUME, value & 0x7f, value >> 7);
}
