import { closeSync, fdatasyncSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { findChunk, listChunks } from './containers/chunks.ts';
import { Parse } from './containers/header.ts';
import { WAV_PREAMBLE_BYTES, wavPreamble } from './containers/wav-writer.ts';
import { readWav } from './containers/wav.ts';
import { readUint, u32le } from './io/bytes.ts';
import { FileSource } from './io/source.ts';

/**
 * Makes the header of a WAV file that Wavedesk was writing in place tell the truth, after a crash: all whole frames
 * on the disk count, even those behind the last header update. Returns their number. A finished file is left as it is.
 */
export function repairTake(path: string): number {
  const descriptor = openSync(path, 'r+');
  try {
    const parse = new Parse(path, new FileSource(descriptor));
    const preamble = parse.need(0, WAV_PREAMBLE_BYTES);
    const form = /^(RIFF|RF64)....WAVE(JUNK|ds64)/s.exec(preamble.toString('latin1'))?.[1];
    const header = form && preamble.readUInt32LE(16) === WAV_PREAMBLE_BYTES - 20 ? readWav(parse) : undefined;
    if (!header || !('format' in header.payload))
      throw parse.refusal('it is not a take that Wavedesk recorded');
    const { format, start, bytes } = header.payload;
    const frameBytes = format.bytes * header.channelCount;
    const statedSize = 8 + (form === 'RF64' ? readUint(preamble, 20, 8, false) : preamble.readUInt32LE(4));
    if (statedSize === parse.source.size) return Math.floor(bytes / frameBytes);

    const fact = findChunk(
      listChunks(parse, { isBigEndian: false, formatId: 'fmt ', audioId: 'data' }),
      'fact',
    );
    const frames = Math.floor((parse.source.size - start) / frameBytes);
    const dataBytes = frames * frameBytes;
    const { bytes: newPreamble, dataSize } = wavPreamble(start, dataBytes, frames);
    // In two steps, so that the pad byte is a zero.
    ftruncateSync(descriptor, start + dataBytes);
    ftruncateSync(descriptor, start + dataBytes + (dataBytes % 2));
    if (fact && fact.start < start) writeSync(descriptor, u32le(frames), 0, 4, fact.start);
    writeSync(descriptor, dataSize, 0, dataSize.length, start - dataSize.length);
    writeSync(descriptor, newPreamble, 0, newPreamble.length, 0);
    fdatasyncSync(descriptor);
    return frames;
  } finally {
    closeSync(descriptor);
  }
}
