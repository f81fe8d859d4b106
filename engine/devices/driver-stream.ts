import { WavedeskError } from '../errors.ts';
import { resolveDevice } from './catalogue.ts';
import type { Connection } from './connection.ts';
import { FrameFeed } from './frame-feed.ts';
import { MAIN_STREAM, type Block, type StreamNumber } from './link.ts';
import { openStream, type DevicePair, type OpenStream } from './opening.ts';
import { OutputConverter } from './output-converter.ts';
import { StreamInput, chooseInput } from './stream-input.ts';
import type { AudioStream, MonitorRoute, StreamFormat, StreamHandler, StreamRequest } from './types.ts';

const FIRST_BLOCK_MS = 5000;
const WATCH_MS = 250;
/** Counted in ticks, not by the clock, so that a stall of this thread is not blamed on the device. */
const SILENT_TICKS = 6;

type InputChoice = ReturnType<typeof chooseInput>;

/** JACK's ports are there to be connected, so its input stays. Elsewhere an open input lights a lamp, or worse. */
function openMain(
  connection: Connection,
  { input, output }: DevicePair,
  request: StreamRequest,
): Promise<OpenStream> {
  const open = (devices: DevicePair): Promise<OpenStream> =>
    openStream(connection, MAIN_STREAM, devices, request);
  if (output === null) return open({ input, output });
  if (output.hostApi !== 'JACK' || input?.hostApi !== 'JACK') return open({ input: null, output });
  return open({ input, output }).catch(() => open({ input: null, output }));
}

/** A device behind the driver, at the rate that was asked for. */
export class DriverStream implements AudioStream {
  format: StreamFormat;
  readonly maxFrames: number;
  readonly #connection: Connection;
  readonly #main: OpenStream;
  readonly #sampleRate: number;
  readonly #feed: FrameFeed;
  readonly #input: StreamInput;
  readonly #converter: OutputConverter | null = null;
  #handler: StreamHandler | null = null;
  /** The driver has counted since the device started, and the handler counts from here. */
  #startFrame = 0;
  #watchdog: NodeJS.Timeout | undefined;
  #silentTicks = 0;

  private constructor(connection: Connection, request: StreamRequest, main: OpenStream, choice: InputChoice) {
    const { sampleRate } = request;
    this.#connection = connection;
    this.#main = main;
    this.#sampleRate = sampleRate;
    this.maxFrames = Math.ceil(this.#atOurRate(main.blockFrames));
    const feed = (this.#feed = new FrameFeed(
      {
        advance: (frame, input, frames) => this.#handler?.advance(frame - this.#startFrame, input, frames),
        gap: (frame, frames) => this.#handler?.gap(frame - this.#startFrame, frames),
      },
      sampleRate,
      this.maxFrames,
    ));
    const onChange = (): void => {
      this.format = this.#describe();
      this.#handler?.inputChanged();
    };
    this.#input = new StreamInput({ connection, request, main, feed, onChange }, choice);
    this.format = this.#describe();
    if (main.output && main.sampleRate !== sampleRate)
      this.#converter = new OutputConverter(
        main.outputChannels,
        sampleRate,
        main.sampleRate,
        (frame, samples, frames) => connection.writer.output(frame, samples, frames, main.outputChannels),
      );
  }

  /** Trouble with the input leaves the output working. */
  static async open(connection: Connection, request: StreamRequest): Promise<DriverStream> {
    const { devices } = connection;
    const output = request.outputChannels > 0 ? resolveDevice(devices, request.output, 'output') : null;
    const choice = chooseInput(devices, request.input, output);
    const main = await openMain(
      connection,
      { input: choice instanceof Error ? null : choice, output },
      request,
    );
    const stream = new DriverStream(connection, request, main, choice);
    await stream.#firstBlock();
    if (request.inputChannels > 0) await stream.#input.want(request.inputChannels);
    return stream;
  }

  get roundTripFrames(): number {
    const { outputLatencySeconds } = this.#main;
    // Until the input has been open, it is taken to be like the output.
    const inputLatencySeconds = this.#input.latencySeconds ?? outputLatencySeconds;
    return Math.round((outputLatencySeconds + inputLatencySeconds) * this.#sampleRate);
  }

  get outputLatencyFrames(): number {
    return Math.round(this.#main.outputLatencySeconds * this.#sampleRate);
  }

  get minLeadFrames(): number {
    const burstFrames = Math.ceil(this.#atOurRate(this.#main.burstFrames));
    return burstFrames + this.#input.lagFrames + (this.#converter?.heldFrames ?? 0);
  }

  start(handler: StreamHandler): void {
    const { blockFrames, sampleRate } = this.#main;
    const mostTicks = SILENT_TICKS + (2000 * blockFrames) / sampleRate / WATCH_MS;
    const lose = (): void => {
      this.close();
      handler.lost();
    };
    this.#handler = handler;
    this.#startFrame = this.#feed.frame;
    this.#connection.onClose = lose;
    this.#watchdog = setInterval(() => ++this.#silentTicks > mostTicks && lose(), WATCH_MS);
  }

  write(frame: number, output: Float32Array, frames: number): void {
    const { outputChannels } = this.#main;
    if (this.#handler === null || outputChannels === 0) return;
    if (this.#converter) this.#converter.write(this.#startFrame + frame, output, frames);
    else this.#connection.writer.output(this.#startFrame + frame, output, frames, outputChannels);
  }

  setInput(channelCount: number): void {
    void this.#input.want(channelCount);
  }

  setMonitor(routes: readonly MonitorRoute[]): void {
    this.#connection.writer.monitor(routes);
  }

  close(): void {
    clearInterval(this.#watchdog);
    this.#handler = null;
    this.#connection.close();
    this.#input.release();
    this.#converter?.release();
  }

  /** From then on the feed knows its place. */
  #firstBlock(): Promise<void> {
    const connection = this.#connection;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new WavedeskError('The device does not run.')), FIRST_BLOCK_MS);
      connection.onBlock = (stream, block) => {
        clearTimeout(timer);
        connection.onBlock = this.#onBlock.bind(this);
        this.#onBlock(stream, block);
        resolve();
      };
    });
  }

  #onBlock(stream: StreamNumber, block: Block): void {
    if (stream !== MAIN_STREAM || this.#main.input) this.#input.push(block);
    if (stream !== MAIN_STREAM) return this.#feed.flow();
    const { frame, frames, lateFrames, originSeconds } = block;
    this.#silentTicks = 0;
    if (lateFrames > 0) this.#handler?.late(Math.ceil(this.#atOurRate(lateFrames)));
    this.#feed.reach(
      Math.floor(this.#atOurRate(frame)),
      Math.floor(this.#atOurRate(frame + frames)),
      originSeconds,
    );
    this.#input.checkPresence();
  }

  #atOurRate(deviceFrames: number): number {
    return (deviceFrames * this.#sampleRate) / this.#main.sampleRate;
  }

  #describe(): StreamFormat {
    const { output, outputChannels, sampleRate, blockFrames } = this.#main;
    const { device: input, channelCount: inputChannels, problem: inputProblem } = this.#input;
    return { input, output, inputChannels, outputChannels, sampleRate, blockFrames, inputProblem };
  }
}
