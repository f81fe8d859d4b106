import { WavedeskError } from '../errors.ts';
import type { HeaderWriter, Shape } from './containers/header.ts';
import { zeros } from './io/bytes.ts';
import type { Sink } from './io/sink.ts';
import { SampleDecoder } from './samples/decode.ts';
import type { SampleEncoder } from './samples/encode.ts';
import { Intake } from './samples/intake.ts';
import { sharedScratch } from './samples/scratch.ts';
import type { WriterBackend } from './writer.ts';

export interface PcmBackendOptions extends Shape {
  readonly hasPeakChunk: boolean;
  readonly expectedFrames?: number;
}

/** A header of fixed size, followed by the frames as they come. */
export class PcmBackend implements WriterBackend {
  readonly #sink: Sink;
  readonly #encoder: SampleEncoder;
  readonly #header: HeaderWriter;
  readonly #options: PcmBackendOptions;
  readonly #dataStart: number;
  #dataBytes = 0;
  /** Where in the data the next frames go. */
  #nextByte = 0;
  #hasStalePeaks = false;

  constructor(sink: Sink, encoder: SampleEncoder, header: HeaderWriter, options: PcmBackendOptions) {
    this.#sink = sink;
    this.#encoder = encoder;
    this.#header = header;
    this.#options = options;
    sink.append(this.#buildHeader(sink.isSeekable ? 0 : (options.expectedFrames ?? null)));
    this.#dataStart = sink.size;
  }

  get framesWritten(): number {
    return Math.floor(this.#dataBytes / this.#encoder.frameBytes);
  }

  append(bytes: Uint8Array, frames: number): void {
    const length = frames * this.#encoder.frameBytes;
    if (this.#dataStart + this.#nextByte + length > (this.#header.maxFileBytes ?? Infinity))
      throw new WavedeskError(`${this.#sink.path} would pass the 4 GiB limit of its format. Use WAV or CAF.`);
    try {
      this.#sink.writeAt(this.#dataStart + this.#nextByte, bytes, length);
      this.#nextByte += length;
    } catch (error) {
      this.#nextByte = this.#sink.size - this.#dataStart;
      throw error;
    } finally {
      this.#dataBytes = Math.max(this.#dataBytes, this.#nextByte);
    }
  }

  seek(frame: number): void {
    this.#nextByte = frame * this.#encoder.frameBytes;
    this.#hasStalePeaks ||= this.#options.hasPeakChunk && frame < this.framesWritten;
  }

  updateHeader(): void {
    // A write that failed may have left part of a frame.
    if (this.#dataBytes % this.#encoder.frameBytes !== 0) this.#cutTo(this.framesWritten);
    try {
      this.#pad();
    } catch (error) {
      // Readers cope with a missing pad byte, so a full disk must not keep the header from being written.
      if (!(error instanceof WavedeskError)) throw error;
    }
    this.#sink.writeAt(0, this.#buildHeader(this.framesWritten));
  }

  truncate(frames: number): void {
    this.#cutTo(frames);
    this.#measurePeaks();
    this.updateHeader();
  }

  finish(): void {
    if (this.#hasStalePeaks) this.#measurePeaks();
    if (this.#sink.isSeekable) this.updateHeader();
    // With no length in the header, a pad byte would be taken for a sample.
    else if (this.#options.expectedFrames !== undefined) this.#pad();
  }

  /** More frames go over it. */
  #pad(): void {
    if (this.#header.isPadded && this.#dataBytes % 2 === 1)
      this.#sink.writeAt(this.#dataStart + this.#dataBytes, zeros(1));
  }

  #cutTo(frames: number): void {
    this.#nextByte = this.#dataBytes = frames * this.#encoder.frameBytes;
    this.#sink.truncate(this.#dataStart + this.#dataBytes);
  }

  /** From the file, since the loudest sample may have been cut away or written over. */
  #measurePeaks(): void {
    const { format, frameBytes, framesPerPass, intake } = this.#encoder;
    const { channelCount } = this.#options;
    const decoder = new SampleDecoder(format, channelCount);
    const measured = new Intake(channelCount);
    const channels = Array.from({ length: channelCount }, () => new Float64Array(framesPerPass));
    const { bytes, lanes } = sharedScratch();
    for (let start = 0; start < this.framesWritten; start += framesPerPass) {
      const count = Math.min(framesPerPass, this.framesWritten - start);
      this.#sink.readInto(bytes, this.#dataStart + start * frameBytes, count * frameBytes);
      decoder.decode(channels, 0, count);
      channels.forEach((channel, index) => measured.take(lanes[0], index, channel, 0, count, start));
    }
    Object.assign(intake.peaks, measured.peaks);
    Object.assign(intake.peakFrames, measured.peakFrames);
  }

  #buildHeader(frames: number | null): Buffer {
    const { sampleRate, channelCount, hasPeakChunk } = this.#options;
    const { format, intake } = this.#encoder;
    const peaks = hasPeakChunk
      ? intake.peaks.map((value, index) => ({ value, frame: intake.peakFrames[index] }))
      : undefined;
    return this.#header.build({ format, sampleRate, channelCount, frames, peaks });
  }
}
