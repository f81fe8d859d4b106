// sndiod's flags. Their order matters: a device and a sub-device each take the settings that stand before them.
import { InvalidArgumentError, type Command } from 'commander';
import { rawEncoding } from '../../../engine/aucat/layout.ts';
import { isInteger, parseEncoding } from '../../../engine/formats/samples/format.ts';
import { DEFAULT_SUB_DEVICE, SUB_DEVICE_NAME, SUB_DEVICE_RULE } from '../../../engine/session/sub-devices.ts';
import { SERVER_LIMITS } from '../../../engine/sndiod/limits.ts';
import { isThruName } from '../../../engine/sndiod/midi-switchboard.ts';
import {
  SUB_DEVICE_DEFAULTS,
  type DeviceSpec,
  type ServerSpec,
  type SubDeviceSpec,
} from '../../../engine/sndiod/types.ts';
import { UsageError } from '../command.ts';
import * as values from './sndio-values.ts';
import { numberIn } from './values.ts';

const DEFAULT_BLOCK_FRAMES = 960;

interface Settings extends Omit<SubDeviceSpec, 'name'> {
  readonly staysOpen?: boolean;
  readonly avoidsClipping: boolean;
  readonly bufferFrames?: number;
  readonly blockFrames?: number;
}

/** What `-f` or `-M` has begun. */
interface Draft {
  /** Null for the default device, and undefined for a thru box. */
  readonly name: string | null | undefined;
  /** Null for the default device where no `-f` has named it. */
  readonly settings: Settings | null;
  readonly subDevices: SubDeviceSpec[];
  readonly midiPorts: string[];
}

const isOn = (text: string): boolean => values.onOrOff(text) === 'on';
const range = (text: string): Settings['played'] => values.channelRange(text, SERVER_LIMITS.channels);
const rate = numberIn(SERVER_LIMITS.minSampleRate, SERVER_LIMITS.maxSampleRate, 'whole');
const block = numberIn(values.MIN_BLOCK_FRAMES, values.MAX_BLOCK_FRAMES, 'whole');
const buffer = numberIn(
  2 * values.MIN_BLOCK_FRAMES,
  SERVER_LIMITS.bufferSeconds * SERVER_LIMITS.maxSampleRate,
  'whole',
);

function encoding(text: string): string {
  if (isInteger(parseEncoding(values.encoding(text)))) return rawEncoding(text);
  throw new InvalidArgumentError("sndio's clients have whole-numbered samples only, such as s16 or s24le3.");
}

const SETTING_FLAGS: readonly [string, string, (text: string) => Partial<Settings>][] = [
  [
    '-a <on|off>',
    'keep the next device open without clients (off; on for the default)',
    (text) => ({ staysOpen: isOn(text) }),
  ],
  [
    '-b <frames>',
    `its buffer (${values.DEFAULT_BUFFER_FRAMES}, or twice -z)`,
    (text) => ({ bufferFrames: buffer(text) }),
  ],
  [
    '-z <frames>',
    `its block (${DEFAULT_BLOCK_FRAMES}, or half of -b)`,
    (text) => ({ blockFrames: block(text) }),
  ],
  ['-w <on|off>', 'lower its mix so that it cannot clip (on)', (text) => ({ avoidsClipping: isOn(text) })],
  ['-c <min:max>', 'the channels that the next sub-device plays (0:1)', (text) => ({ played: range(text) })],
  ['-C <min:max>', 'the channels that it records (0:1)', (text) => ({ recorded: range(text) })],
  [
    '-e <encoding>',
    "its clients' encoding, unless they choose (s16)",
    (text) => ({ encoding: encoding(text) }),
  ],
  [
    '-r <hz>',
    "their rate, unless they choose, and the device's (48000)",
    (text) => ({ sampleRate: rate(text) }),
  ],
  ['-j <on|off>', 'whether their channels are joined or expanded (on)', (text) => ({ joins: isOn(text) })],
  [
    '-m <modes>',
    'what they may do: play, rec or mon, and midi (play,rec,midi)',
    (text) => ({ modes: values.streamModes(text) }),
  ],
  [
    '-t <slave|off>',
    'whether they wait for MMC (off)',
    (text) => ({ followsMidi: values.slaveOrOff(text) === 'slave' }),
  ],
  [
    '-v <volume>',
    'their highest volume, in thirds of a dB (127)',
    (text) => ({ volume: values.volume(text) }),
  ],
  [
    '-x <policy>',
    'if they cannot keep up: ignore, sync or error (ignore)',
    (text) => ({ latePolicy: values.latePolicy(text) }),
  ],
];

function subDeviceOf(name: string, settings: Settings): SubDeviceSpec {
  const { staysOpen, avoidsClipping, bufferFrames, blockFrames, ...own } = settings;
  return { ...own, name };
}

function sizesOf(settings: Settings, sampleRate: number): Pick<DeviceSpec, 'blockFrames' | 'bufferFrames'> {
  const {
    bufferFrames: given,
    blockFrames = given ? Math.min(values.MAX_BLOCK_FRAMES, given >> 1) : DEFAULT_BLOCK_FRAMES,
  } = settings;
  const mostFrames = SERVER_LIMITS.bufferSeconds * sampleRate;
  const bufferFrames =
    given ?? (settings.blockFrames ? 2 * blockFrames : Math.min(mostFrames, values.DEFAULT_BUFFER_FRAMES));
  if (bufferFrames < 2 * blockFrames)
    throw new UsageError('The buffer (-b) must hold at least two blocks (-z).');
  if (bufferFrames > mostFrames)
    throw new UsageError(
      `The buffer (-b, or twice -z) must be at most ${mostFrames} frames at ${sampleRate} Hz.`,
    );
  return { blockFrames, bufferFrames };
}

/** Collects a server as the command line goes by. */
export class ServerDraft {
  settings: Settings = { ...SUB_DEVICE_DEFAULTS, avoidsClipping: true };
  readonly hosts: (string | null)[] = [];
  readonly #drafts: Draft[] = [];
  readonly #midiPorts = new Set<string>();
  #current: Draft | null = null;

  /** A device that is named again keeps its first settings, and takes more sub-devices and ports. */
  begin(name: Draft['name'], settings: Settings | null = this.settings): Draft {
    const known = name === undefined ? undefined : this.#drafts.find((draft) => draft.name === name);
    this.#current = known ?? { name, settings, subDevices: [], midiPorts: [] };
    if (!known) this.#drafts.push(this.#current);
    return this.#current;
  }

  addSubDevice(name: string): void {
    const draft = this.#current ?? this.begin(null, null);
    if (!SUB_DEVICE_NAME.test(name)) throw new InvalidArgumentError(`It must be ${SUB_DEVICE_RULE}.`);
    if (draft.name === undefined)
      throw new InvalidArgumentError('A thru box has no sub-devices: put a -f before it.');
    if (draft.subDevices.some((other) => other.name === name))
      throw new InvalidArgumentError('The device has it already.');
    draft.subDevices.push(subDeviceOf(name, this.settings));
  }

  addPort(name: string): void {
    const draft = this.#current ?? this.begin(null, null);
    if (draft.name === undefined && isThruName(name))
      throw new InvalidArgumentError('Thru boxes cannot be joined.');
    draft.midiPorts.push(name);
    this.#midiPorts.add(name);
  }

  finish(unit: number): ServerSpec {
    if (this.#drafts.every(({ name }) => name === undefined)) this.begin(null, null);
    const boxes = this.#drafts.filter(({ name }) => name === undefined);
    const devices = this.#drafts.filter(({ name }) => name !== undefined);
    if (Math.max(boxes.length, devices.length, this.#midiPorts.size) > SERVER_LIMITS.units)
      throw new UsageError(`There can be ${SERVER_LIMITS.units} each of devices, thru boxes and MIDI ports.`);
    return {
      unit,
      hosts: this.hosts,
      devices: devices.map((draft, number) => this.#deviceOf(draft, number)),
      thruBoxes: boxes.map(({ settings, midiPorts }) => ({
        staysOpen: settings?.staysOpen ?? false,
        midiPorts,
      })),
      midiPorts: [...this.#midiPorts],
      reportsMidi: false,
    };
  }

  #deviceOf(draft: Draft, number: number): DeviceSpec {
    const settings = draft.settings ?? this.settings;
    // What follows the last device has nothing else to apply to.
    const usual = subDeviceOf(DEFAULT_SUB_DEVICE, draft === this.#current ? this.settings : settings);
    const subDevices = draft.subDevices.length > 0 ? draft.subDevices : [usual];
    const sampleRate = Math.max(...subDevices.map((subDevice) => subDevice.sampleRate));
    const output =
      draft.name ?? (draft.settings ? null : values.deviceNamed(process.env.AUDIODEVICE || 'default'));
    return {
      ...sizesOf(settings, sampleRate),
      key: String(number),
      number,
      source: { kind: 'card', output, input: null },
      sampleRate,
      staysOpen: settings.staysOpen ?? draft.name === null,
      avoidsClipping: settings.avoidsClipping,
      subDevices,
      midiPorts: draft.midiPorts,
    };
  }
}

/** Returns the draft, which fills as the command line is parsed. */
export function addSndiodFlags(command: Command): ServerDraft {
  const draft = new ServerDraft();
  command
    .option(
      '-f <device>',
      'add a device, by a name or id from `wavedesk devices`',
      (name) => void draft.begin(values.deviceNamed(name)),
    )
    .option('-s <name>', 'add a sub-device to it, which clients open as snd/NAME', (name) =>
      draft.addSubDevice(name),
    )
    .option('-M', 'add a MIDI thru box, for the ports that follow')
    .on('option:M', () => draft.begin(undefined))
    .option('-q <port>', 'add a MIDI port that controls the device, or is part of the box', (name) =>
      draft.addPort(name),
    );
  for (const [flags, help, parse] of SETTING_FLAGS)
    command.option(flags, help, (text) => void (draft.settings = { ...draft.settings, ...parse(text) }));
  command
    .option(
      '-U <unit>',
      "the server's number, as in snd,1/0 (0)",
      numberIn(0, SERVER_LIMITS.units - 1, 'whole'),
    )
    .option(
      '-L <address>',
      'listen on TCP too, or with - on every address',
      (host) => void draft.hosts.push(host === '-' ? null : host),
    )
    .option('-d', 'say what is going on');
  return draft;
}
