import type { Duplex } from 'node:stream';
import { describeError } from '../errors.ts';
import { SERVER_LIMITS } from './limits.ts';
import { RequestReader, type Request } from './requests.ts';
import type { ClientStatus } from './types.ts';

/** Messages are paid for from a purse that fills with time. While it is empty, they wait in the socket. */
const PURSE = 2000;
const INCOME_PER_MS = 25;
const WAIT_MS = 10;
/** A start sets up converters, and a subscription describes every control. */
const PRICES: Partial<Record<Request['type'], number>> = { data: 1, start: 1000, subscribe: 250 };
const USUAL_PRICE = 25;

/** What a connection is, once it has said hello. */
export interface Client {
  readonly status: Omit<ClientStatus, 'id'>;
  /** It throws a `ClientError` to end the connection. */
  obey(request: Request): void;
  close(): void;
}

export interface PeerListener {
  /** Nothing more is read until a promise from here has resolved. */
  obey(request: Request): void | Promise<void>;
  /** Called once. `problem` is null if it left by itself. */
  closed(problem: string | null): void;
}

/** One connection. Whatever the other end does, it takes a bounded share of time and memory, and never throws. */
export class Peer {
  /** How much sound it may leave unread, besides the limit for messages. */
  allowanceBytes = 0;
  readonly #socket: Duplex;
  readonly #listener: PeerListener;
  readonly #reader = new RequestReader();
  #state: 'reading' | 'waiting' | 'closed' = 'reading';
  #hasEnded = false;
  #purse = PURSE;
  #paidAtMs = performance.now();

  constructor(socket: Duplex, listener: PeerListener) {
    this.#socket = socket;
    this.#listener = listener;
    socket.on('data', (bytes: Buffer) => {
      this.#reader.push(bytes);
      this.#read();
    });
    // What it said before it left still counts.
    socket.on('error', () => undefined);
    socket.on('close', () => {
      this.#hasEnded = true;
      this.#read();
    });
  }

  get isClosed(): boolean {
    return this.#state === 'closed';
  }

  get backlogBytes(): number {
    return this.#socket.writableLength;
  }

  send(message: Buffer): void {
    if (!this.#socket.writable) return;
    this.#socket.write(message);
    if (this.backlogBytes > this.allowanceBytes + SERVER_LIMITS.backlogBytes)
      this.close('it has stopped reading');
  }

  /** The listener hears of it once the present work is done, so this is safe in the middle of a mix. */
  close(problem: string | null = null): void {
    if (this.isClosed) return;
    this.#state = 'closed';
    this.#socket.destroy();
    queueMicrotask(() => this.#listener.closed(problem));
  }

  #read(): void {
    try {
      while (this.#state === 'reading') {
        if (!this.#canPay()) return this.#waitFor(new Promise((resolve) => setTimeout(resolve, WAIT_MS)));
        const request = this.#reader.next();
        if (request === null) return this.#hasEnded ? this.close() : void this.#socket.resume();
        this.#purse -= PRICES[request.type] ?? USUAL_PRICE;
        const work = this.#listener.obey(request);
        if (work) this.#waitFor(work);
      }
    } catch (error) {
      this.close(describeError(error));
    }
  }

  #canPay(): boolean {
    const nowMs = performance.now();
    this.#purse = Math.min(PURSE, this.#purse + INCOME_PER_MS * (nowMs - this.#paidAtMs));
    this.#paidAtMs = nowMs;
    return this.#purse > 0;
  }

  #waitFor(work: Promise<void>): void {
    if (!this.isClosed) this.#state = 'waiting';
    this.#socket.pause();
    work.then(
      () => {
        if (!this.isClosed) this.#state = 'reading';
        this.#read();
      },
      (error: unknown) => this.close(describeError(error)),
    );
  }
}
