// aucat's flags. Their order matters: each file takes the settings that stand before it.
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { FULL_VOLUME } from '../../../engine/aucat/routing.ts';
import type { AucatJob, FileSpec, LiveSettings } from '../../../engine/aucat/types.ts';
import { isNamedPipe } from '../../../engine/devices/midi/raw.ts';
import { WRITABLE_CONTAINERS, type WritableContainer } from '../../../engine/formats/catalogue.ts';
import { FILE_LIMITS } from '../../../engine/formats/limits.ts';
import { UsageError } from '../command.ts';
import {
  DEFAULT_BUFFER_FRAMES,
  MAX_BLOCK_FRAMES,
  MIN_BLOCK_FRAMES,
  channelRange,
  deviceNamed,
  encoding,
  latePolicy,
  onOrOff,
  oneOf,
  slaveOrOff,
  streamModes,
  volume,
} from './sndio-values.ts';
import { numberIn } from './values.ts';

type FileSettings = Omit<FileSpec, 'path'>;

export interface AucatFlags {
  readonly b?: number;
  readonly d?: true;
  readonly f?: string;
  readonly g?: number;
  readonly n?: true;
  readonly q?: string;
  readonly t?: 'slave' | 'off';
  readonly w?: 'on' | 'off';
  readonly z?: number;
  readonly midiOut?: string;
}

const DEFAULTS: FileSettings = {
  firstChannel: 0,
  channelCount: 2,
  encoding: 's24',
  container: 'auto',
  sampleRate: 48_000,
  joins: false,
  startFrame: 0,
  volume: FULL_VOLUME,
  latePolicy: 'ignore',
  monitors: false,
};

const position = numberIn(0, Number.MAX_SAFE_INTEGER, 'whole');
const container = oneOf('auto', ...(Object.keys(WRITABLE_CONTAINERS) as WritableContainer[]));

/** Those with a capital have an older twin, which is for outputs only. */
const FILE_FLAGS: readonly [string, string, string, (text: string) => Partial<FileSettings>][] = [
  [
    'cC',
    'min:max',
    'the channels of the next files (0:1)',
    (text) => channelRange(text, FILE_LIMITS.channels),
  ],
  [
    'eE',
    'encoding',
    'their encoding, such as s16, s24le3 or s24le4lsb (s24)',
    (text) => ({ encoding: encoding(text) }),
  ],
  ['hH', 'type', 'their container (auto)', (text) => ({ container: container(text) })],
  [
    'j',
    'on|off',
    'whether their channels are joined or expanded (off)',
    (text) => ({ joins: onOrOff(text) === 'on' }),
  ],
  [
    'm',
    'mode',
    "what the next outputs record: rec, the device's input, or mon, the mix (rec)",
    (text) => ({ monitors: streamModes(text).includes('mon') }),
  ],
  ['p', 'frame', 'where on the timeline they start (0)', (text) => ({ startFrame: position(text) })],
  [
    'rR',
    'hz',
    'their sample rate (48000)',
    (text) => ({ sampleRate: numberIn(1, FILE_LIMITS.sampleRate, 'whole')(text) }),
  ],
  ['v', 'volume', 'their volume, in thirds of a dB (127)', (text) => ({ volume: volume(text) })],
  [
    'xX',
    'policy',
    'if they cannot keep up: ignore, sync or error (ignore)',
    (text) => ({ latePolicy: latePolicy(text) }),
  ],
];

/** Collects the files as the command line goes by. */
class FileList {
  readonly inputs: FileSpec[] = [];
  readonly outputs: FileSpec[] = [];
  #shared = DEFAULTS;
  #forOutputs: Partial<FileSettings> = {};
  #sinceLastFile: Partial<FileSettings> = {};

  set(settings: Partial<FileSettings>): void {
    this.#shared = { ...this.#shared, ...settings };
    Object.assign(this.#sinceLastFile, settings);
  }

  setForOutputs(settings: Partial<FileSettings>): void {
    Object.assign(this.#forOutputs, settings);
    const earlier = Object.entries(this.#sinceLastFile);
    this.#sinceLastFile = Object.fromEntries(earlier.filter(([key]) => !(key in settings)));
  }

  addInput(path: string): void {
    this.inputs.push({ ...this.#shared, path });
    this.#sinceLastFile = {};
  }

  /** A capital holds until its small letter is given for an output. */
  addOutput(path: string): void {
    const held = Object.entries(this.#forOutputs).filter(([key]) => !(key in this.#sinceLastFile));
    this.#forOutputs = Object.fromEntries(held);
    this.outputs.push({ ...this.#shared, ...this.#forOutputs, path });
    this.#sinceLastFile = {};
  }
}

/** Returns the lists of files, which fill as the command line is parsed. */
export function addAucatFlags(command: Command): Pick<AucatJob, 'inputs' | 'outputs'> {
  const files = new FileList();
  command
    .helpOption('--help')
    .option('-i <file>', 'play a file, or - for standard input', (path) => files.addInput(path))
    .option('-o <file>', 'record a file, or - for standard output', (path) => files.addOutput(path));
  for (const [[letter, capital], value, help, parse] of FILE_FLAGS) {
    command.option(`-${letter} <${value}>`, help, (text) => files.set(parse(text)));
    if (capital)
      command.option(`-${capital} <${value}>`, `as -${letter}, for outputs only`, (text) =>
        files.setForOutputs(parse(text)),
      );
  }
  command
    .option('-n', 'offline: mix the inputs into the outputs, with no device')
    .option('-w <on|off>', 'lower the mix so that it cannot clip (off)', onOrOff)
    .option('-f <device>', 'the audio device (AUDIODEVICE, or the default)')
    .option('-b <frames>', `the device's buffer (${DEFAULT_BUFFER_FRAMES})`, numberIn(1, 2 ** 24, 'whole'))
    .option('-z <frames>', "the device's block (half of the buffer)", numberIn(1, 2 ** 24, 'whole'))
    .option('-g <frame>', 'where on the timeline the device starts (0)', position)
    .option('-q <port>', 'take MIDI control from a port, a device file or a named pipe')
    .option('-t <slave|off>', 'whether -q starts and stops the files (slave)', slaveOrOff)
    .option('--midi-out <port>', 'where volumes and time code go (the port of -q, unless it is a pipe)')
    .option('-d', 'say what is going on');
  return files;
}

export function checkFiles({ inputs, outputs }: AucatJob, flags: AucatFlags): void {
  if (flags.n && (inputs.length === 0 || outputs.length === 0))
    throw new UsageError('-n needs at least one -i and one -o.');
  if (flags.n && (flags.f ?? flags.q ?? flags.midiOut) !== undefined)
    throw new UsageError('-n uses no device and no MIDI port, so it takes no -f, -q or --midi-out.');
  if (inputs.length + outputs.length === 0)
    throw new UsageError('Give a file to play with -i, or one to record with -o.');
  if (inputs.length === 0 && outputs.some(({ monitors }) => monitors))
    throw new UsageError('-m mon records what is played, so it needs at least one -i.');
  if (inputs.filter(({ path }) => path === '-').length > 1)
    throw new UsageError('Standard input can be played only once.');
  const paths = outputs.map(({ path }) => resolve(path));
  const twice = outputs.find((_, index) => paths.indexOf(paths[index]) !== index);
  if (twice) throw new UsageError(`${twice.path} is given to -o twice.`);
}

export function liveSettingsOf(flags: AucatFlags): LiveSettings {
  const { f: device = process.env.AUDIODEVICE || 'default', q: midiInput = null } = flags;
  const midiOutput = flags.midiOut ?? midiInput;
  const sharesPipe = midiInput !== null && midiInput === midiOutput && isNamedPipe(midiInput);
  if (sharesPipe && flags.midiOut)
    throw new UsageError('A named pipe carries one direction: give --midi-out another.');
  const blockFrames = flags.z ?? Math.floor((flags.b ?? DEFAULT_BUFFER_FRAMES) / 2);
  return {
    device: deviceNamed(device),
    blockFrames: Math.min(MAX_BLOCK_FRAMES, Math.max(MIN_BLOCK_FRAMES, blockFrames)),
    startFrame: flags.g ?? 0,
    midiInput,
    midiOutput: sharesPipe ? null : midiOutput,
    followsMidi: midiInput !== null && flags.t !== 'off',
  };
}
