import { CUT_OFF, type Parse } from '../containers/header.ts';
import type { SampleArray } from '../types.ts';
import { flacBlocks, type FlacBlock, type FlacStream } from './flac-frames.ts';
import { decodeSubframes } from './flac-subframes.ts';
import { DAMAGED, LONGEST_GAP_FRAMES, silence } from './silence.ts';
import { tryDecoding } from './try-decoding.ts';

const LIBRARY_WIDTHS = [8, 16, 24];

interface BlockDecoder {
  /** Null if the block cannot be decoded. */
  decode(bytes: Buffer, block: FlacBlock): Promise<SampleArray[] | null>;
  free?(): void;
}

async function libraryDecoder({ bits }: FlacStream): Promise<BlockDecoder> {
  const decoder = new (await import('@wasm-audio-decoders/flac')).FLACDecoder();
  await decoder.ready;
  const fullScale = 2 ** (bits - 1);
  return {
    async decode(bytes) {
      const decoded = await tryDecoding(() => decoder.decodeFrames([bytes]));
      if (!decoded?.samplesDecoded) {
        await decoder.reset();
        return null;
      }
      // The library divides by 2^(bits-1) - 1.
      for (const samples of decoded.channelData) {
        for (let frame = 0; frame < samples.length; frame++)
          samples[frame] = Math.floor(samples[frame] * (fullScale - 1) + 0.5) / fullScale;
      }
      return decoded.channelData;
    },
    free: () => decoder.free(),
  };
}

export async function* decodeFlac(
  parse: Parse,
  stream: FlacStream,
  pieces: AsyncIterable<Buffer>,
): AsyncGenerator<SampleArray[]> {
  const own: BlockDecoder = {
    decode: (bytes, block) => tryDecoding(() => decodeSubframes(bytes, block, stream)),
  };
  const library = LIBRARY_WIDTHS.includes(stream.bits) ? await libraryDecoder(stream) : undefined;
  let position: number | undefined;
  let total = 0;
  let hasLostBlock = false;
  try {
    for await (const block of flacBlocks(pieces, stream)) {
      const { bytes, firstFrame, frames } = block;
      // A file that was cut without encoding it again starts at a later number, and nothing is lost before that.
      position ??= stream.frames === null || block.isFirst ? firstFrame : 0;
      // The library sees blocks only, so it cannot decode one that refers to the stream's header.
      const decoder = block.isSelfContained && library ? library : own;
      const channels = bytes && (await decoder.decode(bytes, block));
      if (channels?.[0].length !== frames) {
        hasLostBlock = true;
        continue;
      }
      let gap = Math.max(0, firstFrame - position);
      if (gap > LONGEST_GAP_FRAMES || total + gap + frames > (stream.frames ?? Infinity)) gap = 0;
      if (gap > 0 || hasLostBlock) parse.warn(DAMAGED);
      yield* silence(stream.channelCount, gap);
      yield channels;
      hasLostBlock = false;
      position = firstFrame + frames;
      total += gap + frames;
    }
    if (hasLostBlock || Math.max(total, position ?? 0) < (stream.frames ?? 0)) parse.warn(CUT_OFF);
  } finally {
    library?.free?.();
  }
}
