import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { WavedeskError } from '../errors.ts';
import { describeDevices, type IndexedDevice } from './catalogue.ts';
import { PacketReader, PacketWriter } from './link.ts';
import type { Block, DriverMessage, Latencies, OpenCommand, StreamNumber } from './link.ts';

/** A sound server that was idle can take seconds to deliver its first block. */
const ANSWER_TIMEOUT_MS = 15_000;
const RETRY_MS = 5;

type Opened = Extract<DriverMessage, { type: 'opened' }>;

/** A stream that has delivered a block. PortAudio gives latencies twice: as it opens, and with each callback. */
export interface Running {
  readonly blockFrames: number;
  readonly stated: Latencies;
  readonly stamped: Latencies;
}

/** Null is a device that says nothing. */
type Outcome = Running | { readonly problem: string } | null;

interface Opening {
  opened: Opened | null;
  settle(outcome: Outcome): void;
}

function connectTo(path: string, reader: PacketReader): Promise<Socket | null> {
  const buffer = Buffer.alloc(65_536);
  const callback = (length: number): boolean => {
    reader.push(buffer, length);
    return true;
  };
  return new Promise((resolve) => {
    const socket: Socket = connect({ path, onread: { buffer, callback } }, () => resolve(socket));
    socket.on('error', () => resolve(null));
  });
}

/** This thread's end of the link to a driver process, which ends when the link does. */
export class Connection {
  readonly writer: PacketWriter;
  devices: readonly IndexedDevice[] = [];
  onBlock: (stream: StreamNumber, block: Block) => void = () => undefined;
  onClose: () => void = () => undefined;
  readonly #socket: Socket;
  readonly #openings: (Opening | null)[] = [null, null];
  #greet: (problem: string | null) => void = () => undefined;

  private constructor(socket: Socket) {
    this.#socket = socket;
    this.writer = new PacketWriter(socket);
    socket.on('close', () => {
      this.#greet('The sound driver does not answer.');
      for (const opening of this.#openings) opening?.settle(null);
      this.onClose();
    });
  }

  /** Connects as soon as the process listens, and waits for its list of devices. */
  static async to(address: string): Promise<Connection> {
    const reader = new PacketReader({
      message: (message): void => connection.#onMessage(message),
      block: (stream, block): void => connection.#onBlock(stream, block),
    });
    const deadline = performance.now() + ANSWER_TIMEOUT_MS;
    let socket: Socket | null;
    while (!(socket = await connectTo(address, reader))) {
      if (performance.now() > deadline) throw new WavedeskError('The sound driver did not start.');
      await sleep(RETRY_MS);
    }
    const connection = new Connection(socket);
    const timer = setTimeout(() => connection.#socket.destroy(), ANSWER_TIMEOUT_MS);
    const problem = await new Promise<string | null>((resolve) => (connection.#greet = resolve));
    clearTimeout(timer);
    if (problem === null) return connection;
    connection.close();
    throw new WavedeskError(problem);
  }

  /** Opens and starts a stream. Its blocks go to `onBlock` once this has resolved. */
  open(command: OpenCommand): Promise<Outcome> {
    if (this.#socket.destroyed) return Promise.resolve(null);
    return new Promise((resolve) => {
      const settle = (outcome: Outcome): void => {
        clearTimeout(timer);
        this.#openings[command.stream] = null;
        resolve(outcome);
      };
      const timer = setTimeout(() => settle(null), ANSWER_TIMEOUT_MS);
      this.#openings[command.stream] = { opened: null, settle };
      this.writer.open(command);
    });
  }

  close(): void {
    this.onBlock = this.onClose = () => undefined;
    this.#socket.destroy();
  }

  #onMessage(message: DriverMessage): void {
    if (message.type === 'failed') return this.#greet(`PortAudio will not start: ${message.problem}.`);
    if (message.type === 'devices') {
      this.devices = describeDevices(message.devices);
      return this.#greet(null);
    }
    const opening = this.#openings[message.stream];
    if (message.type === 'refused') opening?.settle(message);
    else if (opening) opening.opened = message;
  }

  #onBlock(stream: StreamNumber, block: Block): void {
    const opening = this.#openings[stream];
    if (opening === null) return this.onBlock(stream, block);
    const { opened } = opening;
    if (opened) opening.settle({ blockFrames: opened.blockFrames, stated: opened, stamped: { ...block } });
  }
}
