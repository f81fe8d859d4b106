// A telemetry packet is this header, the strips' levels, the inputs' peaks, the master's figures and spectrum if it has
// them, the reference's likewise, each probe's number, waveform and spectrum, and each display's id and figures, both after their lengths.
// All are floats but the stamp. Each thread sends what it has, and the reader merges them.
import type { PacketRing } from './rings/packet-ring.ts';

export const HEADER = {
  /** The low word of the stream frame at which this is heard. */
  stamp: 0,
  load: 1,
  latencyFrames: 2,
  levelCount: 3,
  inputCount: 4,
  hasMaster: 5,
  probeCount: 6,
  displayCount: 7,
  hasReference: 8,
  length: 9,
} as const;

/** Momentary, short-term and integrated loudness, range, true peak and correlation. */
export const MASTER_FIGURES = 6;
/** Its gain, and how far that falls short. */
export const REFERENCE_FIGURES = 2;
export const WAVEFORM_FRAMES = 1024;
export const SILENCE_DB = -200;
export const TELEMETRY_WORDS = 2 ** 20;
export const PACKETS_PER_SECOND = 60;

/** Begins a packet with room for `restLength` more floats, and returns where it starts. That is -1 if the ring is full. */
export function beginPacket(
  ring: PacketRing,
  streamFrame: number,
  levels: Float32Array,
  inputPeaks: Float32Array,
  restLength: number,
): number {
  const start = ring.reserve(HEADER.length + levels.length + inputPeaks.length + restLength);
  if (start < 0) return start;
  const floats = ring.floats.fill(0, start, start + HEADER.length);
  ring.words[start + HEADER.stamp] = streamFrame;
  floats[start + HEADER.levelCount] = levels.length;
  floats[start + HEADER.inputCount] = inputPeaks.length;
  floats.set(levels, start + HEADER.length);
  floats.set(inputPeaks, start + HEADER.length + levels.length);
  return start;
}
