import { CHUNK_FRAMES, type Report } from './protocol.ts';
import { volumeGain, type Route } from './routing.ts';
import type { FileSpec } from './types.ts';

/** A change of volume glides, at this much gain a frame, so that it does not click. */
const GAIN_STEP = 1 / 512;

interface Chunk {
  readonly channels: readonly Float32Array[];
  readonly frames: number;
}

/** One input on the device's thread: the audio that has been read ahead, and its way to the outputs. */
export class Player {
  readonly routes: readonly Route[];
  volume: number;
  readonly #spec: FileSpec;
  readonly #outputChannels: number;
  readonly #report: Report;
  readonly #onChunkPlayed: () => void;
  #chunks: Chunk[] = [];
  #chunkFrame = 0;
  #owedFrames = 0;
  #hasAll = false;
  #wasLate = false;
  #heardGain: number | null = null;

  constructor(
    spec: FileSpec,
    routes: readonly Route[],
    outputChannels: number,
    report: Report,
    onChunkPlayed: () => void,
  ) {
    this.routes = routes;
    this.volume = spec.volume;
    this.#spec = spec;
    this.#outputChannels = outputChannels;
    this.#report = report;
    this.#onChunkPlayed = onChunkPlayed;
  }

  get gain(): number {
    return volumeGain(this.volume);
  }

  get hasEnded(): boolean {
    return this.#isClosed || (this.#hasAll && this.#chunks.length === 0);
  }

  canPlay(frames: number): boolean {
    return this.#isClosed || this.#hasAll || this.#chunks.length * CHUNK_FRAMES >= frames;
  }

  clear(): void {
    this.#chunks = [];
    this.#chunkFrame = this.#owedFrames = 0;
    this.#hasAll = false;
    this.#heardGain = null;
  }

  push(chunk: Chunk): void {
    this.#hasAll = chunk.frames < CHUNK_FRAMES;
    if (chunk.frames > 0) this.#chunks.push(chunk);
    this.#owedFrames -= this.#take(this.#owedFrames, null, 0);
  }

  /** Adds its next frames to the interleaved `output`. */
  play(output: Float32Array, frames: number, masterGain: number): void {
    if (this.hasEnded) return;
    const missing = frames - this.#take(frames, output, this.gain * masterGain);
    if (missing === 0 || this.#hasAll) return;
    const { latePolicy, path } = this.#spec;
    if (latePolicy === 'sync') this.#owedFrames += missing;
    if (this.#wasLate) return;
    this.#wasLate = true;
    if (latePolicy === 'error')
      this.#report({ type: 'failed', text: `${path} came too slowly, and was closed.` });
    else this.#report({ type: 'warn', text: `${path} is not coming fast enough, so silence was played.` });
  }

  get #isClosed(): boolean {
    return this.#wasLate && this.#spec.latePolicy === 'error';
  }

  /** Returns how many frames there were. Without an output they are thrown away. */
  #take(frames: number, output: Float32Array | null, gain: number): number {
    let done = 0;
    while (done < frames && this.#chunks.length > 0) {
      const chunk = this.#chunks[0];
      const count = Math.min(frames - done, chunk.frames - this.#chunkFrame);
      if (output) this.#add(output, done, chunk, count, gain);
      done += count;
      this.#chunkFrame += count;
      if (this.#chunkFrame < chunk.frames) break;
      this.#chunks.shift();
      this.#chunkFrame = 0;
      this.#onChunkPlayed();
    }
    return done;
  }

  #add(output: Float32Array, start: number, { channels }: Chunk, frames: number, wanted: number): void {
    let heard = this.#heardGain ?? wanted;
    for (let frame = 0; frame < frames; frame++) {
      heard = heard < wanted ? Math.min(wanted, heard + GAIN_STEP) : Math.max(wanted, heard - GAIN_STEP);
      const at = (start + frame) * this.#outputChannels;
      for (const { from, to, gain } of this.routes)
        output[at + to] += heard * gain * channels[from][this.#chunkFrame + frame];
    }
    this.#heardGain = heard;
  }
}
