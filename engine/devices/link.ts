// The packets to and from the driver. native/protocol.h is the other end, and says what each field means.
import type { Socket } from 'node:net';
import type { NativeDevice } from './catalogue.ts';
import type { MonitorRoute } from './types.ts';

export const MAX_CHANNELS = 64;
export const MAIN_STREAM = 0;
export const SECOND_STREAM = 1;
export type StreamNumber = typeof MAIN_STREAM | typeof SECOND_STREAM;

const MESSAGE = 2;
const [OPEN, CLOSE, OUTPUT, MONITOR] = [0, 1, 2, 3];
const HEADER_BYTES = 8;
const BLOCK_BYTES = 40;
const STAMP_BYTES = 16;
const MOST_SAMPLES = 16_384;
const ARENA_BYTES = 1 << 20;

const OPEN_FIELDS = [
  'stream',
  'inputDevice',
  'outputDevice',
  'inputChannels',
  'outputChannels',
  'sampleRate',
  'blockFrames',
  'backlogBytes',
  'slackSeconds',
] as const;
export type OpenCommand = Readonly<Record<(typeof OPEN_FIELDS)[number], number>>;

export interface Latencies {
  inputLatencySeconds: number;
  outputLatencySeconds: number;
}

export type DriverMessage =
  | { readonly type: 'devices'; readonly devices: readonly NativeDevice[] }
  | { readonly type: 'failed'; readonly problem: string }
  | ({ readonly type: 'opened'; readonly stream: StreamNumber; readonly blockFrames: number } & Latencies)
  | { readonly type: 'refused'; readonly stream: StreamNumber; readonly problem: string };

/** One callback. The same object and samples are used again for the next. */
export interface Block extends Latencies {
  frame: number;
  originSeconds: number;
  frames: number;
  lateFrames: number;
  samples: Float32Array;
}

export interface LinkListener {
  message(message: DriverMessage): void;
  block(stream: StreamNumber, block: Block): void;
}

/** Builds each packet in place. The same bytes serve again unless the socket is still holding them. */
export class PacketWriter {
  readonly #socket: Socket;
  #arena = Buffer.alloc(ARENA_BYTES);
  #floats = new Float32Array(this.#arena.buffer);
  #start = 0;
  #packet = this.#arena.subarray(0, 0);

  constructor(socket: Socket) {
    this.#socket = socket;
  }

  open(command: OpenCommand): void {
    const packet = this.#begin(OPEN, 8 * OPEN_FIELDS.length);
    OPEN_FIELDS.forEach((name, index) => packet.writeDoubleLE(command[name], HEADER_BYTES + 8 * index));
    this.#socket.write(packet);
  }

  closeSecond(): void {
    this.#socket.write(this.#begin(CLOSE, 0));
  }

  monitor(routes: readonly MonitorRoute[]): void {
    const values = routes.flatMap(({ input, output, gain }) => [input, output, gain]);
    const packet = this.#begin(MONITOR, 4 * values.length);
    this.#floats.set(values, (this.#start + HEADER_BYTES) / 4);
    this.#socket.write(packet);
  }

  output(frame: number, samples: Float32Array, frames: number, channelCount: number): void {
    const mostFrames = Math.floor(MOST_SAMPLES / channelCount);
    for (let done = 0; done < frames; done += mostFrames) {
      const count = Math.min(mostFrames, frames - done);
      const packet = this.#begin(OUTPUT, STAMP_BYTES + 4 * count * channelCount);
      packet.writeDoubleLE(frame + done, HEADER_BYTES);
      packet.writeDoubleLE(count, HEADER_BYTES + 8);
      const floats = this.#floats;
      const [from, to] = [done * channelCount, (this.#start + HEADER_BYTES + STAMP_BYTES) / 4];
      for (let index = 0; index < count * channelCount; index++) floats[to + index] = samples[from + index];
      this.#socket.write(packet);
    }
  }

  #begin(type: number, bodyBytes: number): Buffer {
    const bytes = HEADER_BYTES + bodyBytes;
    this.#start = this.#socket.writableLength === 0 ? 0 : this.#start + this.#packet.length;
    if (this.#start + bytes > ARENA_BYTES) {
      this.#arena = Buffer.alloc(ARENA_BYTES);
      this.#floats = new Float32Array(this.#arena.buffer);
      this.#start = 0;
      this.#packet = this.#arena.subarray(0, 0);
    }
    if (this.#packet.byteOffset !== this.#start || this.#packet.length !== bytes)
      this.#packet = this.#arena.subarray(this.#start, this.#start + bytes);
    this.#packet.writeUInt32LE(type, 0);
    this.#packet.writeUInt32LE(bodyBytes, 4);
    return this.#packet;
  }
}

/** Cuts a stream of bytes into packets. */
export class PacketReader {
  readonly #listener: LinkListener;
  readonly #header = Buffer.alloc(HEADER_BYTES);
  readonly #block: Block = {
    frame: 0,
    originSeconds: 0,
    inputLatencySeconds: 0,
    outputLatencySeconds: 0,
    frames: 0,
    lateFrames: 0,
    samples: new Float32Array(0),
  };
  #body = Buffer.alloc(0);
  /** The size of the body that is being read, or null while a header is. */
  #bodyBytes: number | null = null;
  #filled = 0;

  constructor(listener: LinkListener) {
    this.#listener = listener;
  }

  push(bytes: Buffer, length: number): void {
    for (let at = 0; at < length;) {
      const wanted = this.#bodyBytes ?? HEADER_BYTES;
      const count = Math.min(wanted - this.#filled, length - at);
      bytes.copy(this.#bodyBytes === null ? this.#header : this.#body, this.#filled, at, at + count);
      at += count;
      this.#filled = (this.#filled + count) % wanted;
      if (this.#filled > 0) continue;
      if (this.#bodyBytes === null) this.#expectBody(this.#header.readUInt32LE(4));
      else this.#deliver(this.#header.readUInt32LE(0), wanted);
    }
  }

  #expectBody(bytes: number): void {
    this.#bodyBytes = bytes;
    if (bytes <= this.#body.length) return;
    const memory = new ArrayBuffer(BLOCK_BYTES + 4 * Math.ceil(bytes / 4));
    this.#body = Buffer.from(memory);
    this.#block.samples = new Float32Array(memory, BLOCK_BYTES);
  }

  #deliver(type: number, bytes: number): void {
    const body = this.#body;
    const block = this.#block;
    this.#bodyBytes = null;
    if (type === MESSAGE)
      return this.#listener.message(JSON.parse(body.toString('utf8', 0, bytes)) as DriverMessage);
    block.frame = body.readDoubleLE(0);
    block.originSeconds = body.readDoubleLE(8);
    block.inputLatencySeconds = body.readDoubleLE(16);
    block.outputLatencySeconds = body.readDoubleLE(24);
    block.frames = body.readUInt32LE(32);
    block.lateFrames = body.readUInt32LE(36);
    this.#listener.block(type === MAIN_STREAM ? MAIN_STREAM : SECOND_STREAM, block);
  }
}
