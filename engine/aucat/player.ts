import { allocateChannels } from '../kernels/memory.ts';
import { Fader } from './fader.ts';
import { CHUNK_FRAMES, type Report } from './protocol.ts';
import { volumeGain, type Route } from './routing.ts';
import type { FileSpec } from './types.ts';

interface Chunk {
  readonly channels: readonly Float32Array[];
  readonly frames: number;
}

/** One input on the device's thread: the audio that has been read ahead, and its way to the outputs. */
export class Player {
  readonly routes: readonly Route[];
  volume: number;
  readonly #spec: FileSpec;
  readonly #block: readonly Float32Array[];
  readonly #fader = new Fader();
  readonly #report: Report;
  readonly #onChunkPlayed: () => void;
  #chunks: Chunk[] = [];
  #chunkFrame = 0;
  #owedFrames = 0;
  #hasAll = false;
  #wasLate = false;

  constructor(spec: FileSpec, routes: readonly Route[], report: Report, onChunkPlayed: () => void) {
    this.routes = routes;
    this.volume = spec.volume;
    this.#spec = spec;
    this.#block = allocateChannels(spec.channelCount, CHUNK_FRAMES);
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
    this.#fader.reset();
  }

  push(chunk: Chunk): void {
    this.#hasAll = chunk.frames < CHUNK_FRAMES;
    if (chunk.frames > 0) this.#chunks.push(chunk);
    this.#owedFrames -= this.#take(this.#owedFrames, []);
  }

  /** Adds its next frames to `bus`: a chunk's worth at most. */
  play(bus: readonly Float32Array[], frames: number, masterGain: number): void {
    if (this.hasEnded) return;
    const taken = this.#take(frames, this.#block);
    this.#fader.add(bus, this.#block, this.routes, taken, this.gain * masterGain);
    const missing = frames - taken;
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

  /** Returns how many frames there were. With no channels to fill they are thrown away. */
  #take(frames: number, target: readonly Float32Array[]): number {
    let done = 0;
    while (done < frames && this.#chunks.length > 0) {
      const chunk = this.#chunks[0];
      const count = Math.min(frames - done, chunk.frames - this.#chunkFrame);
      for (const [index, channel] of target.entries())
        channel.set(chunk.channels[index].subarray(this.#chunkFrame, this.#chunkFrame + count), done);
      done += count;
      this.#chunkFrame += count;
      if (this.#chunkFrame < chunk.frames) break;
      this.#chunks.shift();
      this.#chunkFrame = 0;
      this.#onChunkPlayed();
    }
    return done;
  }
}
