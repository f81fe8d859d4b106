import { encodeALaw, encodeMuLaw } from '../../dsp/quantise/companding.ts';
import { Quantiser, type QuantiserOptions } from '../../dsp/quantise/quantiser.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateBytes, unscoped } from '../../kernels/memory.ts';
import type { SampleArray } from '../types.ts';
import { isInteger, type SampleFormat } from './format.ts';
import { Intake } from './intake.ts';
import { framesPerPass, sharedScratch, type Lane } from './scratch.ts';

export interface EncoderOptions extends Pick<QuantiserOptions, 'dither' | 'sampleRate' | 'seed'> {
  readonly channelCount: number;
  readonly unscaled?: boolean;
}

/** The swizzle that packs four 32-bit words. */
function packingOrder({ bytes, isBigEndian }: SampleFormat): Uint8Array {
  const order = unscoped(() => allocateBytes(16));
  for (let index = 0; index < 4 * bytes; index++) {
    const byte = index % bytes;
    order[index] = 4 * Math.floor(index / bytes) + (isBigEndian ? bytes - 1 - byte : byte);
  }
  return order;
}

/** Turns channels into interleaved frames at the start of the shared scratch. */
export class SampleEncoder {
  readonly intake: Intake;
  readonly format: SampleFormat;
  readonly frameBytes: number;
  readonly framesPerPass: number;
  readonly #channelCount: number;
  readonly #quantisers: Quantiser[];
  readonly #stereoOrder: Uint8Array | undefined;

  constructor(
    format: SampleFormat,
    { channelCount, unscaled, dither = 'auto', sampleRate, seed }: EncoderOptions,
  ) {
    const { kind, bits, bytes } = format;
    this.format = format;
    this.frameBytes = bytes * channelCount;
    this.framesPerPass = framesPerPass(this.frameBytes);
    this.intake = new Intake(channelCount, unscaled && kind !== 'float' ? 2 ** (1 - bits) : 1);
    this.#channelCount = channelCount;
    // Noise of one 16-bit step would do nothing for the far coarser steps of a companded code.
    const options = { bits, dither: isInteger(format) ? dither : 'none', sampleRate, seed } as const;
    const length = kind === 'float' ? 0 : channelCount;
    this.#quantisers = Array.from({ length }, (_, channel) => new Quantiser({ ...options, channel }));
    const isPlain = (kind === 'signed' || kind === 'float') && bits === 8 * bytes && bytes <= 4;
    this.#stereoOrder = isPlain && channelCount === 2 ? packingOrder(format) : undefined;
  }

  /** Takes at most `framesPerPass` frames. The bytes that it returns start with them. */
  encode(channels: readonly SampleArray[], start: number, frames: number, fileFrame: number): Uint8Array {
    const { kind, bits, bytes, isBigEndian, isMsbAligned } = this.format;
    const { bytes: output, lanes } = sharedScratch();
    let leftWords = 0;
    for (let index = 0; index < this.#channelCount; index++) {
      const lane = lanes[index & 1];
      const samples = this.intake.take(lane, index, channels[index], start, frames, fileFrame);
      const target = output.byteOffset + index * bytes;
      if (bytes === 8) {
        if (samples !== lane.doubles) lane.doubles.set(samples.subarray(0, frames));
        kernels().encodePcmDoubles(target, this.frameBytes, lane.doubles.byteOffset, frames, isBigEndian);
        continue;
      }
      const words = this.#toWords(index, samples, lane, frames);
      if (this.#stereoOrder === undefined) {
        const bias = kind === 'unsigned' ? 1 << (bits - 1) : 0;
        const shift = isInteger(this.format) && isMsbAligned ? 8 * bytes - bits : 0;
        kernels().encodePcmWords(target, this.frameBytes, words, frames, bytes, bias, shift, isBigEndian);
      } else if (index === 0) leftWords = words;
      else
        kernels().encodePcmStereo(
          output.byteOffset,
          leftWords,
          words,
          frames,
          bytes,
          this.#stereoOrder.byteOffset,
        );
    }
    return output;
  }

  /** Returns the address of one 32-bit word for each sample. */
  #toWords(channel: number, samples: SampleArray, { floats, integers }: Lane, frames: number): number {
    const { kind } = this.format;
    if (kind === 'float') {
      if (samples !== floats) floats.set(samples.subarray(0, frames));
      return floats.byteOffset;
    }
    this.#quantisers[channel].process(samples, integers, frames);
    if (kind === 'ulaw' || kind === 'alaw') {
      const compress = kind === 'ulaw' ? encodeMuLaw : encodeALaw;
      for (let frame = 0; frame < frames; frame++) integers[frame] = compress(integers[frame]);
    }
    return integers.byteOffset;
  }
}
