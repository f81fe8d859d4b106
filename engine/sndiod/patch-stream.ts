import type { AudioStream, StreamFormat, StreamHandler } from '../devices/types.ts';
import { Patch, type PatchMemory } from './patch.ts';

const POLL_MS = 3;
const MAX_FRAMES = 256;
/** After a longer pause the ring no longer has what was missed. */
const MAX_CATCH_UP_SECONDS = 1.5;

/** A patch as a device: it keeps the engine's time, its output is a track's input, and its input is a bus. */
export class PatchStream implements AudioStream {
  readonly format: StreamFormat;
  readonly roundTripFrames = 0;
  readonly outputLatencyFrames = 0;
  readonly maxFrames = MAX_FRAMES;
  readonly #patch: Patch;
  readonly #input: Float32Array;
  #handler: StreamHandler | null = null;
  #timer: NodeJS.Timeout | undefined;
  /** The engine's frame at our frame 0, which is 0 until the engine runs. */
  #originFrame = 0;
  #frame = 0;

  constructor(memory: PatchMemory) {
    const { sampleRate, direction, ring } = memory;
    const [inputChannels, outputChannels] =
      direction === 'rec' ? [ring.channels.length, 0] : [0, ring.channels.length];
    const shape = { inputChannels, outputChannels, sampleRate, blockFrames: MAX_FRAMES };
    this.format = { ...shape, input: null, output: null, inputProblem: null };
    this.#patch = new Patch(memory);
    this.#input = new Float32Array(inputChannels * MAX_FRAMES);
  }

  get minLeadFrames(): number {
    return this.#patch.leadFrames + MAX_FRAMES;
  }

  start(handler: StreamHandler): void {
    this.#handler = handler;
    this.#timer = setInterval(() => this.#poll(handler), POLL_MS);
  }

  write(frame: number, output: Float32Array, frames: number): void {
    const { outputChannels } = this.format;
    if (outputChannels > 0)
      this.#patch.ring.writeInterleaved(this.#originFrame + frame, output, outputChannels, frames);
  }

  /** A bus is always there. */
  setInput(): void {
    this.#handler?.inputChanged();
  }

  /** The engine does the monitoring. */
  setMonitor(): void {}

  close(): void {
    clearInterval(this.#timer);
  }

  #poll(handler: StreamHandler): void {
    const { inputChannels, sampleRate } = this.format;
    this.#originFrame ||= this.#patch.endFrame;
    const endFrame = this.#originFrame && this.#patch.endFrame - this.#originFrame;
    if (endFrame - this.#frame > MAX_CATCH_UP_SECONDS * sampleRate) {
      handler.gap(this.#frame, endFrame - this.#frame);
      this.#frame = endFrame;
    }
    while (this.#frame < endFrame) {
      const frames = Math.min(MAX_FRAMES, endFrame - this.#frame);
      for (let channel = 0; channel < inputChannels; channel++)
        this.#patch.ring.read(
          channel,
          this.#originFrame + this.#frame,
          frames,
          this.#input,
          channel,
          inputChannels,
        );
      handler.advance(this.#frame, this.#input, frames);
      this.#frame += frames;
    }
  }
}
