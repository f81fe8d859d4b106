import { FULL_VOLUME } from '../aucat/routing.ts';
import type { ChannelRange, LatePolicy, StreamMode } from '../aucat/types.ts';
import type { MidiMessage } from '../devices/midi/parser.ts';
import type { PatchMemory } from './patch.ts';

/** A name for some of a device's channels, and what a client of that name gets unless it asks otherwise. */
export interface SubDeviceSpec {
  readonly name: string;
  /** Never both `rec` and `mon`. */
  readonly modes: readonly StreamMode[];
  readonly played: ChannelRange;
  readonly recorded: ChannelRange;
  readonly joins: boolean;
  readonly encoding: string;
  readonly sampleRate: number;
  /** From 0 to 127. It applies on top of each client's own. */
  readonly volume: number;
  readonly latePolicy: LatePolicy;
  /** Whether its clients wait for MMC. */
  readonly followsMidi: boolean;
}

export const SUB_DEVICE_DEFAULTS: Omit<SubDeviceSpec, 'name'> = {
  modes: ['play', 'rec', 'midi'],
  played: { firstChannel: 0, channelCount: 2 },
  recorded: { firstChannel: 0, channelCount: 2 },
  joins: true,
  encoding: 's16',
  sampleRate: 48_000,
  volume: FULL_VOLUME,
  latePolicy: 'ignore',
  followsMidi: false,
};

/** A sound card, by the names that a `StreamRequest` takes, or a patch into the app's engine. */
export type DeviceSource =
  | { readonly kind: 'card'; readonly output: string | null; readonly input: string | null }
  | { readonly kind: 'patch'; readonly memory: PatchMemory };

export interface DeviceSpec {
  /** A device keeps its clients through a change of the list for as long as this stays. */
  readonly key: string;
  /** As in `snd/0`. Several may share one. */
  readonly number: number;
  readonly source: DeviceSource;
  readonly sampleRate: number;
  readonly blockFrames: number;
  readonly bufferFrames: number;
  /** Whether it is open without clients too. */
  readonly staysOpen: boolean;
  readonly avoidsClipping: boolean;
  readonly subDevices: readonly SubDeviceSpec[];
  /** The ports that control it. */
  readonly midiPorts: readonly string[];
}

export interface ThruSpec {
  readonly staysOpen: boolean;
  readonly midiPorts: readonly string[];
}

export interface ServerSpec {
  readonly unit: number;
  /** Where TCP listens. Null is every address. */
  readonly hosts: readonly (string | null)[];
  readonly devices: readonly DeviceSpec[];
  /** The first thru boxes. The others have no ports. */
  readonly thruBoxes: readonly ThruSpec[];
  /** Every port of the devices and thru boxes, in the order that numbers them. */
  readonly midiPorts: readonly string[];
  /** Whether the owner is told of what is played into the thru boxes. */
  readonly reportsMidi: boolean;
}

export interface ClientStatus {
  readonly id: number;
  /** As `sndioctl` has it, for a client with a volume. */
  readonly name: string;
  /** What it has opened, such as `snd/default` or `midithru/0`. */
  readonly port: string;
  /** Null for MIDI and for controls. */
  readonly stream: {
    readonly plays: boolean;
    readonly records: boolean;
    readonly sampleRate: number;
    readonly encoding: string;
    readonly volume: number;
    /** How often it has not kept up. */
    readonly lateCount: number;
  } | null;
}

export type ServerCommand =
  | { readonly type: 'devices'; readonly devices: readonly DeviceSpec[] }
  | { readonly type: 'volume'; readonly client: number; readonly volume: number }
  | { readonly type: 'levels' | 'close' };

export type ServerReport =
  | { readonly type: 'ready'; readonly addresses: readonly string[] }
  | { readonly type: 'failed' | 'warn' | 'log'; readonly text: string }
  | { readonly type: 'closed' }
  | { readonly type: 'clients'; readonly clients: readonly ClientStatus[] }
  /** Each client's linear peak since the last time, by its id. */
  | { readonly type: 'levels'; readonly peaks: Readonly<Record<number, number>> }
  /** The server itself was late while something played. */
  | { readonly type: 'break'; readonly subDevices: readonly string[] }
  /** A channel message in a thru box. Null says that a sender has left, perhaps with keys held down. */
  | { readonly type: 'midi'; readonly port: string; readonly message: MidiMessage | null };

export type Report = (report: ServerReport) => void;
