// Ports by path: a device file or a named pipe. Nothing here blocks, or holds a thread of Node's pool.
import { closeSync, constants, openSync, readSync, statSync, writeSync, type Stats } from 'node:fs';
import { Socket } from 'node:net';
import { WavedeskError, systemCodeOf } from '../../errors.ts';
import type { Link, OutputLink, PortDriver } from './link.ts';

const NO_WAITING = constants.O_NONBLOCK | constants.O_NOCTTY;
const POLL_MS = 4;
/** A third of a second on a MIDI cable. */
const MAX_BACKLOG_BYTES = 1024;

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function portStatus(path: string): Stats {
  const status = statSync(path);
  if (status.isFIFO() || status.isCharacterDevice()) return status;
  throw new WavedeskError(`${path} is not a device file or a named pipe`);
}

function isSameFile(path: string, { dev, ino }: Stats): boolean {
  const status = statusOf(path);
  return status?.dev === dev && status.ino === ino;
}

/** A pipe carries one direction only: whoever used it for both would read their own messages. */
export function isNamedPipe(path: string): boolean {
  return statusOf(path)?.isFIFO() ?? false;
}

function readPipe(path: string, status: Stats, onBytes: (bytes: Uint8Array) => void): Link {
  // Holding the writing end as well means that the pipe never ends, however often senders come and go.
  const fd = openSync(path, constants.O_RDWR | NO_WAITING);
  const socket = new Socket({ fd, readable: true, writable: false });
  socket.on('data', onBytes).on('error', () => socket.destroy());
  socket.unref();
  return { isAlive: () => !socket.destroyed && isSameFile(path, status), close: () => socket.destroy() };
}

/** Node's event loop cannot wait on a device file, so it is polled. */
function readDevice(path: string, status: Stats, onBytes: (bytes: Uint8Array) => void): Link {
  const descriptor = openSync(path, constants.O_RDONLY | NO_WAITING);
  const buffer = new Uint8Array(1024);
  let hasFailed = false;
  const read = (): number => {
    try {
      return readSync(descriptor, buffer);
    } catch (error) {
      hasFailed ||= systemCodeOf(error) !== 'EAGAIN';
      return 0;
    }
  };
  const timer = setInterval(() => onBytes(buffer.subarray(0, read())), POLL_MS).unref();
  return {
    isAlive: () => !hasFailed && isSameFile(path, status),
    close() {
      clearInterval(timer);
      closeSync(descriptor);
    },
  };
}

class RawOutput implements OutputLink {
  readonly #path: string;
  readonly #status: Stats;
  readonly #descriptor: number;
  #backlog = Buffer.alloc(0);
  #retry: NodeJS.Timeout | undefined;
  #hasFailed = false;

  constructor(path: string, status: Stats) {
    this.#path = path;
    this.#status = status;
    this.#descriptor = openSync(path, constants.O_WRONLY | NO_WAITING);
  }

  isAlive(): boolean {
    return !this.#hasFailed && isSameFile(this.#path, this.#status);
  }

  send(bytes: Uint8Array): void {
    if (this.#hasFailed || this.#backlog.length > MAX_BACKLOG_BYTES) return;
    this.#backlog = Buffer.concat([this.#backlog, bytes]);
    if (this.#retry === undefined) this.#flush();
  }

  #flush(): void {
    try {
      this.#backlog = this.#backlog.subarray(writeSync(this.#descriptor, this.#backlog));
    } catch (error) {
      this.#hasFailed = systemCodeOf(error) !== 'EAGAIN';
    }
    const isDone = this.#hasFailed || this.#backlog.length === 0;
    this.#retry = isDone ? undefined : setTimeout(() => this.#flush(), POLL_MS).unref();
  }

  close(): void {
    clearTimeout(this.#retry);
    closeSync(this.#descriptor);
  }
}

export const rawDriver: PortDriver = {
  openInput(path, onBytes) {
    const status = portStatus(path);
    return (status.isFIFO() ? readPipe : readDevice)(path, status, onBytes);
  },

  openOutput(path) {
    const status = portStatus(path);
    try {
      return new RawOutput(path, status);
    } catch (error) {
      if (status.isFIFO() && systemCodeOf(error) === 'ENXIO') return null;
      throw error;
    }
  },
};
