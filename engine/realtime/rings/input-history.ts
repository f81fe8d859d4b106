import type { InputId } from '../../session/sub-devices.ts';

/** How far back a capture reaches, and so how long the disk may stall before a take loses anything. */
export const HISTORY_SECONDS = 120;
/** The audio thread may be this far into overwriting the oldest frames while they are read. */
const MARGIN_SECONDS = 10;

/** The histories of the armed inputs. */
export type InputHistories = ReadonlyMap<InputId, Float32Array>;

/** A ring of one input's latest samples, in which a stream frame's place is its remainder. The writer never waits. */
export function allocateHistory(sampleRate: number): Float32Array {
  const samples = new Float32Array(
    new SharedArrayBuffer(4 * (HISTORY_SECONDS + MARGIN_SECONDS) * sampleRate),
  );
  // Touching the pages now spares the audio thread their faults.
  return samples.fill(0);
}

/** Stores one channel of an interleaved block. */
export function writeHistory(
  history: Float32Array,
  streamFrame: number,
  block: Float32Array,
  channel: number,
  channelCount: number,
  frames: number,
): void {
  let at = streamFrame % history.length;
  for (let frame = 0; frame < frames; frame++) {
    history[at] = block[frame * channelCount + channel];
    if (++at === history.length) at = 0;
  }
}

export function silenceHistory(history: Float32Array, streamFrame: number, frames: number): void {
  const at = streamFrame % history.length;
  history.fill(0, at, at + frames);
  history.fill(0, 0, Math.max(0, at + frames - history.length));
}

export function readHistory(
  history: Float32Array,
  streamFrame: number,
  target: Float32Array,
  frames: number,
): void {
  const at = streamFrame % history.length;
  const first = history.subarray(at, at + frames);
  target.set(first);
  target.set(history.subarray(0, frames - first.length), first.length);
}
