// WAV files that were put one after the other, headers and all, as `cat` does.
import { conformed, conformedFrames, widestShape, type RatedBlock } from '../codecs/conform.ts';
import { FrameReader } from '../pcm-reader.ts';
import { encodingName } from '../samples/format.ts';
import type { Header, Parse, PcmPayload } from './header.ts';

const BLOCK_FRAMES = 4096;

export type PcmHeader = Header & { readonly payload: PcmPayload };

/** The first file gives the tags. */
export function joinWavs(parse: Parse, parts: readonly PcmHeader[]): Header {
  const shape = widestShape(parts);
  const lengths = parts.map(({ sampleRate, channelCount, payload }) => ({
    sampleRate,
    frames: Math.floor(payload.bytes / (payload.format.bytes * channelCount)),
  }));
  async function* blocks(): AsyncGenerator<RatedBlock> {
    for (const { sampleRate, channelCount, payload } of parts) {
      const reader = new FrameReader(parse, payload, { channelCount }, false);
      const block = Array.from({ length: channelCount }, () => new Float64Array(BLOCK_FRAMES));
      for (let count; (count = await reader.read(block, BLOCK_FRAMES)) > 0;)
        yield { sampleRate, channels: block.map((channel) => channel.subarray(0, count)) };
    }
  }
  const { format } = parts
    .map(({ payload }) => payload)
    .reduce((widest, next) => (next.format.bits > widest.format.bits ? next : widest));
  return {
    ...parts[0],
    ...shape,
    payload: {
      encoding: encodingName(format),
      frames: conformedFrames(lengths, shape.sampleRate),
      decode: () => conformed(parse, shape, blocks()),
    },
  };
}
