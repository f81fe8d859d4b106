import { FLACDecoder } from '@wasm-audio-decoders/flac';
import type { FlacStream } from '../containers/flac.ts';
import { CUT_OFF, type Parse } from '../containers/header.ts';
import type { SampleArray } from '../types.ts';
import { flacBlocks } from './flac-frames.ts';
import { quietly } from './quietly.ts';

const DAMAGED = 'Part of the audio is damaged, and was replaced by silence.';
/** A longer jump in the numbering is taken for a cut, not for lost audio. */
const LONGEST_GAP_FRAMES = 2 ** 20;
const SILENCE_FRAMES = 4096;

/** The library divides by 2^(bits-1) - 1. */
function rescale(samples: Float32Array, bits: number): void {
  const fullScale = 2 ** (bits - 1);
  for (let frame = 0; frame < samples.length; frame++)
    samples[frame] = Math.floor(samples[frame] * (fullScale - 1) + 0.5) / fullScale;
}

export async function* decodeFlac(
  parse: Parse,
  stream: FlacStream,
  pieces: AsyncIterable<Buffer>,
): AsyncGenerator<readonly SampleArray[]> {
  const decoder = new FLACDecoder();
  await decoder.ready;
  const silence = new Float32Array(SILENCE_FRAMES);
  let position: number | undefined;
  let total = 0;
  let hasLostBlock = false;
  try {
    for await (const { bytes, firstFrame, frames } of flacBlocks(pieces, stream)) {
      position ??= firstFrame;
      const decoded = bytes && (await quietly(() => decoder.decodeFrames([bytes])));
      if (decoded?.samplesDecoded !== frames) {
        hasLostBlock = true;
        if (decoded) await decoder.reset();
        continue;
      }
      // Silence in place of lost blocks keeps the rest in time.
      let gap = firstFrame - position;
      if (gap > LONGEST_GAP_FRAMES || (!hasLostBlock && total + gap + frames > (stream.frames ?? 0))) gap = 0;
      if (gap > 0 || hasLostBlock) parse.warn(DAMAGED);
      for (; gap > 0; gap -= SILENCE_FRAMES) {
        total += Math.min(gap, SILENCE_FRAMES);
        yield decoded.channelData.map(() => silence.subarray(0, gap));
      }
      hasLostBlock = false;
      position = firstFrame + frames;
      total += frames;
      for (const samples of decoded.channelData) rescale(samples, stream.bits);
      yield decoded.channelData;
    }
    if (hasLostBlock || total < (stream.frames ?? 0)) parse.warn(CUT_OFF);
  } finally {
    decoder.free();
  }
}
