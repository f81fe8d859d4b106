import { WavedeskError } from '../../errors.ts';
import { LONGEST_SAMPLE_FRAMES, type FontSample } from '../../instruments/soundfont/packed.ts';
import { readHeader } from '../containers/detect.ts';
import { Parse } from '../containers/header.ts';
import { readBytes, type ByteSource } from '../io/source.ts';
import { damaged, nameIn, type FontFile } from './font-file.ts';

const IS_COMPRESSED = 0x10;
const IS_IN_ROM = 0x8000;
const HIGHEST_RATE = 1_000_000;
/** For a sample with no pitch, which the file marks as 255. */
const MIDDLE_C = 60;

function checkLength(name: string, frames: number): void {
  if (frames > LONGEST_SAMPLE_FRAMES)
    throw new WavedeskError(`the sample "${name}" is longer than ${LONGEST_SAMPLE_FRAMES} frames`);
}

function readPlain({ source, samples, lowBytes }: FontFile, start: number, end: number): Float32Array {
  const words = readBytes(source, samples.start + 2 * start, 2 * (end - start));
  const low =
    lowBytes && lowBytes.bytes >= end ? readBytes(source, lowBytes.start + start, end - start) : null;
  const frames = new Float32Array(end - start);
  for (let frame = 0; frame < frames.length; frame++)
    frames[frame] = (words.readInt16LE(2 * frame) * 256 + (low?.[frame] ?? 0)) / 2 ** 23;
  return frames;
}

async function decode(
  { source, samples }: FontFile,
  start: number,
  end: number,
  name: string,
): Promise<Float32Array> {
  const part: ByteSource = {
    size: end - start,
    readInto: (target, position, length) =>
      source.readInto(target, samples.start + start + position, Math.min(length, end - start - position)),
    close: () => undefined,
  };
  const parse = new Parse(name, part);
  const blocks: Float32Array[] = [];
  let total = 0;
  try {
    const { payload } = readHeader(parse);
    if (!('decode' in payload)) throw parse.refusal('it is not compressed');
    for await (const [block] of payload.decode()) {
      blocks.push(new Float32Array(block));
      if ((total += block.length) > LONGEST_SAMPLE_FRAMES) break;
    }
  } catch {
    throw damaged(`the sample "${name}" cannot be decoded`);
  }
  checkLength(name, total);
  if (parse.warnings.length > 0) throw damaged(`a part of the sample "${name}" is lost`);
  const frames = new Float32Array(total);
  blocks.reduce((at, block) => (frames.set(block, at), at + block.length), 0);
  return frames;
}

export async function readSample(font: FontFile, index: number): Promise<FontSample> {
  const record = font.record('shdr', index);
  const name = nameIn(record);
  const [start, end, loopStart, loopEnd, sampleRate] = [20, 24, 28, 32, 36].map((at) =>
    record.readUInt32LE(at),
  );
  const kind = record.readUInt16LE(44);
  if (kind & IS_IN_ROM)
    throw new WavedeskError(`the sample "${name}" is in a sound card's memory, not in the file`);
  // A compressed sample's ends count bytes, and its loop counts from its own start.
  const isCompressed = (kind & IS_COMPRESSED) !== 0;
  if (end < start || end * (isCompressed ? 1 : 2) > font.samples.bytes)
    throw damaged(`the sample "${name}" lies outside its audio`);
  if (sampleRate < 1 || sampleRate > HIGHEST_RATE)
    throw damaged(`the sample "${name}" has a rate of ${sampleRate} Hz`);
  if (!isCompressed) checkLength(name, end - start);
  const frames = isCompressed ? await decode(font, start, end, name) : readPlain(font, start, end);
  const within = (frame: number): number =>
    Math.max(0, Math.min(frames.length, frame - (isCompressed ? 0 : start)));
  return {
    frames,
    sampleRate,
    rootKey: record[40] > 127 ? MIDDLE_C : record[40],
    cents: record.readInt8(41),
    loopStart: within(loopStart),
    loopEnd: within(loopEnd),
  };
}
