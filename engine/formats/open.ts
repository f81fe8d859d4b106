import { statSync } from 'node:fs';
import { CancelledError, WavedeskError, describeError } from '../errors.ts';
import { CodedReader } from './coded-reader.ts';
import { hasSignature, isBzip2, mayBeAudio, needsSeeking, readHeader } from './containers/detect.ts';
import { endBeforeTags } from './containers/extent.ts';
import { ForeignFormatError, Parse, type Header } from './containers/header.ts';
import type { PipeSource } from './io/pipe.ts';
import { FileSource, piecesOf } from './io/source.ts';
import { mergeMetadata, rescaleMetadata } from './metadata.ts';
import { FrameReader } from './pcm-reader.ts';
import { encodingName, parseEncoding } from './samples/format.ts';
import { fittingMask } from './speakers.ts';
import type { AudioInfo, AudioMetadata, AudioReader, PcmReader, RawOptions } from './types.ts';

export interface OpenPcmOptions {
  /** Reads the file as bare samples, whatever it starts with. */
  readonly raw?: RawOptions;
  /** Gives integer samples their stored values, such as -32768 to 32767, in place of ±1. */
  readonly unscaled?: boolean;
}

export interface OpenAudioOptions extends OpenPcmOptions {
  /** False leaves tags, markers and loops unread, which is quicker. */
  readonly metadata?: boolean;
  /** As `raw`, but only for a file that does not start with a header. */
  readonly rawIfHeaderless?: RawOptions;
  /** False refuses a file that only FFmpeg reads, and starts no other program. */
  readonly ffmpeg?: boolean;
  /** Ends any wait on a pipe: opening is cancelled, and a read comes to the end. */
  readonly signal?: AbortSignal;
}

function rawHeader(
  parse: Parse,
  { encoding, sampleRate, channelCount, offsetBytes = 0 }: RawOptions,
): Header {
  if (!Number.isSafeInteger(offsetBytes) || offsetBytes < 0 || offsetBytes > parse.source.size)
    throw parse.refusal(`an offset of ${offsetBytes} bytes is not inside the file`);
  const payload = {
    format: parseEncoding(encoding),
    start: offsetBytes,
    bytes: parse.source.size - offsetBytes,
  };
  return { container: 'raw', ...parse.shape(sampleRate, channelCount), payload };
}

function describe(parse: Parse, header: Header): AudioInfo {
  const { container, sampleRate, channelCount, payload } = header;
  const isPcm = 'format' in payload;
  const frames = isPcm ? Math.floor(payload.bytes / (payload.format.bytes * channelCount)) : payload.frames;
  return {
    container,
    encoding: isPcm ? encodingName(payload.format) : payload.encoding,
    sampleRate,
    channelCount,
    frames: parse.isPipe ? null : frames,
    ...(!isPcm && payload.estimatedFrames && { estimatedFrames: payload.estimatedFrames }),
    ...(header.needsFfmpeg && { needsFfmpeg: true }),
    ...(header.needsResourceFork && { needsResourceFork: true }),
    tags: {},
    markers: [],
    loops: [],
    speakerMask: fittingMask(header.speakerMask, channelCount),
    log: parse.lines,
  };
}

/** Whether a copy of the file can be read anywhere. If not, a session keeps its sound as WAV. */
export const standsAlone = (info: Pick<AudioInfo, 'needsFfmpeg' | 'needsResourceFork'>): boolean =>
  !info.needsFfmpeg && !info.needsResourceFork;

/** Opens a file on a disk, or gives null for a pipe or a device. */
function openFile(path: string): FileSource | null {
  if (path === '-') return null;
  try {
    const status = statSync(path);
    if (status.isDirectory()) throw new WavedeskError(`${path}: it is a folder, not an audio file`);
    return status.isFile() ? FileSource.open(path) : null;
  } catch (cause) {
    throw new WavedeskError(`${describeError(cause)}.`, { cause });
  }
}

/**
 * Opens an uncompressed file for reading from anywhere. Gives null for audio that needs decoding first.
 * Tags and markers are left unread: `openAudio` has those.
 */
export function openPcm(path: string, { raw, unscaled = false }: OpenPcmOptions = {}): PcmReader | null {
  const source = openFile(path);
  if (source === null) throw new WavedeskError(`${path}: it is a pipe or a device, not a file.`);
  let reader: PcmReader | null = null;
  try {
    const parse = new Parse(path, source);
    if (isBzip2(parse)) return null;
    const header = raw ? rawHeader(parse, raw) : readHeader(parse);
    const info = describe(parse, header);
    if ('format' in header.payload)
      reader = new FrameReader(
        parse,
        header.payload,
        { ...info, frames: info.frames ?? 0 },
        unscaled,
        header.channelPlaces,
      );
    return reader;
  } catch (error) {
    if (error instanceof ForeignFormatError && error.kind !== undefined) return null;
    throw error;
  } finally {
    if (reader === null) source.close();
  }
}

/** The ID3 and APE tags that lie around a container, not in it. */
async function outerTags(
  parse: Parse,
  { container, payload, sampleRate }: Header,
): Promise<Partial<AudioMetadata>> {
  const { size } = parse.source;
  const audioEnd = 'format' in payload && !payload.source ? payload.start + payload.bytes : parse.start;
  const end = container === 'raw' ? size : endBeforeTags(parse, audioEnd);
  if (parse.start === 0 && end >= size) return {};
  const back = parse.readTagBytes(parse.isPipe ? 0 : end, parse.isPipe ? 0 : size - end);
  const { readOuterTags } = await import('./tags/outer-tags.ts');
  return readOuterTags(parse, parse.readTagBytes(0, parse.start), back, sampleRate);
}

async function describeFully(parse: Parse, header: Header, hasMetadata: boolean): Promise<AudioInfo> {
  const info = describe(parse, header);
  const { payload } = header;
  const surveyed = 'survey' in payload && !parse.isPipe ? await payload.survey?.() : undefined;
  const metadata = hasMetadata
    ? mergeMetadata(await outerTags(parse, header), (await header.readMetadata?.()) ?? {})
    : {};
  const whole = { ...info, ...metadata, ...surveyed };
  // The positions were read at the rate of the file's first part.
  return { ...whole, ...rescaleMetadata(whole, whole.sampleRate / info.sampleRate) };
}

/** Opens any audio file, recognised by its content. `-` is standard input. */
export async function openAudio(path: string, options: OpenAudioOptions = {}): Promise<AudioReader> {
  const { rawIfHeaderless, unscaled = false, metadata = true, ffmpeg = true, signal } = options;
  let { raw } = options;
  const name = path === '-' ? 'standard input' : path;
  let source: FileSource | PipeSource =
    openFile(path) ?? (await import('./io/pipe.ts')).PipeSource.open(path, signal);
  const original = source;
  const warnings: string[] = [];
  let release: (() => void) | undefined;
  const attempt = async <Result>(read: (parse: Parse) => Result): Promise<Result> => {
    const run = (): Result => read(new Parse(name, source));
    return 'retrying' in source ? source.retrying(run) : run();
  };
  const store = async (piecesFrom: (parse: Parse) => AsyncIterable<Buffer>): Promise<void> => {
    const parse = new Parse(name, source);
    const copy = await (await import('./io/spool.ts')).spool(parse, piecesFrom(parse));
    source.close();
    source = copy;
    warnings.push(...parse.warnings);
  };
  try {
    if (rawIfHeaderless && !(await attempt(hasSignature))) raw ??= rawIfHeaderless;
    if (!raw && (await attempt((parse) => parse.isPipe && (isBzip2(parse) || needsSeeking(parse)))))
      await store((parse) => piecesOf(parse.source, 0, Infinity, 2 ** 18));
    if (await attempt((parse) => (!raw || !parse.isPipe) && isBzip2(parse))) {
      const { unpackedPieces } = await import('./io/spool.ts');
      await store((parse) => unpackedPieces(parse, (start) => raw !== undefined || mayBeAudio(start)));
    }
    const [parse, header] = await attempt((parse): [Parse, Header] => [
      parse,
      raw ? rawHeader(parse, raw) : readHeader(parse),
    ]).catch(async (error: unknown): Promise<[Parse, Header]> => {
      if (!ffmpeg || !(error instanceof ForeignFormatError)) throw error;
      const parse = new Parse(name, source);
      const { readWithFfmpeg } = await import('./ffmpeg/reader.ts');
      return [
        parse,
        await readWithFfmpeg(parse, source === original && !parse.isPipe ? path : null, error, signal),
      ];
    });
    const { payload } = header;
    if ('release' in payload) release = payload.release;
    for (const warning of warnings) parse.warn(warning);
    const info = await describeFully(parse, header, metadata);
    if (signal?.aborted) throw new CancelledError();
    return 'format' in payload
      ? new FrameReader(parse, payload, info, unscaled, header.channelPlaces)
      : new CodedReader(parse, payload, info, unscaled, header.channelPlaces);
  } catch (error) {
    release?.();
    source.close();
    if (signal?.aborted) throw new CancelledError();
    // Damage to the bzip2 data is then the real cause.
    const isAfterDamage = warnings.length > 0 && error instanceof WavedeskError;
    throw isAfterDamage ? new WavedeskError([error.message, ...warnings].join(' '), { cause: error }) : error;
  }
}
