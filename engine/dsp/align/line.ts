/** A frame of one sound, and the frame of the other that may hold the same moment. */
export interface Match {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

/** `to = offset + slope * from` */
export interface Line {
  readonly offset: number;
  readonly slope: number;
}

/** A line, with the matches that lie on it. */
export interface Fit extends Line {
  readonly matches: readonly Match[];
  readonly weight: number;
}

/** Twice the difference between film and video speed, and far more than any two clocks differ by. */
export const MAX_DRIFT = 0.002;

export const along = ({ offset, slope }: Line, from: number): number => offset + slope * from;
const sumOf = (matches: readonly Match[], term: (match: Match) => number): number =>
  matches.reduce((sum, match) => sum + match.weight * term(match), 0);

/** By least squares. A drift that the matches are too few or too scattered to show is taken to be none. */
function fitOf(matches: readonly Match[]): Fit {
  const weight = sumOf(matches, () => 1);
  const meanFrom = sumOf(matches, ({ from }) => from) / weight;
  const meanLag = sumOf(matches, ({ from, to }) => to - from) / weight;
  const spread = sumOf(matches, ({ from }) => (from - meanFrom) ** 2);
  const shared = sumOf(matches, ({ from, to }) => (from - meanFrom) * (to - from - meanLag));
  const unexplained = sumOf(matches, ({ from, to }) => (to - from - meanLag) ** 2) - shared ** 2 / spread;
  const isShown = matches.length > 2 && shared ** 2 / spread > (4 * unexplained) / (matches.length - 2);
  const drift = isShown ? Math.max(-MAX_DRIFT, Math.min(MAX_DRIFT, shared / spread)) : 0;
  return { offset: meanLag - drift * meanFrom, slope: 1 + drift, matches, weight };
}

/** The line through the most weight, among matches that may nearly all be wrong. Null if there are none. */
export function bestFit(matches: readonly Match[], toleranceFrames: number): Fit | null {
  let [best, bestWeight]: [Match[], number] = [[], 0];
  for (const first of matches) {
    for (const second of matches) {
      if (second.from <= first.from && second !== first) continue;
      const slope = second === first ? 1 : (second.to - first.to) / (second.from - first.from);
      if (Math.abs(slope - 1) > MAX_DRIFT) continue;
      const line = { offset: first.to - slope * first.from, slope };
      const near = matches.filter(({ from, to }) => Math.abs(to - along(line, from)) <= toleranceFrames);
      const weight = sumOf(near, () => 1);
      if (weight > bestWeight) [best, bestWeight] = [near, weight];
    }
  }
  return best.length === 0 ? null : fitOf(best);
}
