// Commands cross as JSON in a ring, which the audio thread checks before each block at the cost of one load.
// One that carries shared memory, or does not fit, goes through a port, and serial numbers keep the order.
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { PacketRing } from './packet-ring.ts';

const RING_WORDS = 2 ** 18;
/** The serial number and the length in bytes. */
const PREFIX_WORDS = 2;

export interface CommandLink {
  readonly ring: SharedArrayBuffer;
  readonly sentCount: Int32Array;
  readonly port: MessagePort;
}

export class CommandSender<Command> {
  /** For the receiver. Its port must be transferred. */
  readonly link: CommandLink;
  readonly #ring: PacketRing;
  readonly #port: MessagePort;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    const sentCount = new Int32Array(new SharedArrayBuffer(4));
    this.link = { ring: PacketRing.allocate(RING_WORDS), sentCount, port: port2 };
    this.#ring = new PacketRing(this.link.ring);
    this.#port = port1;
  }

  /** For a command that survives JSON. */
  send(command: Command): void {
    const text = JSON.stringify(command);
    const byteLength = Buffer.byteLength(text);
    const at = this.#ring.reserve(PREFIX_WORDS + Math.ceil(byteLength / 4));
    if (at < 0) return this.sendParcel(command);
    this.#ring.words.set([this.link.sentCount[0], byteLength], at);
    this.#ring.bytes.write(text, 4 * (at + PREFIX_WORDS));
    this.#ring.publish();
    Atomics.add(this.link.sentCount, 0, 1);
  }

  sendParcel(command: Command): void {
    this.#port.postMessage(command);
    Atomics.add(this.link.sentCount, 0, 1);
  }

  close(): void {
    this.#port.close();
  }
}

export class CommandReceiver<Command> {
  readonly #link: CommandLink;
  readonly #ring: PacketRing;
  #serial = 0;

  constructor(link: CommandLink) {
    this.#link = link;
    this.#ring = new PacketRing(link.ring);
  }

  /** It allocates only when there is a command. */
  next(): Command | undefined {
    const serial = this.#serial;
    if (serial === Atomics.load(this.#link.sentCount, 0)) return undefined;
    this.#serial = (serial + 1) | 0;
    const { words, bytes } = this.#ring;
    const at = this.#ring.peek();
    if (at < 0 || words[at] !== serial) return receiveMessageOnPort(this.#link.port)?.message as Command;
    const start = 4 * (at + PREFIX_WORDS);
    const text = bytes.toString('utf8', start, start + words[at + 1]);
    this.#ring.release();
    return JSON.parse(text) as Command;
  }
}
