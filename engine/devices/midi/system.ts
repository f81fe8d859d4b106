// The system's named ports, through RtMidi: ALSA's sequencer, CoreMIDI or Windows MM.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { packageRoot } from '../../threads/package-root.ts';
import type { Link, PortDriver } from './link.ts';

interface NativePort {
  getPortCount(): number;
  getPortName(index: number): string;
  openPort(index: number): void;
  destroy(): void;
}

interface NativeInput extends NativePort {
  ignoreTypes(sysex: boolean, timing: boolean, activeSensing: boolean): void;
  on(event: 'messageBuffer', listener: (deltaSeconds: number, bytes: Buffer) => void): void;
}

interface NativeOutput extends NativePort {
  sendMessage(bytes: Buffer): void;
}

/** What we use of @julusian/midi, which is optional. */
export interface MidiLibrary {
  readonly Input: new () => NativeInput;
  readonly Output: new () => NativeOutput;
}

export function loadMidiLibrary(): MidiLibrary {
  // RtMidi would find this out too, but prints about it from C.
  if (process.platform === 'linux' && !existsSync('/dev/snd/seq'))
    throw new WavedeskError('this system has no ALSA sequencer (/dev/snd/seq), so only ports by path work');
  try {
    return createRequire(join(packageRoot(), 'package.json'))('@julusian/midi') as MidiLibrary;
  } catch (cause) {
    throw new WavedeskError('the package @julusian/midi will not load, so only ports by path work', {
      cause,
    });
  }
}

function namesOf(port: NativePort): string[] {
  return Array.from({ length: port.getPortCount() }, (_, index) => port.getPortName(index));
}

/** ALSA ends a name with client and port numbers, and the client's changes when a device is plugged in again. */
const withoutClient = (name: string): string => name.replace(/ \d+(:\d+)$/, ' $1');

function connect(port: NativePort, name: string): Link {
  try {
    const names = namesOf(port);
    const found = names.includes(name)
      ? name
      : names.find((other) => withoutClient(other) === withoutClient(name));
    if (found === undefined) throw new WavedeskError('there is no port of that name');
    port.openPort(names.indexOf(found));
    return { isAlive: () => namesOf(port).includes(found), close: () => port.destroy() };
  } catch (error) {
    port.destroy();
    throw error;
  }
}

export function systemPortNames(Port: new () => NativePort): string[] {
  const port = new Port();
  try {
    return namesOf(port);
  } finally {
    port.destroy();
  }
}

export function systemDriver(load: () => MidiLibrary = loadMidiLibrary): PortDriver {
  return {
    openInput(name, onBytes) {
      const port = new (load().Input)();
      // By default RtMidi drops system exclusive messages, which carry MMC, and active sensing.
      port.ignoreTypes(false, true, false);
      port.on('messageBuffer', (_deltaSeconds, bytes) => onBytes(bytes));
      return connect(port, name);
    },

    openOutput(name) {
      const port = new (load().Output)();
      return { ...connect(port, name), send: (bytes) => port.sendMessage(Buffer.from(bytes)) };
    },
  };
}
