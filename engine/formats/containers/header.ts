import { WavedeskError } from '../../errors.ts';
import { readBytes, type ByteSource } from '../io/source.ts';
import { FILE_LIMITS, faultInShape } from '../limits.ts';
import type { SampleFormat } from '../samples/format.ts';
import type { AudioMetadata, SampleArray } from '../types.ts';

/** Frames of one size, in a row. */
export interface PcmPayload {
  readonly format: SampleFormat;
  readonly start: number;
  /** Infinity when the audio runs to the end of a pipe. */
  readonly bytes: number;
  /** Stands in for the file, where its frames are not in a row. */
  readonly source?: ByteSource;
}

/** Audio that must be decoded from its start. */
export interface CodedPayload {
  readonly encoding: string;
  readonly frames: number | null;
  /** For progress, where `frames` is null. */
  readonly estimatedFrames?: number;
  /** Corrects the header after a pass over the file, though no decoding. `decode` then gives that shape. Not on a pipe. */
  survey?(): Promise<Partial<Shape & { frames: number | null }>>;
  /** The width of the integers that a codec gives, if it does. */
  readonly bits?: number;
  /** Yields channels of equal length, scaled to ±1 and valid until the next step. */
  decode(): AsyncGenerator<readonly SampleArray[]>;
  /** Ends a program that decodes, and removes its files. */
  release?(): void;
}

export interface Shape {
  readonly sampleRate: number;
  readonly channelCount: number;
}

export interface Header extends Shape {
  readonly container: string;
  readonly payload: PcmPayload | CodedPayload;
  /** As the file states it, which may not fit its channels. */
  readonly speakerMask?: number;
  /** For each stored channel, its place in WAV's order. Absent: the same. */
  readonly channelPlaces?: readonly number[];
  readonly needsFfmpeg?: boolean;
  readonly needsResourceFork?: boolean;
  /** Apart from the rest, because it loads libraries. */
  readMetadata?(): Partial<AudioMetadata> | Promise<Partial<AudioMetadata>>;
}

/** What a writer knows when it writes or rewrites a header. */
export interface HeaderState extends Shape {
  readonly format: SampleFormat;
  /** Null on a pipe, where the length is not known in time. */
  readonly frames: number | null;
  /** For a PEAK chunk, if one is wanted. */
  readonly peaks?: readonly { readonly value: number; readonly frame: number }[];
}

export interface HeaderWriter {
  /** Always gives the same number of bytes for one file. */
  build(state: HeaderState): Buffer;
  /** Whether an odd number of sample bytes is followed by a zero. */
  readonly isPadded?: boolean;
  readonly maxFileBytes?: number;
}

export const CUT_OFF = 'The file is cut off: the end of its audio is missing.';
export const UNFINISHED = 'The header was never finished, so the audio was read to the end of the file.';
const LOG_LINES = 500;

const logsOfRefusals = new WeakMap<Error, readonly string[]>();

/** How far a header had been read when its file was refused. */
export function logOf(error: unknown): readonly string[] | undefined {
  return error instanceof Error ? (logsOfRefusals.get(error) ?? logOf(error.cause)) : undefined;
}

/** A file that none of our own decoders reads. */
export class ForeignFormatError extends WavedeskError {
  /** Such as "it is an AVI movie". Undefined if we do not know what it is. */
  readonly kind: string | undefined;

  constructor(name: string, kind?: string) {
    const unknown =
      'it is not an audio file that Wavedesk recognises. A file with no header needs its encoding stated';
    super(`${name}: ${kind === undefined ? unknown : `${kind}, which Wavedesk does not read`}.`);
    this.kind = kind;
  }
}

/** One attempt to read a file: its bytes, and what was noticed on the way. */
export class Parse {
  readonly name: string;
  readonly source: ByteSource;
  readonly lines: string[] = [];
  readonly warnings: string[] = [];
  /** Where the container starts, behind any ID3 tags. */
  start = 0;
  #tagBytes = 0;

  constructor(name: string, source: ByteSource) {
    this.name = name;
    this.source = source;
  }

  get isPipe(): boolean {
    return this.source.size === Infinity;
  }

  log(line: string): void {
    if (this.lines.length <= LOG_LINES) this.lines.push(this.lines.length < LOG_LINES ? line : 'and more');
  }

  warn(warning: string): void {
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }

  refusal(reason: string): WavedeskError {
    const error = new WavedeskError(`${this.name}: ${reason}.`);
    logsOfRefusals.set(error, [...this.lines, `refused: ${reason}`]);
    return error;
  }

  unsupported(encoding: string): WavedeskError {
    return new ForeignFormatError(this.name, `its audio is encoded as ${encoding}`);
  }

  /** Up to `length` bytes. */
  peek(position: number, length: number): Buffer {
    return readBytes(this.source, position, length);
  }

  /** Exactly `length` bytes of the header. */
  need(position: number, length: number): Buffer {
    const bytes = this.peek(position, length);
    if (bytes.length < length) throw this.refusal('the file ends inside its header');
    return bytes;
  }

  /** Counts bytes of tags that are about to be held in memory. */
  reserveTagBytes(length: number): void {
    this.#tagBytes += length;
    if (this.#tagBytes > FILE_LIMITS.tagBytes)
      throw this.refusal(`its tags are over the limit of ${FILE_LIMITS.tagBytes / 2 ** 20} MiB`);
  }

  readTagBytes(position: number, length: number): Buffer {
    const present = Math.max(0, Math.min(length, this.source.size - position));
    this.reserveTagBytes(present);
    return this.peek(position, present);
  }

  checkCount(count: number, what: 'chunks' | 'markers'): void {
    if (count > FILE_LIMITS[what]) throw this.refusal(`it is over the limit of ${FILE_LIMITS[what]} ${what}`);
  }

  /** Refuses what is beyond the limits. A fractional rate is rounded. */
  shape(statedRate: number, channelCount: number): Shape {
    const sampleRate = statedRate < 1 ? statedRate : Math.round(statedRate);
    const fault = faultInShape(sampleRate, channelCount);
    if (fault) throw this.refusal(fault);
    this.log(`${statedRate} Hz, ${channelCount} ${channelCount === 1 ? 'channel' : 'channels'}`);
    return { sampleRate, channelCount };
  }
}
