// The local socket between a driver process and the thread that uses it.
import type { Socket } from 'node:net';
import type { AudioDevice, StreamFormat, StreamRequest } from './types.ts';

/** What a driver process is started with. Without a request it lists the devices. */
export interface DriverJob {
  readonly address: string;
  readonly addon: string;
  readonly request: StreamRequest | null;
}

export type DriverMessage =
  | { readonly type: 'devices'; readonly devices: readonly AudioDevice[] }
  | { readonly type: 'opened'; readonly format: StreamFormat }
  | { readonly type: 'failed'; readonly problem: string }
  | { readonly type: 'start' }
  | { readonly type: 'dropout'; readonly lostSeconds: number };

export interface LinkListener {
  message(message: DriverMessage): void;
  /** `samples` holds `count` of them, and is used again for the next block. */
  block(samples: Float32Array, count: number): void;
}

/** Blocks of silence that a stream starts with. They are the time that the engine has for each block. */
export const PRIMED_BLOCKS = 2;

/** A packet starts with its size in bytes: positive for samples, negative for JSON. */
const HEADER_BYTES = 4;

export function sendMessage(socket: Socket, message: DriverMessage): void {
  const body = Buffer.from(JSON.stringify(message));
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeInt32LE(-body.length);
  socket.write(Buffer.concat([header, body]));
}

/** Sends blocks of one size from one buffer. */
export class BlockSender {
  /** Fill this, then `send`. */
  samples: Float32Array;
  #packet: Buffer;
  readonly #socket: Socket;

  constructor(socket: Socket, sampleCount: number) {
    this.#socket = socket;
    this.#packet = Buffer.alloc(HEADER_BYTES + 4 * sampleCount);
    this.samples = new Float32Array(this.#packet.buffer, HEADER_BYTES);
  }

  send(): void {
    this.#packet.writeInt32LE(this.samples.byteLength);
    this.#socket.write(this.#packet);
    if (this.#socket.writableLength === 0) return;
    // The other end is behind, and the socket keeps this buffer until it has caught up.
    this.#packet = Buffer.alloc(this.#packet.length);
    this.samples = new Float32Array(this.#packet.buffer, HEADER_BYTES);
  }
}

/** Cuts a stream of bytes into packets. */
export class PacketReader {
  readonly #listener: LinkListener;
  readonly #header = Buffer.alloc(HEADER_BYTES);
  #samples = new Float32Array(0);
  #body = Buffer.alloc(0);
  /** The signed size of the body that is being read, or null while a header is. */
  #size: number | null = null;
  #filled = 0;

  constructor(listener: LinkListener) {
    this.#listener = listener;
  }

  push(bytes: Buffer, length: number): void {
    for (let at = 0; at < length || this.#size === 0;) {
      const wanted = this.#size === null ? HEADER_BYTES : Math.abs(this.#size);
      const count = Math.min(wanted - this.#filled, length - at);
      bytes.copy(this.#size === null ? this.#header : this.#body, this.#filled, at, at + count);
      at += count;
      this.#filled += count;
      if (this.#filled === wanted) this.#complete();
    }
  }

  #complete(): void {
    const size = this.#size;
    this.#filled = 0;
    this.#size = size === null ? this.#header.readInt32LE() : null;
    if (size === null) this.#makeRoom(Math.abs(this.#size ?? 0));
    else if (size >= 0) this.#listener.block(this.#samples, size / 4);
    else this.#listener.message(JSON.parse(this.#body.toString('utf8', 0, -size)) as DriverMessage);
  }

  #makeRoom(bytes: number): void {
    if (bytes <= this.#body.length) return;
    this.#samples = new Float32Array(Math.ceil(bytes / 4));
    this.#body = Buffer.from(this.#samples.buffer);
  }
}
