// Spectral repair: one rectangle of time and frequency is turned down, or healed from what lies around it.
import { withScratchMemory } from '../../kernels/memory.ts';
import { nextPowerOfTwo } from '../spectral/lane-fft.ts';
import { clamp, dbToGain } from '../units.ts';
import { findLookAlikes } from './look-alikes.ts';
import { intrusionOf, keepExcess, subtractLookAlike, type PatchPlace } from './patch-healer.ts';
import { PATCH_FADE_SECONDS } from './patch-limits.ts';
import { OVERLAP, PatchSpectra, type Spectra } from './patch-spectra.ts';

export interface SpectralPatch {
  readonly start: number;
  readonly end: number;
  readonly lowHz: number;
  readonly highHz: number;
  /** Turns the patch down by this much. Without it, the patch is healed. */
  readonly reductionDb?: number;
}

const SIDE_SECONDS = 0.3;
const PASSAGE_SECONDS = 2;
const LOOK_ALIKES = 3;

/** A long, narrow patch needs long windows, and a short, tall one short windows. */
function windowFramesFor({ start, end, lowHz, highHz }: SpectralPatch, sampleRate: number): number {
  const frames = 4 * Math.sqrt(((end - start) * sampleRate) / (highHz - lowHz));
  return nextPowerOfTwo(Math.max(32, clamp(frames, 0.005 * sampleRate, 0.08 * sampleRate)));
}

function keepBand(spectra: Spectra, { bins }: PatchPlace, share: number): void {
  for (const { real, imaginary } of spectra)
    for (const part of [real, imaginary])
      part.forEach((value, bin) => (part[bin] = bin >= bins[0] && bin < bins[1] ? share * value : 0));
}

/** Repairs the channels in place. They should reach PATCH_SEARCH_SECONDS beyond the patch, or as far as there is sound. */
export function repairPatch(
  channels: readonly Float32Array[],
  sampleRate: number,
  patch: SpectralPatch,
): void {
  const { start, end, lowHz, highHz, reductionDb } = patch;
  const { length } = channels[0];
  const size = windowFramesFor(patch, sampleRate);
  const hop = size / OVERLAP;
  const fadeFrames = Math.ceil(PATCH_FADE_SECONDS * sampleRate);
  const sideColumns = Math.ceil((SIDE_SECONDS * sampleRate) / hop);
  const ownColumns = Math.ceil((end - start + 2 * fadeFrames) / hop) + OVERLAP - 1;
  const starts = Array.from(
    { length: ownColumns + 2 * sideColumns },
    (_, column) => start - fadeFrames - size + (column - sideColumns + 1) * hop,
  );
  const isWithin = (first: number): boolean => first >= 0 && first + size <= length;
  const sounding = [...starts.keys()].filter((column) => isWithin(starts[column]));
  const binOf = (frequencyHz: number): number => (frequencyHz * size) / sampleRate;
  const place: PatchPlace = {
    columns: [sideColumns, sideColumns + ownColumns],
    // A tone at the edge spreads over two more bins.
    bins: [Math.max(0, Math.floor(binOf(lowHz)) - 1), Math.min(size / 2 + 1, Math.ceil(binOf(highHz)) + 2)],
    before: sounding.filter((column) => column < sideColumns).reverse(),
    after: sounding.filter((column) => column >= sideColumns + ownColumns),
  };
  const shifts =
    reductionDb === undefined
      ? withScratchMemory(() =>
          findLookAlikes(channels, patch, sideColumns * hop + size + fadeFrames, LOOK_ALIKES),
        )
      : [];

  withScratchMemory(() => {
    const transform = new PatchSpectra(size, starts);
    const steps = Array.from(
      { length: Math.ceil((PASSAGE_SECONDS * sampleRate) / size) },
      (_, step) => step * size,
    );
    const passage = new PatchSpectra(
      size,
      steps.flatMap((step) => [start - size - step, end + step]).filter(isWithin),
    );
    for (const samples of channels) {
      const spectra = transform.analyse(samples);
      if (reductionDb === undefined) {
        const intrusion = intrusionOf(spectra, passage.analyse(samples), place);
        const doubts = spectra.map(({ real }) => new Float32Array(real.length));
        for (const shift of shifts)
          subtractLookAlike(spectra, doubts, transform.analyse(samples, shift), place);
        keepExcess(spectra, doubts, intrusion, place);
      } else keepBand(spectra, place, 1 - dbToGain(-reductionDb));
      const unwanted = transform.synthesise(spectra, length);
      for (let frame = Math.max(0, start - fadeFrames); frame < Math.min(length, end + fadeFrames); frame++) {
        const outside = Math.max(0, start - frame, frame - end + 1) / fadeFrames;
        samples[frame] -= Math.cos((Math.PI * outside) / 2) ** 2 * unwanted[frame];
      }
    }
  });
}
