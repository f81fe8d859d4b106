export const DAMAGED = 'Part of the audio is damaged, and was replaced by silence.';
/** A longer jump in a stream's numbering is taken for an edit, not for lost audio. */
export const LONGEST_GAP_FRAMES = 2 ** 20;
const PIECE_FRAMES = 4096;

/** Stands in for lost audio, so that the rest keeps its time. */
export function* silence(channelCount: number, frames: number): Generator<Float32Array[]> {
  for (let left = frames; left > 0; left -= PIECE_FRAMES)
    yield new Array<Float32Array>(channelCount).fill(new Float32Array(Math.min(left, PIECE_FRAMES)));
}
