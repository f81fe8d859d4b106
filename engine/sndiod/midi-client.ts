import { MAX_DUMP_BYTES, MidiParser, type MidiMessage } from '../devices/midi/parser.ts';
import { MidiMember, type MidiHub } from './midi-hub.ts';
import type { Client, Peer } from './peer.ts';
import { dataReply, reply } from './replies.ts';
import { ClientError, outOfTurn, type Hello, type Request } from './requests.ts';

/** A sender gets this much room at a time: 16 times what a MIDI cable carries. */
const ROOM_BYTES = 512;
const ROOM_MS = 10;

/** A program at a MIDI port. */
export class MidiClient implements Client {
  readonly status: Client['status'];
  readonly #peer: Peer;
  readonly #member: MidiMember;
  readonly #parser = new MidiParser((message) => this.#member.say(message), MAX_DUMP_BYTES);
  readonly #release: () => void;
  #roomBytes = 0;
  #timer: NodeJS.Timeout | undefined;
  /** What it has heard in this turn of the event loop, which goes out in one message. */
  #heard: MidiMessage[] = [];

  /** `release` lets go of what was opened for it, and `greeting` is the first that it hears. */
  constructor(
    peer: Peer,
    hello: Hello,
    port: string,
    hub: MidiHub,
    release: () => void,
    greeting: readonly MidiMessage[] = [],
  ) {
    this.status = { name: hello.program, port, stream: null };
    this.#peer = peer;
    this.#member = new MidiMember((message) => hello.receives && this.#hear(message));
    this.#release = () => {
      if (hello.sends) hub.onSenderLeft();
      release();
    };
    this.#member.join(hub);
    if (hello.sends) this.#grantSoon();
    greeting.forEach(this.#member.hear);
  }

  obey(request: Request): void {
    if (request.type !== 'data') throw outOfTurn(request);
    this.#roomBytes -= request.bytes.length;
    if (this.#roomBytes < 0) throw new ClientError('it sent more than there was room for');
    this.#parser.push(request.bytes);
    this.#grantSoon();
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#member.leave();
    this.#release();
  }

  #hear(message: MidiMessage): void {
    if (this.#heard.push(message) > 1) return;
    setImmediate(() => this.#peer.send(dataReply(Uint8Array.from(this.#heard.splice(0).flat()))));
  }

  #grantSoon(): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#peer.send(reply('credit', ROOM_BYTES - this.#roomBytes));
      this.#roomBytes = ROOM_BYTES;
    }, ROOM_MS);
  }
}
