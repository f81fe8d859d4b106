// A device for the library's users, who fill and read each block themselves.
import { WavedeskError } from '../errors.ts';
import { openAudioStream } from './audio.ts';
import { deinterleave, interleave } from './interleave.ts';
import { MAX_CHANNELS } from './link.ts';
import type { AudioDevice, AudioStream } from './types.ts';

export interface CallbackBlock {
  /** Counted from the start. It jumps over what the device has lost. */
  readonly frame: number;
  /** How much of each channel counts. */
  readonly frames: number;
  readonly input: readonly Float32Array[];
  /** Silent until it is filled. */
  readonly output: readonly Float32Array[];
}

export interface CallbackStreamOptions {
  /** Is called for each block, on this thread. The block and its arrays are used again. */
  process(block: CallbackBlock): void;
  /** A device's id or name. The default is the best output, and the input that goes with it. */
  readonly output?: string | null;
  readonly input?: string | null;
  /** The defaults are 2 and 0. */
  readonly outputChannels?: number;
  readonly inputChannels?: number;
  /** The default is 48000. A device with another rate is converted. */
  readonly sampleRate?: number;
  /** What the device is asked for. The default is 512. */
  readonly blockFrames?: number;
  /** How late a call may be without a gap in the output, which is delayed as much. The default is 50. */
  readonly leadMs?: number;
  /** Closes the stream. */
  readonly signal?: AbortSignal;
  /** `late`: output came after its time, and was not played. `lost`: the device itself missed these frames. */
  onDropout?(kind: 'late' | 'lost', frames: number): void;
  onWarning?(text: string): void;
}

export interface CallbackStream {
  readonly output: AudioDevice | null;
  readonly input: AudioDevice | null;
  /** From a block's `frame` to the frame at which its output is heard, and at which a loopback cable returns it. */
  readonly outputLatencyFrames: number;
  readonly roundTripFrames: number;
  /** Resolves once it has been closed. It rejects if a device goes away or `process` throws. */
  readonly closed: Promise<void>;
  /** No more blocks come. What has been filled is played to its end. */
  close(): Promise<void>;
}

function wholeIn(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new WavedeskError(`${name} must be a whole number from ${min} to ${max}, not ${value}.`);
}

function checkChannels(
  { format }: AudioStream,
  wanted: { inputChannels: number; outputChannels: number },
): void {
  if (wanted.inputChannels > 0 && format.inputProblem !== null) throw new WavedeskError(format.inputProblem);
  for (const side of ['input', 'output'] as const) {
    const [present, asked] = [format[`${side}Channels`], wanted[`${side}Channels`]];
    const name = (format[side] ?? format.output)?.name;
    if (present < asked) throw new WavedeskError(`"${name}" has ${present} ${side} channels, not ${asked}.`);
  }
}

function run(
  stream: AudioStream,
  options: CallbackStreamOptions,
  counts: readonly number[],
  leadFrames: number,
): CallbackStream {
  const { format, maxFrames } = stream;
  const [inputs, outputs] = [format.inputChannels, format.outputChannels].map((length) =>
    Array.from({ length }, () => new Float32Array(maxFrames)),
  );
  const samples = new Float32Array(outputs.length * maxFrames);
  const block = {
    frame: 0,
    frames: 0,
    input: inputs.slice(0, counts[0]),
    output: outputs.slice(0, counts[1]),
  };
  const outputLatencyFrames = leadFrames + stream.outputLatencyFrames;
  let isClosing = false;
  const close = (): void => void (isClosing = true);

  const closed = new Promise<void>((resolve, reject) => {
    const fail = (error: unknown): void => {
      stream.close();
      reject(error);
    };
    const guarded = (work: () => void): void => {
      try {
        work();
      } catch (error) {
        fail(error);
      }
    };
    const process = (): void => {
      const { frame, frames } = block;
      options.process(block);
      interleave(samples, outputs, 0, frames);
      for (let index = 0; index < samples.length; index++)
        if (!Number.isFinite(samples[index])) samples[index] = 0;
      stream.write(frame + leadFrames, samples, frames);
    };
    stream.start({
      advance(frame, input, frames) {
        if (isClosing)
          return frame >= block.frame + block.frames + outputLatencyFrames ? resolve() : undefined;
        [block.frame, block.frames] = [frame, frames];
        deinterleave(inputs, input, 0, frames);
        for (const channel of outputs) channel.fill(0);
        guarded(process);
      },
      gap: (_frame, frames) => guarded(() => options.onDropout?.('lost', frames)),
      late: (frames) => guarded(() => options.onDropout?.('late', frames)),
      inputChanged() {
        const { inputChannels, inputProblem } = stream.format;
        if (inputProblem === null) return;
        if (inputChannels === 0) fail(new WavedeskError(inputProblem));
        else guarded(() => options.onWarning?.(inputProblem));
      },
      lost: () => fail(new WavedeskError('The audio device has gone away.')),
    });
  }).finally(() => {
    options.signal?.removeEventListener('abort', close);
    stream.close();
  });
  options.signal?.addEventListener('abort', close);
  if (options.signal?.aborted) close();
  return {
    output: format.output,
    input: counts[0] > 0 ? format.input : null,
    outputLatencyFrames,
    roundTripFrames: leadFrames + stream.roundTripFrames,
    closed,
    close: () => (close(), closed),
  };
}

/** Opens a device, and calls `process` for each of its blocks until it is closed. */
export async function openCallbackStream(options: CallbackStreamOptions): Promise<CallbackStream> {
  if (typeof options.process !== 'function') throw new WavedeskError('process must be a function.');
  const request = {
    output: options.output ?? null,
    input: options.input ?? null,
    sampleRate: wholeIn('sampleRate', options.sampleRate ?? 48_000, 4000, 384_000),
    blockFrames: wholeIn('blockFrames', options.blockFrames ?? 512, 16, 16_384),
    inputChannels: wholeIn('inputChannels', options.inputChannels ?? 0, 0, MAX_CHANNELS),
    outputChannels: wholeIn('outputChannels', options.outputChannels ?? 2, 0, MAX_CHANNELS),
  };
  const { inputChannels, outputChannels, sampleRate } = request;
  const spareFrames = Math.round((wholeIn('leadMs', options.leadMs ?? 50, 0, 1000) * sampleRate) / 1000);
  if (inputChannels + outputChannels === 0)
    throw new WavedeskError('A stream needs an input or an output channel.');
  const stream = await openAudioStream(request);
  try {
    checkChannels(stream, request);
  } catch (error) {
    stream.close();
    throw error;
  }
  return run(
    stream,
    options,
    [inputChannels, outputChannels],
    outputChannels && stream.minLeadFrames + spareFrames,
  );
}
