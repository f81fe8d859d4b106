// Zones made ready to play: each is cut out of its file, with its reversal and the direction of its loop worked in.
import { dbToGain } from '../../dsp/units.ts';
import { WavedeskError } from '../../errors.ts';
import type { InstrumentContext } from '../definition.ts';
import type { Layer } from '../voices/layers.ts';
import { loopOf, rangesOf, rootKeyOf, zoneName, type SampleFacts, type Zone } from './zones.ts';

/** So that a float counts a zone's frames exactly. */
const LONGEST_ZONE_FRAMES = 2 ** 24;
/** 512 MB. */
const MOST_SAMPLES = 2 ** 27;
/** A zone that ends before its file does fades over this, or it would click. */
const END_FADE_SECONDS = 0.002;

export interface Recording extends Layer {
  readonly left: Float32Array;
  /** Null for mono. */
  readonly right: Float32Array | null;
  readonly sampleRate: number;
  /** With the zone's tuning, so it need not be whole. */
  readonly rootKey: number;
  readonly leftGain: number;
  readonly rightGain: number;
  /** Both are 0 without a loop. */
  readonly loopStart: number;
  readonly loopEnd: number;
  readonly isOneShot: boolean;
}

type Loop = NonNullable<SampleFacts['loop']>;

function cutOut(samples: Float32Array, zone: Zone, sampleRate: number, loop: Loop | undefined): Float32Array {
  const { start = 0, end = samples.length, reverse } = zone;
  const part = samples.slice(start, end);
  const fade = Math.min(part.length, Math.round(END_FADE_SECONDS * sampleRate));
  if (reverse) part.reverse();
  for (let left = 0; !loop && (reverse || end < samples.length) && left < fade; left++)
    part[part.length - 1 - left] *= left / fade;
  if (!loop?.direction) return part;
  // A loop that goes backwards is laid out after the first time through.
  const unrolled = new Float32Array(2 * loop.end - loop.start);
  unrolled.set(part.subarray(0, loop.end));
  unrolled.set(part.slice(loop.start, loop.end).reverse(), loop.end);
  return unrolled;
}

/** The loop in frames of the zone. */
function loopWithin(zone: Zone, facts: SampleFacts, frames: number): Loop | undefined {
  const loop = loopOf(zone, facts);
  if (!loop) return undefined;
  const [start, end] = [loop.start, loop.end].map((frame) => Math.min(frames, frame - (zone.start ?? 0)));
  if (end <= start) return undefined;
  return zone.reverse ? { ...loop, start: frames - end, end: frames - start } : { ...loop, start, end };
}

function packZone(zone: Zone, facts: SampleFacts, channels: readonly Float32Array[]): Float32Array[] {
  const { start = 0, cents = 0, gainDb = 0, pan = 0 } = zone;
  const { length } = channels[0];
  const frames = Math.min(zone.end ?? length, length) - start;
  const refusal = (reason: string): WavedeskError =>
    new WavedeskError(`The zone "${zoneName(zone)}" ${reason}.`);
  if (channels.length > 2) throw refusal(`has ${channels.length} channels, and a sampler plays one or two`);
  if (frames > LONGEST_ZONE_FRAMES) throw refusal(`is longer than ${LONGEST_ZONE_FRAMES} frames`);
  if (frames < 0) throw refusal(`starts at frame ${start}, and its file has only ${length}`);
  const loop = loopWithin(zone, facts, frames);
  const [left, right = new Float32Array(0)] = channels.map((samples) =>
    cutOut(samples, zone, facts.sampleRate, loop),
  );
  const { lowKey, highKey, lowVelocity, highVelocity, choke } = rangesOf(zone);
  const loopEnds = !loop
    ? [0, 0]
    : [loop.direction === 'backward' ? loop.end : loop.start, loop.direction ? left.length : loop.end];
  const detuning = (zone.rootKey === undefined ? (facts.cents ?? 0) : 0) - cents;
  const figures = Float32Array.of(
    ...[
      rootKeyOf(zone, facts) + detuning / 100,
      ...[1 - pan, 1 + pan].map((side) => dbToGain(gainDb) * Math.min(1, side)),
    ],
    ...[
      lowKey,
      highKey,
      lowVelocity,
      highVelocity,
      choke,
      facts.sampleRate,
      ...loopEnds,
      Number(zone.oneShot ?? false),
    ],
  );
  return [figures, left, right];
}

/** Three arrays for each zone whose file is ready: its figures and its two channels. */
export function packZones({ zones = [], files = {}, readAudio }: InstrumentContext): Float32Array[] {
  let total = 0;
  let open: { file: string; channels: Float32Array[] } | undefined;
  return zones.flatMap((zone) => {
    const { file } = zone;
    const facts = Object.hasOwn(files, file) ? files[file].sample : undefined;
    if (!facts) return [];
    if (open?.file !== file) open = { file, channels: readAudio(file, MOST_SAMPLES / 2) };
    const packed = packZone(zone, facts, open.channels);
    total += packed[1].length + packed[2].length;
    if (total > MOST_SAMPLES)
      throw new WavedeskError('A sampler holds at most 512 MB of audio, as 32-bit samples.');
    return packed;
  });
}

export function unpackZones(packed: readonly Float32Array[]): Recording[] {
  return Array.from({ length: packed.length / 3 }, (_, index) => {
    const [figures, left, right] = packed.slice(3 * index);
    const [rootKey, leftGain, rightGain, ...wholes] = figures;
    const [lowKey, highKey, lowVelocity, highVelocity, choke, sampleRate, loopStart, loopEnd, oneShot] =
      wholes.map((value) => value | 0);
    const layer = { lowKey, highKey, lowVelocity, highVelocity, choke };
    const sound = { left, right: right.length > 0 ? right : null, sampleRate, loopStart, loopEnd };
    return { ...layer, ...sound, rootKey, leftGain, rightGain, isOneShot: oneShot === 1 };
  });
}
