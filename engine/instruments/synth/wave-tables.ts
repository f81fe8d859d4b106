// One cycle of each wave at many bandwidths, as the coefficients of a cubic B-spline (Unser, "Splines: a perfect fit
// for signal and image processing", 1999). With eight points to the top harmonic, its images are about 100 dB down.
import { nextPowerOfTwo } from '../../dsp/spectral/lane-fft.ts';
import { RealFft } from '../../dsp/spectral/real-fft.ts';
import { sinc } from '../../dsp/spectral/windows.ts';
import { allocateFloat32, unscoped, withScratchMemory } from '../../kernels/memory.ts';

export interface WaveTable {
  readonly points: Float32Array;
  /** The cycle has 2^bits points. */
  readonly bits: number;
}

export const MOST_HARMONICS = 1024;
const POINTS_PER_HARMONIC = 8;
/** The fewer the harmonics, the stronger the top one, and so its image. */
const FEWEST_POINTS = 2048;
/** Each table has at most this many times the harmonics of the last, so a high note keeps 5/6 of the band or more. */
const GROWTH = 1.2;

/** The amplitude of each harmonic's sine. */
const SERIES = {
  sine: (harmonic: number) => Number(harmonic === 1),
  saw: (harmonic: number) => (harmonic % 2 === 1 ? 2 : -2) / (Math.PI * harmonic),
  triangle: (harmonic: number) => (8 * Math.sin((Math.PI * harmonic) / 2)) / (Math.PI * harmonic) ** 2,
};
export type Series = keyof typeof SERIES;

function makeTable(series: Series, harmonics: number): WaveTable {
  const size = Math.max(FEWEST_POINTS, nextPowerOfTwo(POINTS_PER_HARMONIC * harmonics));
  const points = unscoped(() => allocateFloat32(size + 3));
  const imaginary = new Float32Array(size / 2 + 1);
  // The spline dulls each harmonic by sinc^4, and the kernel leaves out its factor of a sixth.
  for (let harmonic = 1; harmonic <= harmonics; harmonic++)
    imaginary[harmonic] = (-size * SERIES[series](harmonic)) / (12 * sinc(harmonic / size) ** 4);
  withScratchMemory(() => new RealFft(size).inverse(new Float32Array(size / 2 + 1), imaginary, points));
  points.copyWithin(1, 0, size);
  points[0] = points[size];
  points.copyWithin(size + 1, 1, 3);
  return { points, bits: Math.log2(size) };
}

const made = new Map<Series, WaveTable[]>();

/** By the number of harmonics that there is room for, from 1: the brightest table that has no more. */
export function waveTables(series: Series): readonly WaveTable[] {
  let tables = made.get(series);
  if (tables) return tables;
  tables = new Array<WaveTable>(MOST_HARMONICS + 1).fill(makeTable(series, 1));
  for (let harmonics = 1; series !== 'sine' && harmonics < MOST_HARMONICS;) {
    harmonics = Math.min(MOST_HARMONICS, Math.max(harmonics + 1, Math.floor(harmonics * GROWTH)));
    tables.fill(makeTable(series, harmonics), harmonics);
  }
  made.set(series, tables);
  return tables;
}
