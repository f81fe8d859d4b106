import { InputStore } from './input-store.ts';
import { interleave } from './interleave.ts';
import type { Block } from './link.ts';
import { CHUNK_FRAMES, LiveResampler, lookaheadFrames } from './live-resampler.ts';

/** Longer than the output may stand still before it counts as lost. */
const STORED_SECONDS = 3;
/** Of the critically damped loop that follows drift. Slower would lag, and faster would turn jitter into wow. */
const SETTLING_SECONDS = 4;
const MAX_CORRECTION = 0.003;
/** Errors past these, or past a quarter and a half of a block, are drift and a jump. */
const DRIFT_SECONDS = 0.002;
const JUMP_SECONDS = 0.01;
const SAME_CYCLE_SECONDS = 0.001;

export interface InputShape {
  readonly inputChannels: number;
  readonly sampleRate: number;
  readonly blockFrames: number;
}

const clamp = (value: number): number => Math.max(-MAX_CORRECTION, Math.min(MAX_CORRECTION, value));

/**
 * Reads a device's input at the stream's frames, so that input and output whose callbacks come at the same moment
 * have the same number. At the stream's own rate it copies bit for bit, until the two clocks turn out to drift.
 */
export class InputAligner {
  /** The input that must be there beyond a frame before it can be read, in the stream's frames. */
  heldFrames = 0;
  readonly #shape: InputShape;
  readonly #streamRate: number;
  readonly #mayShareCycle: boolean;
  readonly #store: InputStore;
  #live: LiveResampler | null = null;
  #originSeconds = 0;
  /** The device's frame at the stream's next one, and how far it moves for each. */
  #position = NaN;
  #step: number;
  #drift = 0;
  /** The next of the device's frames for the resampler, or null if that must start afresh. */
  #fedFrame: number | null = null;
  #errorSeconds = 0;

  /** A sound server wakes both of its streams in one cycle. What then parts their callbacks is the order of waking. */
  constructor(shape: InputShape, streamRate: number, mayShareCycle: boolean) {
    const { inputChannels, sampleRate, blockFrames } = shape;
    this.#shape = shape;
    this.#mayShareCycle = mayShareCycle;
    this.#streamRate = streamRate;
    this.#step = sampleRate / streamRate;
    this.#store = new InputStore(inputChannels, Math.ceil(STORED_SECONDS * sampleRate) + 8 * blockFrames);
    if (sampleRate !== streamRate) this.#startConverting();
  }

  get hasBegun(): boolean {
    return this.#store.endFrame > -Infinity;
  }

  /** How many frames can be read before the input runs out or a loss begins. It is negative if the input is behind. */
  get readableFrames(): number {
    const frames = Math.floor((this.#store.endFrame - this.#position) / this.#step) - this.heldFrames;
    const loss = this.#store.lossAfter(this.#position);
    return loss ? Math.min(frames, Math.ceil((loss.start - this.#position) / this.#step)) : frames;
  }

  /** How many of the next frames the device lost. */
  get lostFrames(): number {
    const loss = this.#store.lossAfter(this.#position);
    return loss && loss.start <= this.#position ? Math.ceil((loss.end - this.#position) / this.#step) : 0;
  }

  push({ frame, samples, frames, originSeconds }: Block): void {
    this.#originSeconds = originSeconds;
    this.#store.push(frame, samples, frames);
  }

  /** Says which frame is read next, and when the stream's frame 0 was due. Returns whether the input had to jump. */
  steer(frame: number, originSeconds: number): boolean {
    const { sampleRate, blockFrames } = this.#shape;
    const blockSeconds = blockFrames / sampleRate;
    const wanted =
      (originSeconds - this.#originSeconds) * sampleRate + (frame * sampleRate) / this.#streamRate;
    const isFirst = Number.isNaN(this.#position);
    this.#errorSeconds = (wanted - this.#position) / sampleRate;
    if (isFirst || Math.abs(this.#errorSeconds) > Math.max(JUMP_SECONDS, blockSeconds / 2)) {
      this.#position = this.#live ? wanted : Math.round(wanted + this.#cycleError(originSeconds));
      this.#errorSeconds = 0;
      this.#fedFrame = null;
      return !isFirst;
    }
    if (!this.#live && Math.abs(this.#errorSeconds) > Math.max(DRIFT_SECONDS, blockSeconds / 4))
      this.#startConverting();
    return false;
  }

  /** At most `readableFrames`, interleaved. */
  read(target: Float32Array, frames: number): void {
    const { inputChannels } = this.#shape;
    if (this.#live) this.#convert(this.#live, target, frames);
    else
      for (let channel = 0; channel < inputChannels; channel++)
        this.#store.copy(channel, this.#position, frames, target, channel, inputChannels);
    this.#position += frames * this.#step;
    if (this.#live) this.#follow(frames / this.#streamRate);
  }

  skip(frames: number): void {
    this.#position += frames * this.#step;
    this.#fedFrame = null;
  }

  release(): void {
    this.#live?.release();
  }

  #cycleError(originSeconds: number): number {
    const { sampleRate, blockFrames } = this.#shape;
    const offset = (originSeconds - this.#originSeconds) * sampleRate;
    const error = blockFrames * Math.round(offset / blockFrames) - offset;
    const limit = Math.min(Math.max(SAME_CYCLE_SECONDS * sampleRate, blockFrames / 8), blockFrames / 4);
    return this.#mayShareCycle && Math.abs(error) < limit ? error : 0;
  }

  #startConverting(): void {
    const { inputChannels, sampleRate } = this.#shape;
    this.#live = new LiveResampler(inputChannels, sampleRate, this.#streamRate);
    this.heldFrames = Math.ceil(lookaheadFrames(sampleRate, this.#streamRate) / this.#step);
  }

  #follow(seconds: number): void {
    this.#drift = clamp(this.#drift + (this.#errorSeconds * seconds) / SETTLING_SECONDS ** 2);
    const correction = clamp(this.#drift + (2 * this.#errorSeconds) / SETTLING_SECONDS);
    this.#step = (this.#shape.sampleRate / this.#streamRate) * (1 + correction);
  }

  #convert(live: LiveResampler, target: Float32Array, frames: number): void {
    if (this.#fedFrame === null) this.#warmUp(live);
    live.resampler.setRatio(1 / this.#step);
    this.#pull(live, target, frames);
  }

  /** Runs up to the position from a whole frame before it, at the ratio that lands there exactly. */
  #warmUp(live: LiveResampler): void {
    this.#fedFrame = Math.floor(this.#position - this.heldFrames * this.#step);
    live.resampler.reset();
    live.resampler.setRatio(this.heldFrames / (this.#position - this.#fedFrame));
    this.#pull(live, null, this.heldFrames);
  }

  #pull(
    { resampler, source, target: made }: LiveResampler,
    target: Float32Array | null,
    frames: number,
  ): void {
    for (let done = 0; done < frames;) {
      const count = resampler.read(made, Math.min(CHUNK_FRAMES, frames - done));
      if (target) interleave(target, made, done, count);
      done += count;
      if (count > 0) continue;
      const fedFrame = this.#fedFrame ?? 0;
      const feeding = Math.max(1, Math.min(CHUNK_FRAMES, this.#store.endFrame - fedFrame));
      for (let channel = 0; channel < source.length; channel++)
        this.#store.copy(channel, fedFrame, feeding, source[channel], 0, 1);
      this.#fedFrame = fedFrame + resampler.write(source, feeding);
    }
  }
}
