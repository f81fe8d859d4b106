import { WavedeskError, describeError } from '../errors.ts';
import { inputBeside, remixesChannels, resolveDevice, type IndexedDevice } from './catalogue.ts';
import type { Connection } from './connection.ts';
import type { FrameFeed } from './frame-feed.ts';
import { InputAligner } from './input-aligner.ts';
import { hasSound } from './interleave.ts';
import { SECOND_STREAM, type Block } from './link.ts';
import { channelsFor, openStream, type OpenStream } from './opening.ts';
import type { StreamRequest } from './types.ts';

/** Even a muted microphone has some noise. */
const ZEROS_SECONDS = 3;
const ABSENT_SECONDS = 1.5;
const ADVICE =
  'Check that it is connected and that no other program holds it, or choose another input in Settings.';

const zerosWarning = ({ name }: IndexedDevice): string =>
  `"${name}" gives nothing but digital silence. Check that it is not muted, and that Wavedesk has the microphone permission in the system's privacy settings.`;

/** The input that goes with an output, null if there is none, or why the one that was named is not there. */
export function chooseInput(
  devices: readonly IndexedDevice[],
  wanted: string | null,
  output: IndexedDevice | null,
): IndexedDevice | WavedeskError | null {
  try {
    return output && wanted === null ? inputBeside(devices, output) : resolveDevice(devices, wanted, 'input');
  } catch (error) {
    if (output && error instanceof WavedeskError) return error;
    throw error;
  }
}

export interface InputHost {
  readonly connection: Connection;
  readonly request: StreamRequest;
  readonly main: OpenStream;
  readonly feed: FrameFeed;
  onChange(): void;
}

/** A stream's input: part of the main stream, or a second one that is open only while it is wanted. */
export class StreamInput {
  readonly device: IndexedDevice | null;
  problem: string | null = null;
  /** Null until it has been open. */
  latencySeconds: number | null = null;
  readonly #host: InputHost;
  readonly #choice: ReturnType<typeof chooseInput>;
  #open: { readonly stream: OpenStream; readonly aligner: InputAligner } | null = null;
  #changes: Promise<void> = Promise.resolve();
  /** Frames of zeros since the input was wanted, or null once there has been a sound. */
  #zeroFrames: number | null = null;

  constructor(host: InputHost, choice: ReturnType<typeof chooseInput>) {
    this.#host = host;
    this.#choice = choice;
    this.device = choice instanceof WavedeskError ? null : choice;
    if (host.main.input) this.#use(host.main);
  }

  get channelCount(): number {
    return this.#open?.stream.inputChannels ?? 0;
  }

  /** How much later than the output's callback the input of the same number may be ready, in the stream's frames. */
  get lagFrames(): number {
    const { main, request } = this.#host;
    const { blockFrames, sampleRate } = this.#open?.stream ?? main;
    // A closed input counts too, so that arming seldom changes the lead.
    const phaseFrames = main.input ? 0 : Math.ceil((blockFrames * request.sampleRate) / sampleRate);
    return phaseFrames + (this.#open?.aligner.heldFrames ?? 0);
  }

  /** Changes take turns, and each ends in `onChange`. */
  want(channelCount: number): Promise<void> {
    return (this.#changes = this.#changes.then(async () => {
      await this.#change(channelCount);
      this.#host.onChange();
    }));
  }

  push(block: Block): void {
    if (this.#open === null) return;
    const { stream, aligner } = this.#open;
    aligner.push(block);
    if (this.#zeroFrames === null || stream.input === null) return;
    const isSilent = !hasSound(block.samples, block.frames * stream.inputChannels);
    this.#zeroFrames = isSilent ? this.#zeroFrames + block.frames : null;
    const isSuspect = (this.#zeroFrames ?? 0) > ZEROS_SECONDS * stream.sampleRate;
    if (isSuspect === (this.problem !== null)) return;
    this.problem = isSuspect ? zerosWarning(stream.input) : null;
    this.#host.onChange();
  }

  /** Gives up an input that has stopped, so that it can be opened again. */
  checkPresence(): void {
    if (this.#host.feed.absentFrames < ABSENT_SECONDS * this.#host.request.sampleRate) return;
    this.#close();
    this.problem = `"${this.device?.name}" has stopped. ${ADVICE}`;
    this.#host.onChange();
  }

  release(): void {
    this.#open?.aligner.release();
    this.#open = null;
    this.#host.feed.setInput(null, 0);
  }

  async #change(channelCount: number): Promise<void> {
    const { connection, request, main } = this.#host;
    const choice = this.#choice;
    this.problem = null;
    this.#zeroFrames = channelCount > 0 ? 0 : null;
    if (main.input || choice === null) return;
    if (channelCount === 0) return this.#close();
    if (choice instanceof WavedeskError) return void (this.problem = choice.message);
    if (this.channelCount >= channelsFor(choice, 'inputChannels', channelCount)) return;
    if (this.#open) {
      this.#close();
      this.#host.onChange();
    }
    try {
      const wanted = { ...request, inputChannels: channelCount };
      this.#use(await openStream(connection, SECOND_STREAM, { input: choice, output: null }, wanted));
    } catch (error) {
      this.#close();
      this.problem = `${describeError(error)} ${ADVICE}`;
    }
  }

  #use(stream: OpenStream): void {
    const { request, main, feed } = this.#host;
    const isOneServer = main.output !== null && stream.input === main.output && remixesChannels(main.output);
    const aligner = new InputAligner(stream, request.sampleRate, isOneServer);
    this.#open = { stream, aligner };
    this.latencySeconds = stream.inputLatencySeconds;
    feed.setInput(aligner, stream.inputChannels);
  }

  #close(): void {
    this.release();
    this.#host.connection.writer.closeSecond();
  }
}
