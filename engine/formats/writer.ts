import { WavedeskError } from '../errors.ts';
import type { Sink } from './io/sink.ts';
import type { SampleEncoder } from './samples/encode.ts';
import type { AudioWriter, SampleArray } from './types.ts';

/** What differs from one container to the next. */
export interface WriterBackend {
  readonly framesWritten: number;
  /** About settings that the codec could not follow. */
  readonly warnings?: readonly string[];
  /** Takes interleaved frames, in the format of the writer's encoder. */
  append(bytes: Uint8Array, frames: number): void;
  updateHeader?(): void;
  /** To a frame that exists, or to the end. */
  seek?(frame: number): void;
  truncate?(frames: number): void;
  /** Writes whatever is left. */
  finish(): void;
  /** Frees a codec. Called once, however the writing ends. */
  dispose?(): void;
}

export interface WriterPolicy {
  readonly inPlace: boolean;
  readonly autoUpdateHeader: boolean;
  readonly canClip: boolean;
  /** The metadata that the container has no place for. */
  readonly losses: readonly string[];
}

export class FileWriter implements AudioWriter {
  readonly #sink: Sink;
  readonly #encoder: SampleEncoder;
  readonly #backend: WriterBackend;
  readonly #policy: WriterPolicy;
  #failure: unknown;
  #hasEnded = false;

  constructor(sink: Sink, encoder: SampleEncoder, backend: WriterBackend, policy: WriterPolicy) {
    this.#sink = sink;
    this.#encoder = encoder;
    this.#backend = backend;
    this.#policy = policy;
  }

  get framesWritten(): number {
    return this.#backend.framesWritten;
  }

  get peaks(): readonly number[] {
    return this.#encoder.intake.peaks;
  }

  get clippedSamples(): number {
    return this.#policy.canClip ? this.#encoder.intake.samplesOverFullScale : 0;
  }

  get warnings(): readonly string[] {
    return [...this.#policy.losses, ...(this.#backend.warnings ?? [])];
  }

  get canSeek(): boolean {
    return this.#backend.seek !== undefined && this.#sink.isSeekable;
  }

  get draftPath(): string | undefined {
    return this.#sink.temporaryPath;
  }

  write(channels: readonly SampleArray[], frames: number): void {
    this.#checkOpen();
    // Going on after a failure would leave a hole that nobody could see.
    if (this.#failure) throw this.#failure;
    const encoder = this.#encoder;
    for (let index = 0; index < this.peaks.length; index++) {
      if (!(Number.isInteger(frames) && frames >= 0 && channels[index]?.length >= frames))
        throw new WavedeskError(
          `${this.#sink.path} needs ${this.peaks.length} channels of ${frames} frames each.`,
        );
    }
    try {
      for (let start = 0; start < frames; start += encoder.framesPerPass) {
        const count = Math.min(encoder.framesPerPass, frames - start);
        this.#backend.append(encoder.encode(channels, start, count, this.framesWritten), count);
      }
    } catch (error) {
      this.#failure = error;
      throw error;
    }
    if (this.#policy.autoUpdateHeader) this.updateHeader();
  }

  updateHeader({ sync = false } = {}): void {
    this.#checkOpen();
    if (this.#sink.isSeekable) this.#backend.updateHeader?.();
    if (sync) this.#sink.sync();
  }

  seek(frame: number): void {
    this.#checkOpen();
    if (!this.canSeek)
      throw new WavedeskError('Only an uncompressed file on a disk can be written out of order.');
    if (!Number.isSafeInteger(frame) || frame < 0)
      throw new WavedeskError(`${this.#sink.path} has no frame ${frame}.`);
    this.#backend.seek?.(Math.min(frame, this.framesWritten));
    const silence = new Array<SampleArray>(this.peaks.length).fill(
      new Float32Array(this.#encoder.framesPerPass),
    );
    while (this.framesWritten < frame)
      this.write(silence, Math.min(silence[0].length, frame - this.framesWritten));
  }

  truncate(frames: number): void {
    this.#checkOpen();
    if (!this.#backend.truncate || !this.#sink.isSeekable)
      throw new WavedeskError('Only an uncompressed file on a disk can be truncated.');
    if (!Number.isInteger(frames) || frames < 0 || frames > this.framesWritten)
      throw new WavedeskError(
        `${this.#sink.path} has ${this.framesWritten} frames, so it cannot be cut to ${frames}.`,
      );
    this.#backend.truncate(frames);
  }

  seal(): void {
    if (!this.#sink.isOpen) return;
    try {
      if (this.#failure && !this.#policy.inPlace) throw this.#failure;
      this.#backend.finish();
      this.#sink.seal();
    } catch (error) {
      this.#hasEnded = true;
      this.#sink.discard();
      throw error;
    } finally {
      this.#backend.dispose?.();
    }
  }

  finish(): void {
    if (this.#hasEnded) return;
    this.seal();
    this.#hasEnded = true;
    this.#sink.commit();
  }

  abort(): void {
    if (this.#sink.isOpen) this.#backend.dispose?.();
    this.#hasEnded = true;
    this.#sink.discard();
  }

  #checkOpen(): void {
    if (!this.#sink.isOpen) throw new WavedeskError(`${this.#sink.path} is already closed.`);
  }
}
