import type { Socket } from 'node:net';
import { remixesChannels } from './catalogue.ts';
import { BlockSender, PRIMED_BLOCKS, PacketReader, sendMessage } from './link.ts';
import type { NativeStream } from './naudiodon.ts';
import type { OpenedStream } from './portaudio.ts';
import { SlipWatch } from './slip-watch.ts';

/** An engine that has left this much input unread is not coming back. */
const MAX_BACKLOG_BYTES = 64 * 2 ** 20;

/**
 * Moves blocks between PortAudio and the engine, which answers each block of input with one of output.
 * If the engine is late, silence plays in its place: the device never starves, so the input stays whole and
 * the round trip stays as it was. If the device itself overruns, the round trip is unknown, and it is reopened.
 */
export class Pump {
  readonly #socket: Socket;
  readonly #opened: OpenedStream;
  readonly #sender: BlockSender;
  readonly #silence: Uint8Array;
  readonly #blockMs: number;
  #stream: NativeStream;
  #writes: Promise<void> = Promise.resolve();
  #written = 0;
  /** Answers that are still to come, and how many of them are too late to be played. */
  #owed = 0;
  #stale = 0;
  #hasOverrun = false;
  #wake: () => void = () => undefined;

  constructor(socket: Socket, opened: OpenedStream) {
    const { blockFrames, inputChannels, outputChannels, sampleRate } = opened.format;
    this.#socket = socket;
    this.#opened = opened;
    this.#stream = opened.stream;
    this.#sender = new BlockSender(socket, blockFrames * inputChannels);
    this.#silence = new Uint8Array(4 * blockFrames * outputChannels);
    this.#blockMs = (1000 * blockFrames) / sampleRate;
    const reader = new PacketReader({
      message: () => this.#wake(),
      block: (samples, count) => this.#receive(new Uint8Array(samples.buffer, 0, 4 * count)),
    });
    socket.on('data', (bytes) => reader.push(bytes, bytes.length));
  }

  /** Waits for the word to start, and then runs until the process ends. */
  async run(): Promise<void> {
    await this.#nextPacket();
    if (this.#opened.format.inputChannels === 0) return this.#playOnly();
    for (let lastInputMs: number | null = null; ; this.#stream = this.#opened.reopen()) {
      await this.#start();
      lastInputMs = await this.#exchange(lastInputMs);
      this.#stale = this.#owed;
      await this.#stream.quit('ABORT');
      await this.#writes;
    }
  }

  async #start(): Promise<void> {
    this.#written = 0;
    this.#hasOverrun = false;
    for (let block = 0; block < PRIMED_BLOCKS; block++) this.#write(this.#silence);
    await this.#writes;
    this.#stream.start();
  }

  async #playOnly(): Promise<void> {
    await this.#start();
    for (;;) {
      this.#ask();
      await this.#nextPacket();
      await this.#writes;
      if (this.#hasOverrun) sendMessage(this.#socket, { type: 'dropout', lostSeconds: 0 });
      this.#hasOverrun = false;
    }
  }

  /** Runs until the device overruns or slips. Takes and returns the time of the last good input. */
  async #exchange(lastInputMs: number | null): Promise<number | null> {
    const { output } = this.#opened.format;
    const slips = output && remixesChannels(output) ? new SlipWatch(this.#blockMs) : null;
    for (let block = 0; ; block++) {
      const { buf: input } = await this.#stream.read(this.#sender.samples.byteLength);
      const nowMs = performance.now();
      if (input === undefined || this.#hasOverrun || slips?.hasSlipped(nowMs)) return lastInputMs;
      if (block === 0 && lastInputMs !== null) {
        const lostMs = Math.max(this.#blockMs, nowMs - lastInputMs - this.#blockMs);
        sendMessage(this.#socket, { type: 'dropout', lostSeconds: lostMs / 1000 });
      }
      lastInputMs = nowMs;
      const { buffer, byteOffset } = this.#sender.samples;
      input.copy(new Uint8Array(buffer, byteOffset));
      this.#ask();
      if (this.#silence.length > 0) await this.#keepFed(block);
    }
  }

  /** Having delivered input number `block`, PortAudio now waits for the output of that number. */
  async #keepFed(block: number): Promise<void> {
    if (this.#stale === 0) {
      if (this.#written <= block) await this.#nextPacket(this.#blockMs);
      if (this.#written > block) return;
      sendMessage(this.#socket, { type: 'dropout', lostSeconds: 0 });
    }
    for (; this.#written <= block + 1; this.#stale++) this.#write(this.#silence);
  }

  #ask(): void {
    if (this.#socket.writableLength > MAX_BACKLOG_BYTES) throw new Error('The engine has stopped reading.');
    this.#owed++;
    this.#sender.send();
  }

  #receive(output: Uint8Array): void {
    this.#owed--;
    if (this.#stale > 0) {
      this.#stale--;
      return;
    }
    this.#write(output.slice());
    this.#wake();
  }

  /** One at a time, because each waits on a thread of its own and two could change places. */
  #write(output: Uint8Array): void {
    if (output.length === 0) return;
    const stream = this.#stream;
    this.#written++;
    this.#writes = this.#writes.then(async () => {
      if (await stream.write(output)) this.#hasOverrun = true;
    });
  }

  #nextPacket(timeoutMs?: number): Promise<void> {
    return new Promise((resolve) => {
      // Timers run before sockets are read, so a packet that has already arrived gets its turn first.
      const timer = timeoutMs === undefined ? undefined : setTimeout(() => setImmediate(resolve), timeoutMs);
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
