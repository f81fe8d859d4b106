// A render thread's end of the way to a plug-in's process.

/** Blocking transfers by file descriptor. Each gives false once the other end has gone. */
export interface Pipes {
  write(descriptor: number, bytes: Uint8Array, length: number): boolean;
  read(descriptor: number, bytes: Uint8Array, length: number): boolean;
}

let pipes: Pipes | undefined;

/** Each thread that renders is given its system's pipes, since this layer has no Node API. */
export function usePipes(given: Pipes): void {
  pipes = given;
}

const [STATE, OWNER, REQUESTS, REPLIES] = [0, 1, 2, 3];
const [FREE, IN_USE, CLOSED] = [0, 1, 2];

/**
 * Descriptors belong to the whole process, and the number of a closed one is soon another file's. So they are used
 * only between `take` and `release`, and closed only after `close` has succeeded.
 */
export class PluginLink {
  readonly memory: SharedArrayBuffer;
  readonly #words: Int32Array;

  constructor(memory: SharedArrayBuffer) {
    this.memory = memory;
    this.#words = new Int32Array(memory);
  }

  static over(requests: number, replies: number): PluginLink {
    const link = new PluginLink(new SharedArrayBuffer(16));
    link.#words[REQUESTS] = requests;
    link.#words[REPLIES] = replies;
    return link;
  }

  /** Gives a ticket that voids all earlier ones. An effect that moves is in two places while it fades. */
  claim(): number {
    return Atomics.add(this.#words, OWNER, 1) + 1;
  }

  take(ticket: number): boolean {
    const words = this.#words;
    return (
      Atomics.load(words, OWNER) === ticket && Atomics.compareExchange(words, STATE, FREE, IN_USE) === FREE
    );
  }

  release(): void {
    Atomics.store(this.#words, STATE, FREE);
  }

  /** False while a thread is using it. */
  close(): boolean {
    return Atomics.compareExchange(this.#words, STATE, FREE, CLOSED) !== IN_USE;
  }

  write(bytes: Uint8Array, length: number): boolean {
    return pipes?.write(this.#words[REQUESTS], bytes, length) ?? false;
  }

  read(bytes: Uint8Array, length: number): boolean {
    return pipes?.read(this.#words[REPLIES], bytes, length) ?? false;
  }
}
