/** After this many time constants, a smoother is within a millionth of its goal. */
export const SETTLING_TIME_CONSTANTS = 14;

export function dbToGain(db: number): number {
  return db === 0 ? 1 : 10 ** (db / 20);
}

/** Silence gives -Infinity. */
export function gainToDb(gain: number): number {
  return 20 * Math.log10(Math.abs(gain));
}

export function semitonesToRatio(semitones: number): number {
  return 2 ** (semitones / 12);
}

export function clamp(value: number, lowest: number, highest: number): number {
  return value < lowest ? lowest : value > highest ? highest : value;
}

/** Zeroes what is 500 dB down, before a feedback path decays into denormals, which are very slow. */
export function flushDenormal(value: number): number {
  return Math.abs(value) < 1e-25 ? 0 : value;
}
