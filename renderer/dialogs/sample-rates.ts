import { formatValue } from '../controls/format.ts';

const USUAL_RATES = [22_050, 32_000, 44_100, 48_000, 88_200, 96_000, 176_400, 192_000];

export const formatRate = (sampleRate: number): string => `${sampleRate / 1000} kHz`;
export const formatFrames = (frames: number, sampleRate: number): string =>
  `${frames} frames (${formatValue(frames / sampleRate, 's')})`;

/** The usual values with the present one among them, in order. */
export function including(usual: readonly number[], current: number | undefined): number[] {
  return [...new Set([...usual, current ?? usual[0]])].sort((one, other) => one - other);
}

export function rateOptions(current: number | undefined): { value: number; label: string }[] {
  return including(USUAL_RATES, current).map((value) => ({ value, label: formatRate(value) }));
}
