import { existsSync, readdirSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { describeError } from '../../errors.ts';
import type { Link, OutputLink, PortDriver } from './link.ts';
import { commandsIn, type MidiCommand } from './messages.ts';
import { MidiParser, type MidiMessage } from './parser.ts';
import { rawDriver } from './raw.ts';
import { loadMidiLibrary, systemDriver, systemPortNames } from './system.ts';

const CHECK_MS = 250;
const ACTIVE_SENSING = 0xfe;
/** A sender of active sensing is never silent for more than 300 ms. Counting checks forgives a stall of this thread. */
const SILENT_CHECKS = 3;
const ALSA_DEVICES = '/dev/snd';

export interface MidiPortList {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** Why the system's named ports cannot be used. */
  readonly problem: string | null;
}

/** Never throws. Without named ports it offers ALSA's raw device files. */
export function listMidiPorts(): MidiPortList {
  try {
    const { Input, Output } = loadMidiLibrary();
    return { inputs: systemPortNames(Input), outputs: systemPortNames(Output), problem: null };
  } catch (error) {
    const files = existsSync(ALSA_DEVICES) ? readdirSync(ALSA_DEVICES) : [];
    const paths = files.filter((file) => file.startsWith('midi')).map((file) => `${ALSA_DEVICES}/${file}`);
    return { inputs: paths, outputs: paths, problem: `No named MIDI ports: ${describeError(error)}.` };
  }
}

/** A port's name may hold a slash, so a relative path counts only if there is such a file. */
function driverFor(name: string): PortDriver {
  return isAbsolute(name) || existsSync(name) ? rawDriver : systemDriver();
}

export interface PortOptions {
  /** Called when the port comes back or goes away, but not for the first attempt to open it. */
  readonly onChange?: () => void;
  /** Called when an input closes or goes away, or its active sensing stops, as it does when a cable is pulled. */
  readonly onLost?: () => void;
  readonly driver?: PortDriver;
  readonly maxSysexBytes?: number;
}

/** A port that is opened again whenever it has gone away and come back. It never throws. */
class Port<Connection extends Link> {
  /** Why the port is not open. */
  problem: string | null = null;
  protected link: Connection | null = null;
  readonly #name: string;
  readonly #open: () => Connection | null;
  readonly #timer: NodeJS.Timeout;

  constructor(name: string, open: () => Connection | null, onChange?: () => void) {
    this.#name = name;
    this.#open = open;
    this.#check();
    this.#timer = setInterval(() => {
      const { link, problem } = this;
      this.#check();
      if (link !== this.link || problem !== this.problem) onChange?.();
    }, CHECK_MS).unref();
  }

  #check(): void {
    try {
      if (this.link?.isAlive()) return;
      this.disconnect();
      this.link = this.#open();
      this.problem = null;
    } catch (error) {
      const reason = describeError(error).replace(`${this.#name}: `, '');
      this.problem = `Cannot open the MIDI port "${this.#name}": ${reason}.`;
    }
  }

  protected disconnect(): void {
    const { link } = this;
    this.link = null;
    try {
      link?.close();
    } catch {
      // A device that has been unplugged may refuse even this.
    }
  }

  close(): void {
    clearInterval(this.#timer);
    this.disconnect();
  }
}

/** `name` is a port's name, or the path of a device file or named pipe. */
export class MidiMessageInput extends Port<Link> {
  constructor(name: string, onMessage: (message: MidiMessage) => void, options: PortOptions = {}) {
    const open = (): Link => {
      const parser = new MidiParser(onMessage, options.maxSysexBytes);
      let silentChecks: number | null = null;
      const link = (options.driver ?? driverFor(name)).openInput(name, (bytes) => {
        if (bytes.length > 0 && (silentChecks !== null || bytes.includes(ACTIVE_SENSING))) silentChecks = 0;
        parser.push(bytes);
      });
      return {
        isAlive() {
          if (silentChecks !== null && ++silentChecks >= SILENT_CHECKS) {
            silentChecks = null;
            options.onLost?.();
          }
          return link.isAlive();
        },
        close() {
          options.onLost?.();
          link.close();
        },
      };
    };
    super(name, open, options.onChange);
  }
}

/** For a control surface or a sequencer. */
export class MidiInput extends MidiMessageInput {
  constructor(name: string, onCommand: (command: MidiCommand) => void, options: PortOptions = {}) {
    super(name, (message) => commandsIn(message).forEach((command) => onCommand(command)), options);
  }
}

export class MidiOutput extends Port<OutputLink> {
  constructor(name: string, options: PortOptions = {}) {
    super(name, () => (options.driver ?? driverFor(name)).openOutput(name), options.onChange);
  }

  /** While the port is away, messages are dropped: they would be stale when it came back. */
  send(message: MidiMessage): void {
    try {
      this.link?.send(Uint8Array.from(message));
    } catch {
      this.disconnect();
    }
  }
}
