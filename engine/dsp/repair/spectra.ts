import { allocateFloat32, allocateFloat64 } from '../../kernels/memory.ts';

/** Zeroed bins in kernel memory. Kernels take up to four at a time, so the array runs on past the last. */
export const allocateSpectrum = (binCount: number): Float32Array => allocateFloat32(binCount + 3);

/** For each bin, how many lie within `reach` of it, itself included. Past the last, 1. */
export function neighbourhoodWidths(binCount: number, reach: number): Float64Array {
  const widths = allocateFloat64(binCount + 1).fill(1);
  for (let bin = 0; bin < binCount; bin++)
    widths[bin] = Math.min(bin + reach + 1, binCount) - Math.max(bin - reach, 0);
  return widths;
}
