import { WavedeskError } from '../errors.ts';
import {
  WRITABLE_CONTAINERS,
  containerForPath,
  type Dither,
  type Encoding,
  type WritableContainer,
} from './catalogue.ts';
import { aiffWriter } from './containers/aiff.ts';
import { auWriter } from './containers/au.ts';
import type { HeaderWriter } from './containers/header.ts';
import { wavWriter } from './containers/wav-writer.ts';
import { zeros } from './io/bytes.ts';
import { Sink, type SinkOptions } from './io/sink.ts';
import { FILE_LIMITS, faultInShape } from './limits.ts';
import { PcmBackend } from './pcm-backend.ts';
import { SampleEncoder } from './samples/encode.ts';
import { encodingName, isInteger, packedFormat, parseEncoding, type SampleFormat } from './samples/format.ts';
import type { AudioMetadata, AudioWriter } from './types.ts';
import { FileWriter, type WriterBackend } from './writer.ts';

export type { Dither, Encoding, WritableContainer };

export interface AudioWriterOptions extends SinkOptions {
  /** By default the extension decides, and standard output gets WAV. */
  readonly container?: WritableContainer;
  /** One of `ENCODINGS`, or a layout such as `s20be3msb`. `s24` by default. MP3 and Vorbis ignore it. */
  readonly encoding?: Encoding | (string & {});
  readonly sampleRate: number;
  readonly channelCount: number;
  /** `auto` by default. */
  readonly dither?: Dither;
  /** Of the dither. */
  readonly seed?: number;
  readonly metadata?: Partial<AudioMetadata>;
  /** Takes integer samples at their stored values, such as -32768 to 32767, in place of ±1. */
  readonly unscaled?: boolean;
  /** A PEAK chunk in WAV, AIFF and CAF. By default, float files that are not written in place have one. */
  readonly peakChunk?: boolean;
  /** Updates the header after every write. */
  readonly autoUpdateHeader?: boolean;
  /** The length for the header on a pipe, which cannot be corrected afterwards. */
  readonly expectedFrames?: number;
  /** MP3: a constant bit rate, by default the highest that the sample rate allows. */
  readonly bitrateKbps?: number;
  /** Vorbis: from -1 to 10, and 6 by default. */
  readonly vorbisQuality?: number;
}

function chooseContainer(
  path: string,
  { container, sampleRate, channelCount }: AudioWriterOptions,
): WritableContainer {
  const chosen = container ?? (path === '-' ? 'wav' : containerForPath(path));
  if (chosen === undefined || !Object.hasOwn(WRITABLE_CONTAINERS, chosen)) {
    const extensions = Object.values(WRITABLE_CONTAINERS).map(({ extensions }) => `.${extensions[0]}`);
    throw new WavedeskError(
      `Cannot tell which format ${path} should have. Use one of ${extensions.join(', ')}.`,
    );
  }
  const { label, maxChannels = FILE_LIMITS.channels, sampleRates } = WRITABLE_CONTAINERS[chosen];
  let fault = faultInShape(sampleRate, channelCount);
  if (channelCount > maxChannels)
    fault ??= `${label} takes at most ${maxChannels} channels, not ${channelCount}`;
  if (sampleRates?.includes(sampleRate) === false)
    fault ??= `${label} takes ${sampleRates.join(', ')} Hz, not ${sampleRate}`;
  if (fault) throw new WavedeskError(`Cannot write ${path}: ${fault}.`);
  return chosen;
}

/** A container sets the byte order, and puts a narrow integer at the top of its bytes. A raw file takes any layout. */
function chooseFormat(container: WritableContainer, encoding: string): SampleFormat {
  const { label, encodings } = WRITABLE_CONTAINERS[container];
  if (encodings.length === 0) return packedFormat('float', 4);
  const format = parseEncoding(encoding);
  if (container === 'raw') return format;
  const stored = encodingName(isInteger(format) ? { ...format, bits: 8 * format.bytes } : format);
  if (!encodings.includes(stored as Encoding))
    throw new WavedeskError(`${label} cannot hold ${encoding} samples. It takes ${encodings.join(', ')}.`);
  return { ...format, isMsbAligned: true, isBigEndian: container !== 'wav' && container !== 'flac' };
}

async function headerWriter(container: WritableContainer, metadata: AudioMetadata): Promise<HeaderWriter> {
  if (container === 'wav') return wavWriter(zeros(0));
  if (container === 'aiff' || container === 'aifc') return aiffWriter(container === 'aifc', zeros(0));
  if (container === 'au') return auWriter(metadata.tags);
  if (container === 'raw') return { build: () => zeros(0) };
  throw new WavedeskError(`${container} cannot be written.`);
}

/** Starts an audio file. `-` is standard output. Call `finish` or `abort` when done. */
export async function createAudioWriter(path: string, options: AudioWriterOptions): Promise<AudioWriter> {
  const { inPlace = false, autoUpdateHeader = false } = options;
  const container = chooseContainer(path, options);
  const format = chooseFormat(container, options.encoding ?? 's24');
  const encoder = new SampleEncoder(format, options);
  const metadata = { tags: {}, markers: [], loops: [], ...options.metadata };
  const header = await headerWriter(container, metadata);
  const sink = new Sink(path, options);
  try {
    const hasPeakChunk = sink.isSeekable && (options.peakChunk ?? (format.kind === 'float' && !inPlace));
    const backend: WriterBackend = new PcmBackend(sink, encoder, header, { ...options, hasPeakChunk });
    return new FileWriter(sink, encoder, backend, { inPlace, autoUpdateHeader });
  } catch (error) {
    sink.discard();
    throw error;
  }
}
