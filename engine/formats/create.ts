import { WavedeskError } from '../errors.ts';
import {
  WRITABLE_CONTAINERS,
  closestEncoding,
  containerNamed,
  containerOf,
  isLossy,
  type Dither,
  type Encoding,
  type WritableContainer,
} from './catalogue.ts';
import { aiffWriter } from './containers/aiff.ts';
import { auWriter } from './containers/au.ts';
import { cafWriter } from './containers/caf.ts';
import type { HeaderWriter } from './containers/header.ts';
import { ircamWriter } from './containers/ircam.ts';
import { nistWriter } from './containers/nist.ts';
import { VocBackend } from './containers/voc-writer.ts';
import { wavWriter } from './containers/wav-writer.ts';
import { zeros } from './io/bytes.ts';
import { Sink, type SinkOptions } from './io/sink.ts';
import { FILE_LIMITS, faultInShape } from './limits.ts';
import { tidyMetadata } from './metadata.ts';
import { PcmBackend } from './pcm-backend.ts';
import { SampleEncoder } from './samples/encode.ts';
import { encodingName, isInteger, packedFormat, parseEncoding, type SampleFormat } from './samples/format.ts';
import { fitMetadata } from './tags/capacity.ts';
import type { AudioMetadata, AudioWriter } from './types.ts';
import { FileWriter, type WriterBackend } from './writer.ts';

export type { Dither, Encoding, WritableContainer };

export interface AudioWriterOptions extends SinkOptions {
  /** By default the extension decides, and standard output gets WAV. */
  readonly container?: WritableContainer;
  /** One of `ENCODINGS`, or a layout such as `s20be3msb`. By default `s24`, or the container's closest. A lossy codec ignores it. */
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
  /** A PEAK chunk in WAV, AIFF and CAF. By default, float WAV and AIFF have one, unless written in place. */
  readonly peakChunk?: boolean;
  /** Updates the header after every write. */
  readonly autoUpdateHeader?: boolean;
  /** The length for the header on a pipe, which cannot be corrected afterwards. */
  readonly expectedFrames?: number;
  /** Constant in MP3, and an average in the other lossy codecs. `bitratesFor` has the range and the default. */
  readonly bitrateKbps?: number;
  /** Vorbis: from -1 to 10, and 6 by default. A bit rate overrides it. */
  readonly vorbisQuality?: number;
}

const LITTLE_ENDIAN: readonly WritableContainer[] = ['wav', 'nist', 'ircam', 'voc'];

function chooseContainer(
  path: string,
  { container, sampleRate, channelCount }: AudioWriterOptions,
): WritableContainer {
  const chosen = container === undefined ? containerOf(path) : containerNamed(container);
  const {
    label,
    maxChannels = FILE_LIMITS.channels,
    maxSampleRate = Infinity,
    sampleRates,
  } = WRITABLE_CONTAINERS[chosen];
  let fault = faultInShape(sampleRate, channelCount);
  if (channelCount > maxChannels)
    fault ??= `${label} takes at most ${maxChannels} channels, not ${channelCount}`;
  if (sampleRate > maxSampleRate) fault ??= `${label} takes at most ${maxSampleRate} Hz, not ${sampleRate}`;
  if (sampleRates?.includes(sampleRate) === false)
    fault ??= `${label} takes ${sampleRates.join(', ')} Hz, not ${sampleRate}`;
  if (fault) throw new WavedeskError(`Cannot write ${path}: ${fault}.`);
  return chosen;
}

/** A container sets the byte order, and puts a narrow integer at the top of its bytes. A raw file takes any layout. */
function chooseFormat(container: WritableContainer, encoding: string): SampleFormat {
  const { label, encodings } = WRITABLE_CONTAINERS[container];
  if (isLossy(container)) return packedFormat('float', 4);
  const format = parseEncoding(encoding);
  if (container === 'raw') return format;
  const stored = encodingName(isInteger(format) ? { ...format, bits: 8 * format.bytes } : format);
  if (!encodings.includes(stored as Encoding))
    throw new WavedeskError(`${label} cannot hold ${encoding} samples. It takes ${encodings.join(', ')}.`);
  // The FLAC encoder takes each sample in a 32-bit word.
  if (container === 'flac')
    return { ...packedFormat('signed', 4), bits: 8 * format.bytes, isMsbAligned: false };
  return { ...format, isMsbAligned: true, isBigEndian: !LITTLE_ENDIAN.includes(container) };
}

async function headerWriter(
  container: WritableContainer,
  metadata: AudioMetadata,
  bits: number,
  { sampleRate, inPlace }: AudioWriterOptions,
): Promise<HeaderWriter> {
  const { speakerMask } = metadata;
  if (container === 'wav') {
    const { timeReferenceFrames = inPlace ? 0 : undefined } = metadata;
    const { wavMetadataChunks } = await import('./tags/wav-chunks.ts');
    // Only a take is dated, so that the same export always gives the same bytes.
    const file = { sampleRate, bits, madeAt: inPlace ? new Date() : undefined };
    return wavWriter(wavMetadataChunks({ ...metadata, timeReferenceFrames }, file), speakerMask);
  }
  if (container === 'aiff' || container === 'aifc')
    return aiffWriter(
      container === 'aifc',
      (await import('./tags/aiff-chunks.ts')).aiffMetadataChunks(metadata),
      speakerMask,
    );
  if (container === 'caf')
    return cafWriter((await import('./tags/caf-chunks.ts')).cafMetadataChunks(metadata), speakerMask);
  if (container === 'nist') return nistWriter;
  if (container === 'ircam') return ircamWriter;
  return container === 'au' ? auWriter(metadata) : { build: () => zeros(0) };
}

async function startBackend(
  container: WritableContainer,
  sink: Sink,
  encoder: SampleEncoder,
  metadata: AudioMetadata,
  options: AudioWriterOptions,
): Promise<WriterBackend> {
  const { kind, bits } = encoder.format;
  if (container === 'flac')
    return (await import('./codecs/flac-encoder.ts')).flacBackend(sink, { ...options, bits }, metadata);
  if (container === 'mp3')
    return (await import('./codecs/mp3-encoder.ts')).mp3Backend(sink, options, metadata);
  if (container === 'vorbis')
    return (await import('./codecs/vorbis-encoder.ts')).vorbisBackend(sink, options, metadata);
  if (container === 'aac')
    return (await import('./codecs/aac-encoder.ts')).aacBackend(sink, options, metadata);
  if (container === 'opus')
    return (await import('./codecs/opus-encoder.ts')).opusBackend(sink, options, metadata);
  if (container === 'voc') return new VocBackend(sink, encoder.format, options);
  if (container === '8svx')
    return new (await import('./containers/svx-writer.ts')).SvxBackend(sink, options, metadata);
  const hasPeakChunk =
    sink.isSeekable && (options.peakChunk ?? (kind === 'float' && container !== 'caf' && !options.inPlace));
  return new PcmBackend(sink, encoder, await headerWriter(container, metadata, bits, options), {
    ...options,
    hasPeakChunk,
  });
}

/** Starts an audio file. `-` is standard output. Call `finish` or `abort` when done. */
export async function createAudioWriter(path: string, options: AudioWriterOptions): Promise<AudioWriter> {
  const { inPlace = false, autoUpdateHeader = false } = options;
  const container = chooseContainer(path, options);
  const { encoding = closestEncoding(container, 's24') } = options;
  const encoder = new SampleEncoder(chooseFormat(container, encoding), options);
  const { metadata, losses } = fitMetadata(
    container,
    tidyMetadata(options.metadata ?? {}, options.channelCount),
  );
  const sink = new Sink(path, options);
  try {
    const canClip = isLossy(container) || encoder.format.kind !== 'float';
    return new FileWriter(sink, encoder, await startBackend(container, sink, encoder, metadata, options), {
      inPlace,
      autoUpdateHeader,
      canClip,
      losses,
    });
  } catch (error) {
    sink.discard();
    throw error;
  }
}
