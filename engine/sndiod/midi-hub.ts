import { MAX_DUMP_BYTES, type MidiMessage } from '../devices/midi/parser.ts';
import { MidiMessageInput, MidiOutput } from '../devices/midi/ports.ts';
import { isNamedPipe } from '../devices/midi/raw.ts';
import { WavedeskError } from '../errors.ts';

/** A client, a port or a device's controls. What it says goes to all others in its hubs, and no further, so nothing loops. */
export class MidiMember {
  readonly hubs = new Set<MidiHub>();
  readonly hear: (message: MidiMessage) => void;

  constructor(hear: (message: MidiMessage) => void) {
    this.hear = hear;
  }

  join(hub: MidiHub): void {
    this.hubs.add(hub);
    hub.members.add(this);
  }

  leave(): void {
    for (const hub of this.hubs) hub.members.delete(this);
    this.hubs.clear();
  }

  say(message: MidiMessage): void {
    const others = new Set([...this.hubs].flatMap(({ members }) => [...members]));
    for (const member of others) if (member !== this) member.hear(message);
  }
}

/** A thru box, the control port of a device, or the way to one port. It passes whole messages, so merging garbles none. */
export class MidiHub {
  readonly members = new Set<MidiMember>();
  onSenderLeft: () => void = () => undefined;
  readonly #ports: readonly MidiPort[];

  constructor(ports: readonly MidiPort[] = []) {
    this.#ports = ports;
    for (const { member } of ports) member.join(this);
  }

  /** Keeps its ports open until the function that it returns is called. It throws if one is not there. */
  hold(): () => void {
    const held: MidiPort[] = [];
    const release = (): void => held.splice(0).forEach((port) => port.release());
    try {
      for (const port of this.#ports) held.push(port.hold());
    } catch (error) {
      release();
      throw error;
    }
    return release;
  }
}

/** A port of the system, a device file or a named pipe, which is open while anybody holds it. */
export class MidiPort {
  readonly member = new MidiMember((message) => this.#output?.send(message));
  readonly #name: string;
  readonly #warn: (text: string) => void;
  #input: MidiMessageInput | null = null;
  #output: MidiOutput | null = null;
  #holders = 0;

  constructor(name: string, warn: (text: string) => void) {
    this.#name = name;
    this.#warn = warn;
  }

  hold(): this {
    if (this.#holders++ > 0) return this;
    const onChange = (): void => void (this.#problem && this.#warn(this.#problem));
    const options = { onChange, maxSysexBytes: MAX_DUMP_BYTES };
    this.#input = new MidiMessageInput(this.#name, (message) => this.member.say(message), options);
    this.#output = isNamedPipe(this.#name) ? null : new MidiOutput(this.#name);
    const problem = this.#problem;
    if (problem === null) return this;
    this.release();
    throw new WavedeskError(problem);
  }

  release(): void {
    if (--this.#holders > 0) return;
    this.#input?.close();
    this.#output?.close();
    this.#input = this.#output = null;
  }

  /** A port that only sends, or only receives, is in order. */
  get #problem(): string | null {
    return this.#output?.problem === null ? null : (this.#input?.problem ?? null);
  }
}
