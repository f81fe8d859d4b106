import { MPEGDecoder } from 'mpg123-decoder';
import { CUT_OFF, type Parse } from '../containers/header.ts';
import { mpegPackets, type MpegStream } from './mpeg-frames.ts';
import { DAMAGED, silence } from './silence.ts';
import { tryDecoding } from './try-decoding.ts';

async function* decodePackets(
  parse: Parse,
  { first, statedPackets, pieces }: MpegStream,
): AsyncGenerator<Float32Array[]> {
  const decoder = new MPEGDecoder({ enableGapless: false });
  await decoder.ready;
  const listener = {
    onCutOff: () => parse.warn(CUT_OFF),
    onOtherStream: () => parse.warn('Part of the audio has another sample rate, and was left out.'),
  };
  let packetCount = 0;
  let frames = 0;
  function* fillWithSilence(): Generator<Float32Array[]> {
    const missing = packetCount * first.frames - frames;
    if (missing <= 0) return;
    parse.warn(DAMAGED);
    frames += missing;
    yield* silence(first.channelCount, missing);
  }
  try {
    for await (const packets of mpegPackets(pieces(), first, listener)) {
      if (packets.length === 0) continue;
      // The library decodes a first packet only once it has seen the next header.
      const isLone = packetCount === 0 && packets.length === 1;
      packetCount += packets.length;
      const decoded = await tryDecoding(() => decoder.decode(Buffer.concat(packets)));
      if (decoded === null) await decoder.reset();
      else {
        frames += decoded.samplesDecoded;
        yield decoded.channelData.slice(0, first.channelCount);
      }
      if (!isLone) yield* fillWithSilence();
    }
    yield* fillWithSilence();
    // Some encoders count the tag's own packet.
    if (packetCount < statedPackets - 1) parse.warn(CUT_OFF);
  } finally {
    decoder.free();
  }
}

/** Leaves out the encoder's delay and padding, so that the audio is gapless. */
export async function* decodeMpeg(parse: Parse, stream: MpegStream): AsyncGenerator<Float32Array[]> {
  let position = 0;
  for await (const channels of decodePackets(parse, stream)) {
    const end = position + channels[0].length;
    let from = position;
    for (const [trimStart, trimEnd] of [...stream.trims, [end, end]]) {
      const to = Math.min(trimStart, end);
      if (to > from) yield channels.map((channel) => channel.subarray(from - position, to - position));
      from = Math.max(from, trimEnd);
    }
    position = end;
  }
}
