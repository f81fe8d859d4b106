const SLOWEST_BPM = 60;
const FASTEST_BPM = 200;
/** A bare pulse is taken at its own rate as far as these. */
const SLOWEST_PULSE_BPM = 30;
const FASTEST_PULSE_BPM = 222;
/** Among rates that fit alike, people tap the one nearest to this (Moelants, 2002). */
const USUAL_BPM = 120;
const SPREAD_OCTAVES = 0.8;
/** Beats further apart than this say little about which rate it is, when the playing is not strict. */
const CHOOSING_SECONDS = 4.1;

/** A cubic through the four nearest values. */
function valueAt(values: Float32Array, place: number): number {
  const index = Math.floor(place);
  const part = place - index;
  const [a, b, c, d] = [values[index - 1], values[index], values[index + 1], values[index + 2]];
  return b + 0.5 * part * (c - a + part * (2 * a - 5 * b + 4 * c - d + part * (3 * (b - c) + d - a)));
}

/** The rate, in steps of `step` times itself, at which `score` is highest. */
function bestOf(lowest: number, highest: number, step: number, score: (bpm: number) => number): number {
  let [best, bestScore] = [lowest, -Infinity];
  for (let bpm = lowest; bpm <= highest; bpm *= step) {
    const value = score(bpm);
    if (value > bestScore) [best, bestScore] = [bpm, value];
  }
  return best;
}

/** The tempo that an autocorrelation shows, to a hundredth, or null. `seconds` is how much sound it comes from. */
export function tempoOf(likeness: Float32Array, lagsPerSecond: number, seconds: number): number | null {
  const allLags = likeness.length - 3;
  const nearLags = Math.min(allLags, CHOOSING_SECONDS * lagsPerSecond);
  /** The mean likeness at each whole number of beats less `early`; 0 unless two of them fit. */
  const fitOf = (bpm: number, lags: number, early = 0): number => {
    const period = (60 * lagsPerSecond) / bpm;
    const beats = Math.floor(lags / period);
    let sum = 0;
    for (let beat = 1; beat <= beats; beat++) sum += valueAt(likeness, (beat - early) * period);
    return beats < 2 ? 0 : sum / beats;
  };
  const liking = (bpm: number): number => Math.exp(-0.5 * (Math.log2(bpm / USUAL_BPM) / SPREAD_OCTAVES) ** 2);
  let bpm = bestOf(SLOWEST_BPM, FASTEST_BPM, 1.001, (bpm) => fitOf(bpm, nearLags) * liking(bpm));
  const fit = fitOf(bpm, nearLags);
  // By chance, a short sound fits some rate better than a long one does.
  if (fit < 0.08 + 0.28 / Math.sqrt(seconds)) return null;
  // Where all the pulses are alike, they are the beats.
  if (2 * bpm <= FASTEST_PULSE_BPM && fitOf(bpm, nearLags, 0.5) > 0.9 * fit) bpm *= 2;
  else
    bpm /=
      [3, 2].find(
        (times) => bpm / times >= SLOWEST_PULSE_BPM && fitOf(bpm / times, nearLags) > 0.95 * times * fit,
      ) ?? 1;
  const rough = bpm;
  // The same number of beats for every rate that is tried.
  const beats = Math.floor((allLags * 0.99 * rough) / (60 * lagsPerSecond));
  const exact = bestOf(rough * 0.992, rough * 1.008, 1.00002, (bpm) =>
    fitOf(bpm, ((beats + 0.01) * 60 * lagsPerSecond) / bpm),
  );
  return Math.round(100 * (beats < 2 ? rough : exact)) / 100;
}
