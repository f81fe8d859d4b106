// FLAC blocks of the widths that our library gets wrong: it gives infinity for 12 and 20 bits, and rounds 32. See RFC 9639.
import type { FlacBlock, FlacStream } from './flac-frames.ts';

const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];
const LAYOUTS = { leftSide: 8, sideRight: 9, midSide: 10 };

class BitReader {
  readonly #bytes: Buffer;
  #bit: number;

  constructor(bytes: Buffer, start: number) {
    this.#bytes = bytes;
    this.#bit = 8 * start;
  }

  #next(): number {
    if (this.#bit >= 8 * this.#bytes.length) throw new RangeError('The block ends too early.');
    return (this.#bytes[this.#bit >> 3] >> (7 - (this.#bit++ & 7))) & 1;
  }

  unsigned(bits: number): number {
    let value = 0;
    for (let left = bits; left > 0; left--) value = 2 * value + this.#next();
    return value;
  }

  signed(bits: number): number {
    const value = this.unsigned(bits);
    return value >= 2 ** (bits - 1) ? value - 2 ** bits : value;
  }

  unary(): number {
    let zeros = 0;
    while (this.#next() === 0) zeros++;
    return zeros;
  }
}

function readResidual(reader: BitReader, samples: Float64Array, order: number): void {
  const parameterBits = 4 + reader.unsigned(2);
  const partitionFrames = Math.max(1, samples.length >> reader.unsigned(4));
  for (let frame = order, end = partitionFrames; end <= samples.length; end += partitionFrames) {
    const parameter = reader.unsigned(parameterBits);
    const rawBits = parameter === 2 ** parameterBits - 1 ? reader.unsigned(5) : undefined;
    const unit = 2 ** parameter;
    for (; frame < end; frame++) {
      if (rawBits !== undefined) samples[frame] = reader.signed(rawBits);
      else {
        const folded = reader.unary() * unit + reader.unsigned(parameter);
        samples[frame] = folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
      }
    }
  }
}

/** Doubles hold every sum exactly: 33-bit samples times 15-bit weights, 32 times over. */
function readPredicted(reader: BitReader, samples: Float64Array, type: number, bits: number): void {
  const isFixed = type < 32;
  const order = type - (isFixed ? 8 : 31);
  if (isFixed && !(order in FIXED_PREDICTORS)) throw new RangeError('The subframe has a reserved type.');
  for (let frame = 0; frame < order; frame++) samples[frame] = reader.signed(bits);
  const precision = isFixed ? 0 : reader.unsigned(4) + 1;
  const scale = isFixed ? 1 : 2 ** -reader.signed(5);
  const weights = isFixed
    ? FIXED_PREDICTORS[order]
    : Array.from({ length: order }, () => reader.signed(precision));
  readResidual(reader, samples, order);
  for (let frame = order; frame < samples.length; frame++) {
    let sum = 0;
    for (let tap = 0; tap < order; tap++) sum += weights[tap] * samples[frame - 1 - tap];
    samples[frame] += Math.floor(sum * scale);
  }
}

function readSubframe(reader: BitReader, frames: number, width: number): Float64Array {
  const samples = new Float64Array(frames);
  const type = reader.unsigned(7);
  const wastedBits = reader.unsigned(1) ? reader.unary() + 1 : 0;
  const bits = width - wastedBits;
  if (type === 0) samples.fill(reader.signed(bits));
  else if (type === 1) for (let frame = 0; frame < frames; frame++) samples[frame] = reader.signed(bits);
  else readPredicted(reader, samples, type, bits);
  const unit = 2 ** wastedBits;
  return wastedBits === 0 ? samples : samples.map((sample) => sample * unit);
}

export function decodeSubframes(
  bytes: Buffer,
  { headerBytes, frames }: FlacBlock,
  { bits, channelCount }: FlacStream,
): Float64Array[] {
  const reader = new BitReader(bytes, headerBytes);
  const layout = bytes[3] >> 4;
  const sideIndex = layout < LAYOUTS.leftSide ? -1 : layout === LAYOUTS.sideRight ? 0 : 1;
  const channels = Array.from({ length: channelCount }, (_, index) =>
    readSubframe(reader, frames, index === sideIndex ? bits + 1 : bits),
  );
  const [first, second] = channels;
  for (let frame = 0; frame < frames && sideIndex >= 0; frame++) {
    if (layout === LAYOUTS.midSide) first[frame] += Math.ceil(second[frame] / 2);
    if (layout === LAYOUTS.sideRight) first[frame] += second[frame];
    else second[frame] = first[frame] - second[frame];
  }
  const gain = 2 ** (1 - bits);
  return channels.map((samples) =>
    samples.map((sample) => (Math.abs(sample * gain) <= 1 ? sample * gain : 0)),
  );
}
