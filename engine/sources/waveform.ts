import { WavedeskError } from '../errors.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import { kernels } from '../kernels/instance.ts';
import { allocateFloat32, withScratchMemory } from '../kernels/memory.ts';
import { allocateBlock } from './blocks.ts';
import { PEAK_LEVELS, needsPeakFile, readPeakBins, type PeakBytes } from './peak-file.ts';
import type { ReaderPool } from './reader-pool.ts';
import type { SourceWindow } from './types.ts';

const MAX_WINDOW_BINS = 65_536;

/** As much of a peak file as there is. */
export interface PeakCoverage {
  readonly frames: number;
  readonly bytes: PeakBytes;
}

export function checkWindow({ startFrame, framesPerBin, bins }: SourceWindow): void {
  const isPowerOfTwo = framesPerBin >= 1 && Number.isInteger(Math.log2(framesPerBin));
  if (!isPowerOfTwo) throw new WavedeskError(`framesPerBin must be a power of two, not ${framesPerBin}.`);
  if (!Number.isSafeInteger(startFrame))
    throw new WavedeskError(`startFrame must be a whole number, not ${startFrame}.`);
  if (!Number.isInteger(bins) || bins < 0 || bins > MAX_WINDOW_BINS)
    throw new WavedeskError(`bins must be a whole number from 0 to ${MAX_WINDOW_BINS}, not ${bins}.`);
}

/** Gathers the extremes of short stretches into a window's bins. */
class Bins {
  readonly values: Float32Array;
  readonly #window: SourceWindow;
  readonly #channelCount: number;
  #latestBin = -1;

  constructor(window: SourceWindow, channelCount: number) {
    this.values = new Float32Array(2 * channelCount * window.bins);
    this.#window = window;
    this.#channelCount = channelCount;
  }

  /** `pairs` is laid out like a level of a peak file. Stretches come in order of time. */
  add(pairs: Float32Array, count: number, firstFrame: number, framesEach: number): void {
    const { startFrame, framesPerBin, bins } = this.#window;
    const { values } = this;
    for (let index = 0, from = 0; index < count; index++) {
      const bin = Math.max(0, Math.floor((firstFrame + index * framesEach - startFrame) / framesPerBin));
      const isNew = bin !== this.#latestBin;
      this.#latestBin = bin;
      for (let channel = 0; channel < this.#channelCount; channel++, from += 2) {
        const to = 2 * (channel * bins + bin);
        values[to] = isNew ? pairs[from] : Math.min(values[to], pairs[from]);
        values[to + 1] = isNew ? pairs[from + 1] : Math.max(values[to + 1], pairs[from + 1]);
      }
    }
  }
}

function addSamples(
  bins: Bins,
  source: PlayableSource,
  pool: ReaderPool,
  window: SourceWindow,
  end: number,
): void {
  const { startFrame, framesPerBin } = window;
  const block = allocateBlock(source.channelCount);
  const pairs = allocateFloat32(2 * source.channelCount * block[0].length);
  const framesEach = Math.min(framesPerBin, PEAK_LEVELS[0]);
  const wholeStretches = block[0].length - (block[0].length % framesEach);
  for (let start = Math.max(0, startFrame); start < end;) {
    // A window that starts before the source has a short first stretch.
    const past = (start - startFrame) % framesEach;
    const wanted = Math.min(past > 0 ? framesEach - past : wholeStretches, end - start);
    const count = pool.open(source).readAt(start, block, 0, wanted);
    for (const [index, channel] of block.entries())
      kernels().binExtremes(
        pairs.byteOffset + 8 * index,
        8 * block.length,
        channel.byteOffset,
        count,
        framesEach,
      );
    bins.add(pairs, Math.ceil(count / framesEach), start, framesEach);
    start += wanted;
  }
}

/** Exact, provided that a window of 256 frames a bin or more starts on a multiple of 256. */
export function readWaveform(
  source: PlayableSource,
  peaks: PeakCoverage | null,
  pool: ReaderPool,
  window: SourceWindow,
): Float32Array {
  const { startFrame, framesPerBin } = window;
  const bins = new Bins(window, source.channelCount);
  const end = Math.min(source.frames, startFrame + window.bins * framesPerBin);
  if (framesPerBin < PEAK_LEVELS[0] || !needsPeakFile(source)) {
    withScratchMemory(() => addSamples(bins, source, pool, window, end));
  } else if (peaks !== null) {
    const level = Math.max(
      0,
      PEAK_LEVELS.findLastIndex((frames) => frames <= framesPerBin && startFrame % frames === 0),
    );
    const framesEach = PEAK_LEVELS[level];
    const first = Math.max(0, Math.floor(startFrame / framesEach));
    const count = Math.ceil(Math.min(end, peaks.frames) / framesEach) - first;
    if (count > 0)
      bins.add(readPeakBins(peaks.bytes, source, level, first, count), count, first * framesEach, framesEach);
  }
  return bins.values;
}
