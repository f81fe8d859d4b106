import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { createAudioWriter, type AudioWriterOptions } from '../../formats/create.ts';
import type { AudioWriter } from '../../formats/types.ts';
import type { Channels } from '../../graph/channels.ts';
import { inputIdsOf } from '../../session/sub-devices.ts';
import type { TakeOrder } from '../protocol.ts';
import { HISTORY_SECONDS, readHistory } from '../rings/input-history.ts';
import type { SharedClock } from '../rings/shared-clock.ts';
import { framesThatFitIn } from './disk-space.ts';

const CHUNK_FRAMES = 16_384;
/** Within the histories' margin, so that a capture of the whole two minutes has time to begin. */
const GRACE_SECONDS = 5;

export interface TakeListener {
  onChunk(takeIndex: number, channels: Channels, frames: number): void;
  onOverrun(streamFrame: number, frames: number): void;
}

function takeFormat(
  sampleRate: number,
  channelCount: number,
  timeReferenceFrames: number,
): AudioWriterOptions {
  const format = { container: 'wav', encoding: 'f32', sampleRate, channelCount } as const;
  return { ...format, inPlace: true, autoUpdateHeader: true, metadata: { timeReferenceFrames } };
}

/** Writes a take to nowhere, so that the first real one does not wait for code to load. */
export async function rehearseTake(sampleRate: number): Promise<void> {
  const writer = await createAudioWriter('take', {
    ...takeFormat(sampleRate, 1, 0),
    onBytes: () => undefined,
  });
  writer.write([new Float32Array(CHUNK_FRAMES)], CHUNK_FRAMES);
  writer.finish();
}

async function flushToDisk(path: string, flags: string): Promise<void> {
  const file = await open(path, flags);
  await file.sync().finally(() => file.close());
}

/** Copies the input histories into a Broadcast Wave file for each track. The files are valid as they grow. */
export class TakeWriter {
  /** The next stream frame to be written. */
  cursor: number;
  readonly #order: TakeOrder;
  readonly #sampleRate: number;
  readonly #clock: SharedClock;
  readonly #chunks: Float32Array[][];
  readonly #writers: AudioWriter[] = [];
  #flushing: Promise<unknown> | null = null;

  constructor(order: TakeOrder, sampleRate: number, clock: SharedClock) {
    this.cursor = order.fromFrame;
    this.#order = order;
    this.#sampleRate = sampleRate;
    this.#clock = clock;
    this.#chunks = order.takes.map(({ inputs }) => inputs.map(() => new Float32Array(CHUNK_FRAMES)));
  }

  async open(timeReferenceFrames: number): Promise<void> {
    for (const { file, inputs } of this.#order.takes) {
      const options = takeFormat(this.#sampleRate, inputs.length, timeReferenceFrames);
      this.#writers.push(await createAudioWriter(join(this.#order.folder, file), options));
    }
  }

  /** On a full disk it writes what fits, and then throws. */
  writeUntil(toFrame: number, listener?: TakeListener): void {
    const { folder, takes } = this.#order;
    const lastFrame = Math.min(toFrame, this.cursor + framesThatFitIn(join(folder, 'audio'), takes));
    while (this.cursor < lastFrame)
      this.#writeChunk(Math.min(CHUNK_FRAMES, lastFrame - this.cursor), listener);
    if (lastFrame < toFrame) throw new WavedeskError('the disk is full');
  }

  /** Against a power cut. It runs beside the writing, since a flush can take seconds. */
  flush(): Promise<unknown> {
    const { folder, notePath, takes } = this.#order;
    const files = [notePath, ...takes.map(({ file }) => join(folder, file))];
    const folders = [...new Set(files.map(dirname))];
    // Windows cannot open a folder, and trouble with a file shows in the next write.
    return (this.#flushing ??= Promise.allSettled([
      ...files.map((path) => flushToDisk(path, 'r+')),
      ...folders.map((path) => flushToDisk(path, 'r')),
    ]).finally(() => (this.#flushing = null)));
  }

  /** A file that cannot be completed is left as it is, and is repaired as after a crash. */
  async close(): Promise<void> {
    for (const writer of this.#writers.splice(0)) {
      try {
        writer.finish();
      } catch {
        writer.abort();
      }
    }
    await this.#flushing;
    await this.flush();
  }

  #writeChunk(frames: number, listener?: TakeListener): void {
    const { takes, histories } = this.#order;
    takes.forEach((take, index) =>
      inputIdsOf(take).forEach((input, channel) => {
        const history = histories.get(input);
        if (history) readHistory(history, this.cursor, this.#chunks[index][channel], frames);
      }),
    );
    const lagFrames = this.#clock.read().streamFrame - this.cursor;
    if (lagFrames > (HISTORY_SECONDS + GRACE_SECONDS) * this.#sampleRate) {
      for (const channel of this.#chunks.flat()) channel.fill(0);
      listener?.onOverrun(this.cursor, frames);
    }
    this.#chunks.forEach((channels, index) => {
      this.#writers[index].write(channels, frames);
      listener?.onChunk(index, channels, frames);
    });
    this.cursor += frames;
  }
}
