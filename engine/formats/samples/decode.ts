import { decodeALaw, decodeMuLaw } from '../../dsp/quantise/companding.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, isInKernelMemory, unscoped } from '../../kernels/memory.ts';
import type { SampleArray } from '../types.ts';
import { isInteger, type SampleFormat } from './format.ts';
import { sharedScratch } from './scratch.ts';

const expansionTables: { ulaw?: Float32Array; alaw?: Float32Array } = {};

function expansionTable(law: 'ulaw' | 'alaw'): Float32Array {
  return expansionTables[law] ?? makeExpansionTable(law);
}

function makeExpansionTable(law: 'ulaw' | 'alaw'): Float32Array {
  const table = unscoped(() => allocateFloat32(256));
  const expand = law === 'ulaw' ? decodeMuLaw : decodeALaw;
  for (let code = 0; code < 256; code++) table[code] = expand(code) * 2 ** 16;
  return (expansionTables[law] = table);
}

const isDirect = (channel: SampleArray): boolean =>
  channel instanceof Float32Array && isInKernelMemory(channel);

/** Turns interleaved frames in the shared scratch into channels, without allocating. */
export class SampleDecoder {
  /** How many samples were NaN or infinite, and became 0. */
  nonFiniteSamples = 0;
  readonly frameBytes: number;
  readonly #format: SampleFormat;
  readonly #channelCount: number;
  readonly #isPlainStereo: boolean;
  /** Applies to an integer at the top of 32 bits. */
  readonly #gain: number;

  constructor(format: SampleFormat, channelCount: number, unscaled = false) {
    const { kind, bits, bytes } = format;
    this.frameBytes = bytes * channelCount;
    this.#format = format;
    this.#channelCount = channelCount;
    this.#isPlainStereo =
      channelCount === 2 && kind === 'signed' && bits === 8 * bytes && (bits === 16 || bits === 24);
    this.#gain = 2 ** (unscaled ? bits - 32 : -31);
  }

  /** Channels that the caller leaves out at the end are skipped. */
  decode(channels: readonly SampleArray[], targetStart: number, frames: number): void {
    const count = Math.min(channels.length, this.#channelCount);
    for (let index = 0; index < count; index++) {
      // A kernel would write over whatever lies behind the array.
      if (targetStart + frames > channels[index].length)
        throw new RangeError('A channel is too short for the read.');
    }
    if (this.#isPlainStereo && count === 2 && isDirect(channels[0]) && isDirect(channels[1])) {
      const left = channels[0].byteOffset + 4 * targetStart;
      const right = channels[1].byteOffset + 4 * targetStart;
      const { bytes, isBigEndian } = this.#format;
      kernels().decodePcmStereo(
        left,
        right,
        sharedScratch().bytes.byteOffset,
        frames,
        bytes,
        isBigEndian,
        this.#gain,
      );
      return;
    }
    const lane = sharedScratch().lanes[0];
    for (let index = 0; index < count; index++) {
      const channel = channels[index];
      if (isDirect(channel)) {
        this.#decodeChannel(index, channel.byteOffset + 4 * targetStart, false, frames);
        continue;
      }
      const isWide = channel instanceof Float64Array && (isInteger(this.#format) || this.#format.bytes === 8);
      const stage = isWide ? lane.doubles : lane.floats;
      this.#decodeChannel(index, stage.byteOffset, isWide, frames);
      for (let frame = 0; frame < frames; frame++) channel[targetStart + frame] = stage[frame];
    }
  }

  #decodeChannel(index: number, target: number, isWide: boolean, frames: number): void {
    const { kind, bits, bytes, isBigEndian, isMsbAligned } = this.#format;
    const source = sharedScratch().bytes.byteOffset + index * bytes;
    const stride = this.frameBytes;
    if (kind === 'ulaw' || kind === 'alaw') {
      kernels().decodePcmTable(target, source, stride, frames, expansionTable(kind).byteOffset, this.#gain);
    } else if (kind === 'float' && bytes === 8) {
      this.nonFiniteSamples += kernels().decodePcmDoubles(
        target,
        isWide,
        source,
        stride,
        frames,
        isBigEndian,
      );
    } else if (kind === 'float') {
      kernels().decodePcmFloats(target, source, stride, frames, isBigEndian);
      this.nonFiniteSamples += kernels().zeroNonFinite(target, frames);
    } else {
      // Of a wider integer, the top 32 bits are kept.
      const kept = Math.min(bytes, 4);
      kernels().decodePcmIntegers(
        target,
        isWide,
        isBigEndian ? source : source + bytes - kept,
        stride,
        frames,
        kept,
        Math.min(bits, 32),
        isMsbAligned ? 0 : 8 * bytes - bits,
        isBigEndian,
        kind === 'signed',
        this.#gain,
      );
    }
  }
}
