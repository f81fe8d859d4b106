import { WavedeskError } from '../../errors.ts';
import { checkChoice } from '../filters/checks.ts';
import { clamp } from '../units.ts';

export const DISTORTION_SHAPES = ['soft', 'hard', 'tanh', 'fold'] as const;
export type DistortionShape = (typeof DISTORTION_SHAPES)[number];

export const SOFT_CLIP_DEGREES = [3, 5, 7, 9, 11, 13, 15] as const;
const HIGHEST_DEGREE = 31;

export function checkDegree(degree: number): number {
  if (degree % 2 === 1 && degree >= 3 && degree <= HIGHEST_DEGREE) return degree;
  throw new WavedeskError(`degree must be an odd number from 3 to ${HIGHEST_DEGREE}, not ${degree}.`);
}

export function hardClip(sample: number): number {
  return clamp(sample, -1, 1);
}

/** A polynomial that leaves zero at unit slope and meets ±1 flat. A higher degree has a sharper knee. */
export function softClip(sample: number, degree = 3): number {
  const scale = (checkDegree(degree) - 1) / degree;
  const scaled = scale * sample;
  return Math.abs(scaled) < 1 ? (scaled - scaled ** degree / degree) / scale : Math.sign(sample);
}

/** The gain of the folder's direct path, and so of the whole circuit for small signals. */
export const FOLD_GAIN = 5;

/** The Buchla 259's folding cells: each adds `weight * (gain * v - bias)` once v passes its threshold. */
export const FOLD_CELLS = [
  { threshold: 0.6, gain: 0.8333, bias: 0.5, weight: -12 },
  { threshold: 1.8, gain: 0.5743, bias: 1.0338, weight: 17.647 },
  { threshold: 2.994, gain: 0.3768, bias: 1.1281, weight: -27.777 },
  { threshold: 4.08, gain: 0.2673, bias: 1.0907, weight: 36.363 },
  { threshold: 5.46, gain: 0.2829, bias: 1.5446, weight: -21.428 },
] as const;

/** The Buchla 259 wavefolder, from volts to volts. After its last fold it falls without limit. */
export function buchlaFold(volts: number): number {
  let output = FOLD_GAIN * volts;
  for (let index = 0; index < FOLD_CELLS.length; index++) {
    const { threshold, gain, bias, weight } = FOLD_CELLS[index];
    if (Math.abs(volts) > threshold) output += weight * (gain * volts - bias * Math.sign(volts));
  }
  return output;
}

/** The input at which the folder's last slope reaches full scale. */
export const FOLD_RAIL = 10 + (buchlaFold(10) + FOLD_GAIN) / (buchlaFold(10) - buchlaFold(11));

/** One sample through a shape. Each has unit slope at zero and stays within ±1, so `fold` is scaled and railed. */
export function shapeSample(shape: DistortionShape, sample: number, degree = 3): number {
  switch (checkChoice('shape', shape, DISTORTION_SHAPES)) {
    case 'soft':
      return softClip(sample, degree);
    case 'hard':
      return hardClip(sample);
    case 'tanh':
      return Math.tanh(sample);
    case 'fold':
      return buchlaFold(clamp(sample, -FOLD_RAIL, FOLD_RAIL)) / FOLD_GAIN;
  }
}
