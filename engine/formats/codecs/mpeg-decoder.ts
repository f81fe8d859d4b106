import { MPEGDecoder } from 'mpg123-decoder';
import { CUT_OFF, type Parse } from '../containers/header.ts';
import type { RatedBlock } from './conform.ts';
import type { MpegStep } from './mpeg-steps.ts';
import { DAMAGED, silence } from './silence.ts';
import { tryDecoding } from './try-decoding.ts';

/** Few, because a packet that cannot be decoded costs the others that go to the decoder with it. */
const BATCH_PACKETS = 8;

/** Decodes one of the files that were joined. Every packet takes its time, whether or not it can be decoded. */
class PartDecoder {
  readonly #parse: Parse;
  readonly #decoder: MPEGDecoder;
  readonly #part: Extract<MpegStep, { kind: 'part' }>;
  #batch: Buffer[] = [];
  #channelCount = 1;
  #packetCount = 0;
  /** In decoded frames, before trimming. */
  #position = 0;

  constructor(parse: Parse, decoder: MPEGDecoder, part: Extract<MpegStep, { kind: 'part' }>) {
    this.#parse = parse;
    this.#decoder = decoder;
    this.#part = part;
  }

  /** Returns whether it is time to flush. */
  add({ bytes, header }: Extract<MpegStep, { kind: 'packet' }>): boolean {
    this.#channelCount = Math.max(this.#channelCount, header.channelCount);
    return this.#batch.push(bytes) >= BATCH_PACKETS;
  }

  /** The packets that give nothing are the first after a break, so silence goes before what is decoded. */
  async *flush(): AsyncGenerator<RatedBlock> {
    const packets = this.#batch.splice(0);
    if (packets.length === 0) return;
    const decoded = await tryDecoding(() => this.#decoder.decode(Buffer.concat(packets)));
    if (decoded === null) await this.#decoder.reset();
    const frames = packets.length * this.#part.header.frames;
    const kept = Math.min(frames, decoded?.samplesDecoded ?? 0);
    this.#packetCount += packets.length;
    yield* this.#lose(frames - kept);
    if (decoded && kept > 0)
      yield* this.#trim(
        decoded.channelData.slice(0, this.#channelCount).map((channel) => channel.subarray(-kept)),
      );
  }

  async *skip(packets: number): AsyncGenerator<RatedBlock> {
    yield* this.flush();
    // What follows would otherwise draw on the bits that were saved before the gap, and come out as noise.
    await this.#decoder.reset();
    this.#packetCount += packets;
    yield* this.#lose(packets * this.#part.header.frames);
  }

  async *finish(): AsyncGenerator<RatedBlock> {
    yield* this.flush();
    // Some encoders count the tag's own packet.
    if (this.#packetCount < this.#part.statedPackets - 1) this.#parse.warn(CUT_OFF);
  }

  *#lose(frames: number): Generator<RatedBlock> {
    if (frames > 0) this.#parse.warn(DAMAGED);
    for (const channels of silence(this.#channelCount, frames)) yield* this.#trim(channels);
  }

  /** Leaves out the encoder's delay and padding, so that the audio is gapless. */
  *#trim(channels: readonly Float32Array[]): Generator<RatedBlock> {
    const start = this.#position;
    const end = (this.#position += channels[0].length);
    const { sampleRate } = this.#part.header;
    let from = start;
    for (const [trimStart, trimEnd] of [...this.#part.trims, [end, end]]) {
      const to = Math.min(trimStart, end);
      if (to > from)
        yield { sampleRate, channels: channels.map((channel) => channel.subarray(from - start, to - start)) };
      from = Math.max(from, trimEnd);
    }
  }
}

/** `lostPackets` has the true count for each gap in turn, where a survey could tell. */
export async function* decodeMpeg(
  parse: Parse,
  pieces: AsyncIterable<MpegStep[]>,
  lostPackets: readonly number[],
): AsyncGenerator<RatedBlock> {
  const decoder = new MPEGDecoder({ enableGapless: false });
  await decoder.ready;
  let part: PartDecoder | undefined;
  let gapCount = 0;
  try {
    for await (const steps of pieces) {
      for (const step of steps) {
        if (step.kind === 'part') {
          if (part) {
            yield* part.finish();
            await decoder.reset();
          }
          part = new PartDecoder(parse, decoder, step);
        } else if (step.kind === 'cut-off') parse.warn(CUT_OFF);
        else if (step.kind === 'packet') {
          if (part?.add(step)) yield* part.flush();
        } else {
          const lost = lostPackets[gapCount++] ?? Math.round(step.packets);
          if (part && lost > 0) yield* part.skip(lost);
        }
      }
    }
    if (part) yield* part.finish();
  } finally {
    decoder.free();
  }
}
