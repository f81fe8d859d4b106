// A move of a fader or knob crosses as a few words in a ring. Any other command goes through a port, and serial numbers
// keep the order. A thread checks for both at the cost of one load.
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { ValueChange } from '../../graph/values.ts';
import { PacketRing } from './packet-ring.ts';

const RING_WORDS = 2 ** 14;
const [SERIAL, GROUP, STRIP, PART, ITEM, PARAM, VALUE, EVENT_WORDS] = [0, 1, 2, 3, 4, 5, 6, 8];

export interface ValueEvent extends ValueChange {
  readonly type: 'value';
  readonly group: number;
  /** The strip's place in its group. */
  readonly strip: number;
}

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

  send(command: Command | ValueEvent): void {
    this.#port.postMessage(command);
    Atomics.add(this.link.sentCount, 0, 1);
  }

  /** If the ring is full, the port takes it. */
  sendValue(event: ValueEvent): void {
    const { group, strip, part, item, param, value } = event;
    const at = this.#ring.reserve(EVENT_WORDS);
    if (at < 0) return this.send(event);
    this.#ring.words.set([this.link.sentCount[0], group, strip, part, item, param], at);
    this.#ring.bytes.writeDoubleLE(value, 4 * (at + VALUE));
    this.#ring.publish();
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
  next(): Command | ValueEvent | undefined {
    const serial = this.#serial;
    if (serial === Atomics.load(this.#link.sentCount, 0)) return undefined;
    this.#serial = (serial + 1) | 0;
    const { words, bytes } = this.#ring;
    const at = this.#ring.peek();
    if (at < 0 || words[at + SERIAL] !== serial)
      return receiveMessageOnPort(this.#link.port)?.message as Command;
    const event: ValueEvent = {
      type: 'value',
      group: words[at + GROUP],
      strip: words[at + STRIP],
      part: words[at + PART],
      item: words[at + ITEM],
      param: words[at + PARAM],
      value: bytes.readDoubleLE(4 * (at + VALUE)),
    };
    this.#ring.release();
    return event;
  }
}
