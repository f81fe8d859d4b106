import type * as Libflac from 'libflacjs/dist/index.d.ts';
import { WavedeskError } from '../../errors.ts';
import { FLAC_BLOCKS } from '../containers/flac.ts';
import type { Shape } from '../containers/header.ts';
import { joinFields, u16be, u24be, u32be, u8, zeros, type Field } from '../io/bytes.ts';
import type { Sink } from '../io/sink.ts';
import { pictureBlock } from '../tags/pictures.ts';
import { vorbisComment } from '../tags/vorbis-comment.ts';
import type { AudioMetadata } from '../types.ts';
import type { WriterBackend } from '../writer.ts';

const COMPRESSION_LEVEL = 5;
const BLOCK_FRAMES = 4096;
const LAST_BLOCK = 0x80;

export interface FlacOptions extends Shape {
  readonly bits: number;
  readonly expectedFrames?: number;
}

/** The one build of the library that needs no file beside the code. */
async function loadLibflac(): Promise<typeof Libflac> {
  const flac = ((await import('libflacjs/dist/libflac.js')) as unknown as { default: typeof Libflac })
    .default;
  if (!flac.isReady()) await new Promise((resolve) => flac.on('ready', resolve));
  return flac;
}

function metadataBlock(type: number, ...fields: Field[]): Buffer {
  const body = joinFields(fields);
  if (body.length >= 2 ** 24) throw new WavedeskError("The tags are over FLAC's limit of 16 MiB.");
  return joinFields(u8(type), u24be(body.length), body);
}

function streamHeader(
  { sampleRate, channelCount, bits }: FlacOptions,
  frames: number,
  summary?: Libflac.StreamMetadata,
): Buffer {
  const shape =
    sampleRate * 2 ** 12 + (channelCount - 1) * 2 ** 9 + (bits - 1) * 2 ** 4 + Math.floor(frames / 2 ** 32);
  const streamInfo = [
    [u16be(BLOCK_FRAMES), u16be(BLOCK_FRAMES)],
    summary && frames > 0 ? [u24be(summary.min_framesize), u24be(summary.max_framesize)] : zeros(6),
    [u32be(shape), u32be(frames % 2 ** 32)],
    summary ? Buffer.from(summary.md5sum, 'hex') : zeros(16),
  ];
  return joinFields('fLaC', metadataBlock(FLAC_BLOCKS.streamInfo, streamInfo));
}

/** Takes samples as 32-bit words. The header is ours, because the library cannot write tags or go back to the start. */
export async function flacBackend(
  sink: Sink,
  options: FlacOptions,
  metadata: AudioMetadata,
): Promise<WriterBackend> {
  const { sampleRate, channelCount, bits } = options;
  const { pictures = [], ...text } = metadata;
  const tagBlocks = [
    pictures.map((picture) => metadataBlock(FLAC_BLOCKS.picture, pictureBlock(picture))),
    metadataBlock(LAST_BLOCK | FLAC_BLOCKS.comment, vorbisComment(text, sampleRate)),
  ];
  const flac = await loadLibflac();
  const encoder = flac.create_libflac_encoder(
    sampleRate,
    channelCount,
    bits,
    COMPRESSION_LEVEL,
    0,
    false,
    BLOCK_FRAMES,
  );
  // The library swallows what a callback throws, so the writing happens after it returns.
  const output: Uint8Array[] = [];
  let summary: Libflac.StreamMetadata | undefined;
  const status = flac.init_encoder_stream(
    encoder,
    (bytes, _length, frames) => void (frames > 0 && output.push(bytes)),
    (streamInfo) => void (summary = streamInfo),
  );
  const dispose = (): void => flac.FLAC__stream_encoder_delete(encoder);
  try {
    if (status !== 0)
      throw new WavedeskError(`Cannot write ${sink.path}: FLAC cannot hold a rate of ${sampleRate} Hz.`);
    sink.append(
      joinFields(streamHeader(options, sink.isSeekable ? 0 : (options.expectedFrames ?? 0)), tagBlocks),
    );
  } catch (error) {
    dispose();
    throw error;
  }
  const flush = (hasSucceeded: boolean): void => {
    if (!hasSucceeded) throw new WavedeskError(`Cannot write ${sink.path}: the FLAC encoder failed.`);
    sink.append(Buffer.concat(output.splice(0)));
  };
  const backend = {
    framesWritten: 0,
    append(bytes: Uint8Array, frames: number): void {
      const words = new Int32Array(bytes.buffer as ArrayBuffer, bytes.byteOffset, frames * channelCount);
      flush(flac.FLAC__stream_encoder_process_interleaved(encoder, words, frames));
      backend.framesWritten += frames;
    },
    finish(): void {
      flush(flac.FLAC__stream_encoder_finish(encoder));
      if (sink.isSeekable) sink.writeAt(0, streamHeader(options, backend.framesWritten, summary));
    },
    dispose,
  };
  return backend;
}
