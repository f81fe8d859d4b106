import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { WavedeskError } from '../errors.ts';
import { BlockSender, PRIMED_BLOCKS, PacketReader, sendMessage, type DriverMessage } from './link.ts';
import { atRate } from './resampled.ts';
import type { AudioDevice, AudioStream, StreamFormat, StreamHandler } from './types.ts';

const ANSWER_TIMEOUT_MS = 15_000;
const RETRY_MS = 10;
const WATCH_MS = 250;
/** Counted in ticks, not by the clock, so that a stall of this thread is not blamed on the device. */
const SILENT_TICKS = 6;
/** A sound server that was idle can take two seconds to deliver its first block. */
const STARTING_TICKS = 24;
/** What PortAudio's own buffers add to the round trip, as seen on PulseAudio. */
const HOST_BLOCKS = 3;

/** This thread's end of the link to a driver process, which ends when the link does. */
class Connection {
  #socket: Socket | undefined;
  onMessage: (message: DriverMessage) => void = () => undefined;
  onBlock: (samples: Float32Array) => void = () => undefined;
  onClose: () => void = () => undefined;

  /** Connects as soon as the process listens, and waits for its first message. */
  async open(address: string): Promise<{ socket: Socket; answer: DriverMessage }> {
    const deadline = performance.now() + ANSWER_TIMEOUT_MS;
    while (!(this.#socket = await this.#connect(address))) {
      if (performance.now() > deadline) throw new WavedeskError('The sound driver did not start.');
      await sleep(RETRY_MS);
    }
    const socket = this.#socket.on('close', () => this.onClose());
    const timer = setTimeout(() => socket.destroy(), ANSWER_TIMEOUT_MS);
    const answer = await new Promise<DriverMessage>((resolve) => {
      this.onMessage = resolve;
      this.onClose = () => resolve({ type: 'failed', problem: 'The sound driver does not answer.' });
    });
    clearTimeout(timer);
    if (answer.type !== 'failed') return { socket, answer };
    socket.destroy();
    throw new WavedeskError(answer.problem);
  }

  #connect(path: string): Promise<Socket | undefined> {
    const reader = new PacketReader({
      message: (message) => this.onMessage(message),
      block: (samples) => this.onBlock(samples),
    });
    const buffer = Buffer.alloc(65_536);
    const callback = (length: number): boolean => {
      reader.push(buffer, length);
      return true;
    };
    return new Promise((resolve) => {
      const socket: Socket = connect({ path, onread: { buffer, callback } }, () => resolve(socket));
      socket.on('error', () => resolve(undefined));
    });
  }
}

class DriverStream implements AudioStream {
  readonly format: StreamFormat;
  readonly roundTripFrames: number;
  readonly maxFrames: number;
  readonly #connection: Connection;
  readonly #socket: Socket;
  #watchdog: NodeJS.Timeout | undefined;

  constructor(connection: Connection, socket: Socket, format: StreamFormat) {
    this.#connection = connection;
    this.#socket = socket;
    this.format = format;
    this.maxFrames = format.blockFrames;
    this.roundTripFrames = (PRIMED_BLOCKS + HOST_BLOCKS) * format.blockFrames;
  }

  start(handler: StreamHandler): void {
    const { blockFrames, outputChannels, sampleRate } = this.format;
    const sender = new BlockSender(this.#socket, blockFrames * outputChannels);
    let ticksLeft = STARTING_TICKS;
    const lose = (): void => {
      this.close();
      handler.lost();
    };
    this.#connection.onClose = lose;
    this.#connection.onMessage = (message) => {
      if (message.type === 'dropout') handler.dropout(Math.round(message.lostSeconds * sampleRate));
    };
    this.#connection.onBlock = (input) => {
      ticksLeft = SILENT_TICKS;
      handler.process(input, sender.samples, blockFrames);
      sender.send();
    };
    this.#watchdog = setInterval(() => --ticksLeft < 0 && lose(), WATCH_MS);
    sendMessage(this.#socket, { type: 'start' });
  }

  close(): void {
    clearInterval(this.#watchdog);
    const ignore = (): void => undefined;
    Object.assign(this.#connection, { onMessage: ignore, onBlock: ignore, onClose: ignore });
    this.#socket.destroy();
  }
}

/** The stream of a driver process that was launched with a request, converted to `sampleRate` if need be. */
export async function connectStream(address: string, sampleRate: number): Promise<AudioStream> {
  const connection = new Connection();
  const { socket, answer } = await connection.open(address);
  if (answer.type !== 'opened') throw new Error(`The driver answered "${answer.type}".`);
  return atRate(new DriverStream(connection, socket, answer.format), sampleRate);
}

/** The list of a driver process that was launched without a request. */
export async function receiveDevices(address: string): Promise<readonly AudioDevice[]> {
  const { socket, answer } = await new Connection().open(address);
  socket.destroy();
  return answer.type === 'devices' ? answer.devices : [];
}
