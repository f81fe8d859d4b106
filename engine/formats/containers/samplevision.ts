// Turtle Beach's SampleVision: mono, 16 bits. The rate, loops and markers follow the audio.
import { decodeText } from '../io/text.ts';
import { packedFormat } from '../samples/format.ts';
import { tagsFrom } from '../tags/names.ts';
import { samplerOf } from '../tags/sampler.ts';
import type { CueMarker, SampleLoop } from '../types.ts';
import type { Header, Parse } from './header.ts';

const HEADER_BYTES = 116;
const SLOTS = 8;
const LOOP_BYTES = 11;
const MARKER_BYTES = 14;
/** Where each part lies behind the audio. */
const TRAILER = { loops: 2, markers: 90, rootKey: 202, rate: 203, end: 207 };
const LOOP_TYPES = { off: 0, alternating: 2 };

const paddedText = (field: Buffer): string => decodeText(field).trimEnd();

const slotsOf = (trailer: Buffer, start: number, bytes: number): Buffer[] =>
  Array.from({ length: SLOTS }, (_, index) => trailer.subarray(start + index * bytes));

function loopsOf(trailer: Buffer, frames: number): SampleLoop[] {
  return slotsOf(trailer, TRAILER.loops, LOOP_BYTES)
    .filter((slot) => slot[8] !== LOOP_TYPES.off)
    .map((slot) => ({
      startFrame: slot.readUInt32LE(0),
      endFrame: slot.readUInt32LE(4),
      ...(slot[8] === LOOP_TYPES.alternating && { direction: 'alternating' as const }),
      ...(slot.readInt16LE(9) > 0 && { playCount: slot.readInt16LE(9) }),
    }))
    .filter(({ startFrame, endFrame }) => startFrame < endFrame && endFrame <= frames);
}

function markersOf(trailer: Buffer, frames: number): CueMarker[] {
  return slotsOf(trailer, TRAILER.markers, MARKER_BYTES)
    .map((slot) => ({
      name: paddedText(slot.subarray(0, 10)),
      frame: slot.readUInt32LE(10),
      lengthFrames: 0,
    }))
    .filter(({ frame }) => frame <= frames);
}

export function readSampleVision(parse: Parse): Header {
  const head = parse.need(parse.start, HEADER_BYTES);
  const start = parse.start + HEADER_BYTES;
  const frames = head.readUInt32LE(112);
  const trailer = parse.peek(start + 2 * frames, TRAILER.end);
  if (trailer.length < TRAILER.end)
    throw parse.refusal('it is cut off, and a SampleVision file states its sample rate at its end');
  return {
    container: 'smp',
    ...parse.shape(trailer.readUInt32LE(TRAILER.rate), 1),
    payload: { format: packedFormat('signed', 2), start, bytes: 2 * frames },
    readMetadata: () => ({
      tags: tagsFrom([
        ['title', paddedText(head.subarray(82, 112))],
        ['comment', paddedText(head.subarray(22, 82))],
      ]),
      loops: loopsOf(trailer, frames),
      markers: markersOf(trailer, frames),
      sampler: samplerOf(trailer[TRAILER.rootKey]),
    }),
  };
}
