import { clamp, dbToGain, gainToDb } from '../units.ts';
import { designRemez, type RemezBand } from './remez.ts';

/** ±0.01 dB. */
const PASS_RIPPLE = 0.00115;
const MOST_RETRIES = 8;

export interface BandFilterSpec {
  readonly mode: 'lowpass' | 'highpass' | 'bandpass' | 'bandstop';
  readonly frequency: number;
  readonly upperFrequency: number;
  /** Odd. */
  readonly taps: number;
  readonly rejectionDb: number;
}

/** `slope` is the width of each gap between bands, in cycles per sample. */
function bandsOf(spec: BandFilterSpec, sampleRate: number, slope: number): RemezBand[] {
  const { mode, frequency, upperFrequency, taps, rejectionDb } = spec;
  const narrowestBand = 1 / taps;
  const [lowest, highest] = [slope / 2 + narrowestBand / 2, 0.5 - slope / 2 - narrowestBand / 2];
  const edges = [clamp(frequency / sampleRate, lowest, highest)];
  if (mode === 'bandpass' || mode === 'bandstop') {
    const halfWidth =
      clamp(Math.abs(upperFrequency - frequency) / sampleRate, slope + narrowestBand, highest - lowest) / 2;
    const middle = clamp(
      (frequency + upperFrequency) / 2 / sampleRate,
      lowest + halfWidth,
      highest - halfWidth,
    );
    edges.splice(0, 1, middle - halfWidth, middle + halfWidth);
  }
  const startsOpen = mode === 'lowpass' || mode === 'bandstop';
  return [...edges, Infinity].map((edge, index): RemezBand => {
    const isOpen = startsOpen === (index % 2 === 0);
    return {
      fromHz: index === 0 ? 0 : edges[index - 1] + slope / 2,
      toHz: Math.min(0.5, edge - slope / 2),
      gain: isOpen ? 1 : 0,
      weight: isOpen ? 1 : PASS_RIPPLE * dbToGain(rejectionDb),
    };
  });
}

/**
 * An equiripple filter whose slopes are as steep as its length and rejection allow, and centred on its
 * frequencies. An edge that leaves no room for its slope moves inwards, so every setting gives a filter.
 */
export function designBandFilter(spec: BandFilterSpec, sampleRate: number): Float64Array {
  const { taps, rejectionDb } = spec;
  // Kaiser's estimate for equiripple filters, with a margin. It can still fall short beside a narrow band.
  const estimate = ((rejectionDb - gainToDb(PASS_RIPPLE)) / 2 - 10) / (14.2 * (taps - 1));
  for (let attempt = 0; ; attempt++) {
    const bands = bandsOf(spec, sampleRate, estimate * 1.06 ** attempt);
    const coefficients = designRemez({ taps, bands });
    if (attempt === MOST_RETRIES || staysWithinLimits(coefficients, bands, rejectionDb)) return coefficients;
  }
}

/** Looks between the bands too, where an equiripple design is free to overshoot. */
function staysWithinLimits(
  coefficients: Float64Array,
  bands: readonly RemezBand[],
  rejectionDb: number,
): boolean {
  const steps = 2 * coefficients.length;
  const points = Array.from({ length: steps + 1 }, (_, step) => step / (2 * steps));
  return [...bands.flatMap(({ fromHz, toHz }) => [fromHz, toHz]), ...points].every((cycles) => {
    const isStopped = bands.some(
      ({ fromHz, toHz, gain }) => gain === 0 && cycles >= fromHz && cycles <= toHz,
    );
    return (
      symmetricGainDb(coefficients, cycles) < (isStopped ? -rejectionDb - 0.5 : gainToDb(1 + PASS_RIPPLE))
    );
  });
}

/** The gain of a symmetric filter with an odd number of taps. */
export function symmetricGainDb(coefficients: Float64Array, cyclesPerSample: number): number {
  const middle = (coefficients.length - 1) / 2;
  const twiceCosine = 2 * Math.cos(2 * Math.PI * cyclesPerSample);
  // Clenshaw's recurrence, which needs one cosine rather than one for each tap.
  let next = 0;
  let later = 0;
  for (let tap = 0; tap < middle; tap++) {
    const current = 2 * coefficients[tap] + twiceCosine * next - later;
    later = next;
    next = current;
  }
  return gainToDb(coefficients[middle] + (twiceCosine / 2) * next - later);
}
