import { usualMask } from '../../dsp/speakers.ts';
import { f32le, i64le, joinFields, u16le, u32le, u8, zeros } from '../io/bytes.ts';
import { isInteger } from '../samples/format.ts';
import { riffChunk } from './chunks.ts';
import type { HeaderState, HeaderWriter } from './header.ts';
import { WAVE_TAGS } from './wav.ts';

const SUBFORMAT_SUFFIX = u8(0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71);
const DS64_BYTES = 28;
/** What SoX writes to a pipe, and so what it reads from one without complaint. */
const PIPE_DATA_BYTES = 0x7ffff000;

function formatChunk(
  { format, channelCount, sampleRate }: HeaderState,
  speakerMask = usualMask(channelCount),
): Buffer {
  const { kind, bytes } = format;
  const tag = kind === 'signed' || kind === 'unsigned' ? WAVE_TAGS.pcm : WAVE_TAGS[kind];
  const blockBytes = bytes * channelCount;
  const fields = [
    u16le(channelCount),
    u32le(sampleRate),
    u32le(sampleRate * blockBytes),
    u16le(blockBytes),
    u16le(8 * bytes),
  ];
  if (channelCount <= 2) return riffChunk('fmt ', u16le(tag), fields, isInteger(format) ? [] : u16le(0));
  // SoX refuses a file with fewer valid bits than its bytes hold.
  const extension = [u16le(8 * bytes), u32le(speakerMask), u16le(tag), SUBFORMAT_SUFFIX];
  // After the extension of a float format, SoX looks for the size of a second one, and warns if there is no room for it.
  return riffChunk(
    'fmt ',
    u16le(WAVE_TAGS.extensible),
    fields,
    u16le(22),
    extension,
    isInteger(format) ? [] : u16le(0),
  );
}

/**
 * The start of a file up to its format chunk. A JUNK chunk keeps room for the 64-bit sizes, so a file becomes
 * RF64 without moving. `dataStart` is where the samples begin.
 */
export function wavPreamble(
  dataStart: number,
  dataBytes: number,
  frames: number,
): { bytes: Buffer; dataSize: Buffer } {
  const riffBytes = dataStart - 8 + dataBytes + (dataBytes % 2);
  if (riffBytes < 0xffffffff) {
    const bytes = joinFields('RIFF', u32le(riffBytes), 'WAVE', riffChunk('JUNK', zeros(DS64_BYTES)));
    return { bytes, dataSize: u32le(dataBytes) };
  }
  const sizes = riffChunk('ds64', i64le(riffBytes), i64le(dataBytes), i64le(frames), u32le(0));
  return { bytes: joinFields('RF64', u32le(Infinity), 'WAVE', sizes), dataSize: u32le(Infinity) };
}

export const WAV_PREAMBLE_BYTES = 20 + DS64_BYTES;

/** All chunks go before the audio, so the file is whole after every header update, and on a pipe. */
export function wavWriter(metadataChunks: Buffer, speakerMask?: number): HeaderWriter {
  return {
    isPadded: true,
    build(state) {
      const { format, channelCount, peaks } = state;
      const frameBytes = format.bytes * channelCount;
      const frames = state.frames ?? Math.floor(PIPE_DATA_BYTES / frameBytes);
      const chunks = joinFields(
        formatChunk(state, speakerMask),
        isInteger(format) ? [] : riffChunk('fact', u32le(frames)),
        peaks
          ? riffChunk(
              'PEAK',
              u32le(1),
              u32le(0),
              peaks.map(({ value, frame }) => [f32le(value), u32le(frame)]),
            )
          : [],
        metadataChunks,
      );
      const { bytes, dataSize } = wavPreamble(
        WAV_PREAMBLE_BYTES + chunks.length + 8,
        frames * frameBytes,
        frames,
      );
      return joinFields(bytes, chunks, 'data', dataSize);
    },
  };
}
