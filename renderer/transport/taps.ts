/** A pause this long starts a new count. */
const LONGEST_BEAT_MS = 2500;
const KEPT_TAPS = 16;
/** A beat that is this much longer or shorter than the others is a new tempo. */
const NEW_TEMPO_RATIO = 1.35;

/** The times of the taps that count, once another has come. */
export function withTap(taps: readonly number[], atMs: number): number[] {
  const last = taps.at(-1);
  if (last === undefined || atMs - last > LONGEST_BEAT_MS) return [atMs];
  const ratio = (atMs - last) / ((last - taps[0]) / (taps.length - 1));
  return Math.max(ratio, 1 / ratio) > NEW_TEMPO_RATIO ? [last, atMs] : [...taps, atMs].slice(-KEPT_TAPS);
}

/** Taps a minute, from the straight line that fits them best, so that the first and the last count no more than others. */
export function tappedRate(taps: readonly number[]): number | null {
  if (taps.length < 3) return null;
  const middle = (taps.length - 1) / 2;
  const spread = taps.reduce((sum, _, index) => sum + (index - middle) ** 2, 0);
  return (60_000 * spread) / taps.reduce((sum, atMs, index) => sum + (index - middle) * (atMs - taps[0]), 0);
}
