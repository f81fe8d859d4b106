// A peak file holds one level after another, finest first. A level is a row of bins, and a bin is a minimum and a
// maximum for each channel, as 32-bit floats. The source's shape gives the layout, so there is no header.
import { closeSync, openSync, readSync } from 'node:fs';
import { Sink } from '../formats/io/sink.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import { kernels } from '../kernels/instance.ts';
import { allocateChannels, allocateFloat32 } from '../kernels/memory.ts';
import { withMemoryScope } from './blocks.ts';
import { checkpoint, type JobControl } from './job-control.ts';
import type { ReaderPool } from './reader-pool.ts';
import { SLICE_FRAMES, sliceOf, type SlicedSource } from './slices.ts';

/** The frames in a bin of each level. */
export const PEAK_LEVELS = [256, 4096, 65_536] as const;
const CHUNK_FRAMES = PEAK_LEVELS[2];

/** Reads bytes of a peak file, which may still be growing. */
export type PeakBytes = (target: Uint8Array, position: number) => void;

const binBytes = (source: PlayableSource): number => 8 * source.channelCount;

/** A short source is drawn from its samples at any zoom. */
export const needsPeakFile = (source: PlayableSource): boolean => source.frames > CHUNK_FRAMES;

function levelStart(source: PlayableSource, level: number): number {
  const bins = PEAK_LEVELS.slice(0, level).reduce(
    (sum, frames) => sum + Math.ceil(source.frames / frames),
    0,
  );
  return bins * binBytes(source);
}

export function peakBytesOf(path: string): PeakBytes {
  return (target, position) => {
    const descriptor = openSync(path, 'r');
    try {
      readSync(descriptor, target, 0, target.length, position);
    } finally {
      closeSync(descriptor);
    }
  };
}

/** The peak files of a source's slices, read as if they were one. Each read lies within one level. */
export function slicedPeakBytes(source: SlicedSource, slices: ReadonlyMap<number, PeakBytes>): PeakBytes {
  return (target, position) => {
    const level = PEAK_LEVELS.findLastIndex((_, level) => levelStart(source, level) <= position);
    const sliceBytes = (SLICE_FRAMES / PEAK_LEVELS[level]) * binBytes(source);
    const start = position - levelStart(source, level);
    for (const [index, bytes] of slices) {
      const from = Math.max(start, index * sliceBytes);
      const to = Math.min(start + target.length, (index + 1) * sliceBytes);
      if (from < to)
        bytes(
          target.subarray(from - start, to - start),
          levelStart(sliceOf(source, index), level) + (from % sliceBytes),
        );
    }
  };
}

export function readPeakBins(
  bytes: PeakBytes,
  source: PlayableSource,
  level: number,
  firstBin: number,
  bins: number,
): Float32Array {
  const values = new Float32Array(bins * 2 * source.channelCount);
  bytes(new Uint8Array(values.buffer), levelStart(source, level) + firstBin * binBytes(source));
  return values;
}

/** `onGrowth` is told how far the file reaches, and how to read it until it has its name. */
export function writePeakFile(
  path: string,
  source: PlayableSource,
  pool: ReaderPool,
  control: JobControl,
  onGrowth: (frames: number, bytes: PeakBytes) => void,
): Promise<void> {
  return withMemoryScope(async (scope) => {
    const channels = scope.run(() => allocateChannels(source.channelCount, CHUNK_FRAMES));
    const bins = scope.run(() => allocateFloat32((2 * source.channelCount * CHUNK_FRAMES) / PEAK_LEVELS[0]));
    const binsAsBytes = new Uint8Array(bins.buffer, bins.byteOffset, bins.byteLength);
    const stride = binBytes(source);
    const sink = new Sink(path, { overwrite: true });
    const readBack: PeakBytes = (target, position) => sink.readInto(target, position, target.length);
    try {
      for (let start = 0; start < source.frames; start += CHUNK_FRAMES) {
        await checkpoint(control, start / source.frames);
        const frames = Math.min(CHUNK_FRAMES, source.frames - start);
        const count = pool.open(source).readAt(start, channels, 0, frames);
        for (const channel of channels) channel.fill(0, count, frames);
        for (const [level, framesPerBin] of PEAK_LEVELS.entries()) {
          for (const [index, channel] of channels.entries())
            kernels().binExtremes(
              bins.byteOffset + 8 * index,
              stride,
              channel.byteOffset,
              frames,
              framesPerBin,
            );
          const position = levelStart(source, level) + (start / framesPerBin) * stride;
          sink.writeAt(position, binsAsBytes, Math.ceil(frames / framesPerBin) * stride);
        }
        onGrowth(start + frames, readBack);
      }
      sink.commit();
    } finally {
      sink.discard();
    }
  });
}
