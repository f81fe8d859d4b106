import { WavedeskError } from '../../errors.ts';
import { checkChoice, checkRange, checkWhole } from '../filters/checks.ts';
import { exchange, type Grid } from './remez-exchange.ts';

const GRID_DENSITY = 16;
const TYPES = ['bandpass', 'differentiator', 'hilbert'] as const;

export interface RemezBand {
  fromHz: number;
  toHz: number;
  /** For a differentiator, the gain is this times the frequency over the sample rate. */
  gain: number;
  /** A band with twice the weight gets half the error. The default is 1. */
  weight?: number;
}

export interface RemezOptions {
  taps: number;
  /** In rising order, with gaps between them. */
  bands: readonly RemezBand[];
  /** The default is 1, which makes frequencies cycles per sample. */
  sampleRate?: number;
  /**
   * `bandpass` (the default) is any symmetric filter. `differentiator` leads by 90° and keeps its error in
   * proportion to frequency; `hilbert` lags by 90°.
   */
  type?: (typeof TYPES)[number];
}

function checkBands(bands: readonly RemezBand[], sampleRate: number): void {
  checkWhole('The number of bands', bands.length, 1, 100);
  bands.forEach(({ fromHz, toHz, gain, weight = 1 }, index) => {
    checkRange(`bands[${index}].fromHz`, fromHz, 0, sampleRate / 2);
    checkRange(`bands[${index}].toHz`, toHz, fromHz, sampleRate / 2);
    checkRange(`bands[${index}].gain`, gain, -1e9, 1e9);
    checkRange(`bands[${index}].weight`, weight, 1e-9, 1e9);
    if (index > 0 && fromHz <= bands[index - 1].toHz) {
      throw new WavedeskError(`bands[${index}] must start above the end of the band before it.`);
    }
  });
}

/** A linear-phase response is a polynomial in cos ω times this, which depends on the symmetry and the length. */
function fixedFactor(isSymmetric: boolean, isOdd: boolean): (omega: number) => number {
  if (isSymmetric) return isOdd ? () => 1 : (omega) => Math.cos(omega / 2);
  return isOdd ? Math.sin : (omega) => Math.sin(omega / 2);
}

function gridOf(
  { bands, sampleRate, type }: Required<RemezOptions>,
  terms: number,
  factorAt: (omega: number) => number,
): Grid {
  const grid: Grid = { omega: [], x: [], wanted: [], weight: [], band: [] };
  const stepHz = bands.reduce((sum, { fromHz, toHz }) => sum + toHz - fromHz, 0) / (GRID_DENSITY * terms);
  bands.forEach(({ fromHz, toHz, gain, weight = 1 }, band) => {
    const steps = toHz > fromHz ? Math.max(GRID_DENSITY, Math.ceil((toHz - fromHz) / stepHz)) : 0;
    for (let step = 0; step <= steps; step++) {
      const cycles = (fromHz + ((toHz - fromHz) * step) / Math.max(1, steps)) / sampleRate;
      const factor = factorAt(2 * Math.PI * cycles);
      const slope = type === 'differentiator' && gain !== 0 ? cycles : 1;
      if (factor < 1e-9 && gain * slope !== 0) {
        throw new WavedeskError(
          `A ${type} filter of this length has no gain at ${cycles * sampleRate} Hz: end the band short of it.`,
        );
      }
      const x = Math.cos(2 * Math.PI * cycles);
      if (factor < 1e-9 || x === grid.x.at(-1)) continue;
      grid.omega.push(2 * Math.PI * cycles);
      grid.x.push(x);
      grid.wanted.push((gain * slope) / factor);
      grid.weight.push((weight * factor) / slope);
      grid.band.push(band);
    }
  });
  if (grid.x.length <= terms) throw new WavedeskError('The bands are too narrow to fix so many taps.');
  return grid;
}

/** The linear-phase FIR filter with the least peak error in its bands, by the Parks-McClellan method. */
export function designRemez({ taps, bands, sampleRate = 1, type = 'bandpass' }: RemezOptions): Float64Array {
  checkWhole('taps', taps, 3, 4095);
  checkBands(bands, checkRange('sampleRate', sampleRate, 1e-9, 1e9));
  const isSymmetric = checkChoice('type', type, TYPES) === 'bandpass';
  const factorAt = fixedFactor(isSymmetric, taps % 2 === 1);
  const terms = isSymmetric ? Math.ceil(taps / 2) : Math.floor(taps / 2);
  const grid = gridOf({ taps, bands, sampleRate, type }, terms, factorAt);
  const { fit, error } = exchange(grid, terms);

  const omegas = Array.from({ length: Math.floor(taps / 2) + 1 }, (_, bin) => (2 * Math.PI * bin) / taps);
  const amplitudes = omegas.map(
    (omega, bin) =>
      ((bin === 0 || 2 * bin === taps ? 1 : 2) * factorAt(omega) * fit.at(Math.cos(omega))) / taps,
  );
  const wave = isSymmetric ? Math.cos : Math.sin;
  const direction = type === 'differentiator' ? -1 : 1;
  const coefficients = new Float64Array(taps);
  for (let tap = 0; tap < taps / 2; tap++) {
    const time = direction * (tap - (taps - 1) / 2);
    coefficients[tap] = amplitudes.reduce(
      (sum, amplitude, bin) => sum + amplitude * wave(omegas[bin] * time),
      0,
    );
    coefficients[taps - 1 - tap] = isSymmetric ? coefficients[tap] : -coefficients[tap];
  }
  // An error lost in rounding is as good as any; a response that runs wild between the bands is not.
  const largest = grid.wanted.reduce(
    (most, wanted, point) => Math.max(most, Math.abs(wanted * grid.weight[point])),
    0,
  );
  const isSettled = error <= 1.5 * Math.abs(fit.ripple) || error <= 1e-9 * largest;
  if (
    isSettled &&
    coefficients.every(
      (value) => Math.abs(value) <= 1e6 * Math.max(...bands.map(({ gain }) => Math.abs(gain))),
    )
  )
    return coefficients;
  throw new WavedeskError('The design does not settle: use fewer taps, or narrower gaps between the bands.');
}
