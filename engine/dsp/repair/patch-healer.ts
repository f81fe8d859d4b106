// Takes out of a patch of a spectrogram what its surroundings do not account for, and leaves the rest as it is.
import { clamp } from '../units.ts';
import type { Spectra } from './patch-spectra.ts';

/** A patch among its columns and bins. Each range is from its first up to, but without, its second. */
export interface PatchPlace {
  readonly columns: readonly [number, number];
  readonly bins: readonly [number, number];
  /** The columns before and after it that hold sound, the nearest first. */
  readonly before: readonly number[];
  readonly after: readonly number[];
}

/** A bin is judged together with so many on either side. */
const FITTED_BINS = 3;
/** A fit that explains less of the surroundings than this could be chance. */
const CHANCE_COHERENCE = 0.15;
/** The level of a side is that of so many of its nearest columns. */
const LEVEL_COLUMNS = 6;
/** A bin surely has an intruder if this much of its power is more than its sides have. */
const SURE_SHARE = 2 / 3;
/** Between its sides, music may swell to the level of the passage, but a pause this far below that stays a pause. */
const MOST_SWELL = 16;
/** Noise strays this far above its mean level by itself. */
const TOLERANCE = 2;
/** Between 0.5, which leaves an intruder at the level of its surroundings, and 1, a Wiener gain, which leaves a hole. */
const STEEPNESS = 0.75;

const sumAround = (values: Float64Array, bin: number): number =>
  values.subarray(Math.max(0, bin - FITTED_BINS), bin + FITTED_BINS + 1).reduce((sum, value) => sum + value);

const powerOf = (spectra: Spectra, column: number, bin: number): number =>
  spectra[column].real[bin] ** 2 + spectra[column].imaginary[bin] ** 2;

/**
 * Subtracts from `rest` as much of a look-alike as fits it by least squares around the patch, bin by bin. `doubts`
 * gains the power by which that may be wrong.
 */
export function subtractLookAlike(
  rest: Spectra,
  doubts: readonly Float32Array[],
  alike: Spectra,
  { before, after }: PatchPlace,
): void {
  const binCount = rest[0].real.length;
  const [crossReal, crossImaginary, own, other] = [0, 1, 2, 3].map(() => new Float64Array(binCount));
  for (const column of [...before, ...after]) {
    const [x, y] = [rest[column], alike[column]];
    for (let bin = 0; bin < binCount; bin++) {
      crossReal[bin] += x.real[bin] * y.real[bin] + x.imaginary[bin] * y.imaginary[bin];
      crossImaginary[bin] += x.imaginary[bin] * y.real[bin] - x.real[bin] * y.imaginary[bin];
      own[bin] += powerOf(rest, column, bin);
      other[bin] += powerOf(alike, column, bin);
    }
  }
  for (let bin = 0; bin < binCount; bin++) {
    const [real, imaginary, ownPower, otherPower] = [crossReal, crossImaginary, own, other].map((sums) =>
      sumAround(sums, bin),
    );
    const coherence = Math.min(1, (real ** 2 + imaginary ** 2) / (ownPower * otherPower));
    if (!(coherence > CHANCE_COHERENCE)) continue;
    const trust = ((coherence - CHANCE_COHERENCE) / (1 - CHANCE_COHERENCE)) ** 0.5;
    const [gainReal, gainImaginary] = [real, imaginary].map((part) => (trust * part) / otherPower);
    for (const [column, x] of rest.entries()) {
      const y = alike[column];
      doubts[column][bin] +=
        (1 - coherence) * (gainReal ** 2 + gainImaginary ** 2) * powerOf(alike, column, bin);
      x.real[bin] -= gainReal * y.real[bin] - gainImaginary * y.imaginary[bin];
      x.imaginary[bin] -= gainReal * y.imaginary[bin] + gainImaginary * y.real[bin];
    }
  }
}

function levelsOf(spectra: Spectra, columns: readonly number[]): Float64Array {
  return Float64Array.from(spectra[0].real, (_, bin) =>
    columns.reduce((sum, column) => sum + powerOf(spectra, column, bin) / columns.length, 0),
  );
}

/**
 * Gives the power that a column of the patch should have in each bin: a line from the level before to the level after,
 * which rises and falls as the bins above and below the patch do. With nothing before or after, it is their level.
 */
function expectation(spectra: Spectra, place: PatchPlace): (column: number) => (bin: number) => number {
  const { columns, bins, before, after } = place;
  const first = levelsOf(spectra, (before.length > 0 ? before : after).slice(0, LEVEL_COLUMNS));
  const last = levelsOf(spectra, (after.length > 0 ? after : before).slice(0, LEVEL_COLUMNS));
  const width = Math.max(8, bins[1] - bins[0]);
  const bands = [
    [Math.max(1, bins[0] - width), bins[0]],
    [bins[1], Math.min(first.length, bins[1] + width)],
  ].filter(([low, high]) => high - low >= 4);
  // They say little of a patch that is more than an octave tall.
  const nearness = clamp(2 - Math.log2(bins[1] / Math.max(1, bins[0])), 0, 1);
  return (column) => {
    const along = (column - columns[0] + 0.5) / (columns[1] - columns[0]);
    const hasSides = before.length + after.length > 0;
    const line = (bin: number): number => (hasSides ? first[bin] + along * (last[bin] - first[bin]) : 1);
    const rises = bands.map(([low, high]) => {
      let [found, expected] = [0, 1e-20];
      for (let bin = low; bin < high; bin++) {
        found += powerOf(spectra, column, bin);
        expected += line(bin);
      }
      return found / expected;
    });
    // The lesser, since the intruder may reach beyond the patch on one side.
    const rise = rises.length > 0 ? Math.min(...rises) : Number(hasSides);
    return (bin) => (hasSides ? rise ** nearness : rise) * line(bin);
  };
}

/**
 * For each bin, from 0 to 1, how surely it has an intruder: by how much the patch as a whole is louder than its sides, and
 * than the seconds of the `passage` around it.
 */
export function intrusionOf(
  spectra: Spectra,
  passage: Spectra,
  { columns, before, after }: PatchPlace,
): Float64Array {
  const inside = levelsOf(spectra, [...spectra.keys()].slice(...columns));
  const usual = passage.length > 0 ? levelsOf(passage, [...passage.keys()]) : [];
  const around = levelsOf(spectra, [...before, ...after]).map((level, bin) =>
    clamp(TOLERANCE * (usual[bin] ?? 0), level, MOST_SWELL * level),
  );
  return inside.map(
    (_, bin) => clamp((1 - sumAround(around, bin) / sumAround(inside, bin)) / SURE_SHARE, 0, 1) || 0,
  );
}

/** Turns `rest` into what has to be subtracted from the sound: its excess within the patch, and nothing elsewhere. */
export function keepExcess(
  rest: Spectra,
  doubts: readonly Float32Array[],
  intrusion: Float64Array,
  place: PatchPlace,
): void {
  const { columns, bins } = place;
  const expectedIn = expectation(rest, place);
  const shares = rest.map(({ real }, column) => {
    const share = new Float32Array(real.length);
    if (column < columns[0] || column >= columns[1]) return share;
    const expected = expectedIn(column);
    const [earlier, later] = [Math.max(0, column - 1), Math.min(rest.length - 1, column + 1)];
    for (let bin = bins[0]; bin < bins[1]; bin++) {
      const found =
        (powerOf(rest, earlier, bin) + 2 * powerOf(rest, column, bin) + powerOf(rest, later, bin)) / 4;
      const allowed = TOLERANCE * (expected(bin) + doubts[column][bin]);
      if (found > allowed) share[bin] = intrusion[bin] * (1 - (allowed / found) ** STEEPNESS);
    }
    return share;
  });
  for (const [column, { real, imaginary }] of rest.entries()) {
    for (const [bin, share] of shares[column].entries()) {
      real[bin] *= share;
      imaginary[bin] *= share;
    }
  }
}
