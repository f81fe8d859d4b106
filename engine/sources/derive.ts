// Makes the cached copy of a source that cannot be played from its own file.
import { resolve } from 'node:path';
import { TimeStretcher } from '../dsp/granular/time-stretch.ts';
import { WavedeskError } from '../errors.ts';
import { createAudioWriter } from '../formats/create.ts';
import { openAudio } from '../formats/open.ts';
import type { PcmReader } from '../formats/types.ts';
import type { MemoryScope } from '../kernels/memory.ts';
import type { SourceRef } from '../session/types.ts';
import { allocateBlock, pour, resampling, withMemoryScope, type BlockSink } from './blocks.ts';
import { CacheEntry } from './cache.ts';
import { checkpoint, partOf, type JobControl } from './job-control.ts';
import {
  baseOf,
  findInPlace,
  inspectPcm,
  isMissingFile,
  type PreparedSource,
  type SourceHome,
} from './playable.ts';
import { ReaderPool } from './reader-pool.ts';
import { sealFile, type Scrutiny } from './seal.ts';
import { isRewritten } from './stamp.ts';

/** The cache can be deleted under a copy that is being written. */
const ATTEMPTS = 3;

/** Fills a block with the frames from `start` of the copy. */
type Fill = (block: readonly Float32Array[], start: number, frames: number) => void;

interface Copy {
  readonly path: string;
  readonly stamp: string;
  readonly sampleRate: number;
  readonly scope: MemoryScope;
}

/** The source, if it can be played with no work. Throws if its file is missing or is not audio. */
export async function findReady(
  home: SourceHome,
  source: SourceRef,
  scrutiny: Scrutiny,
  control: JobControl,
): Promise<PreparedSource | null> {
  const inPlace = findInPlace(home, source);
  if (inPlace) return inPlace;
  const entry = new CacheEntry(home.folder, source, home.sampleRate);
  const cached = await entry.find('wav', scrutiny, control);
  try {
    const copy = cached && inspectPcm(cached.path, home.sampleRate, entry.stamp);
    return copy && { ...copy, ...cached };
  } catch {
    // The cache has been deleted since, or the copy was damaged in a way that left its stamp alone.
    return null;
  }
}

async function writeCopy(
  { path, stamp, sampleRate }: Copy,
  channelCount: number,
  produce: (sink: BlockSink) => Promise<unknown>,
): Promise<Omit<PreparedSource, 'warnings'>> {
  const format = { container: 'wav', encoding: 'f32', peakChunk: false, overwrite: true } as const;
  const writer = await createAudioWriter(path, { ...format, sampleRate, channelCount });
  try {
    await produce(writer);
    writer.finish();
    return { path, stamp, channelCount, frames: writer.framesWritten };
  } finally {
    writer.abort();
  }
}

/** Decodes, and changes the rate and the speed in one conversion. */
async function decode(copy: Copy, path: string, speed: number, control: JobControl): Promise<PreparedSource> {
  const reader = await openAudio(path, { metadata: false });
  try {
    const { channelCount, sampleRate } = reader.info;
    const rates = { channelCount, fromRate: sampleRate * speed, toRate: copy.sampleRate };
    const block = copy.scope.run(() => allocateBlock(channelCount));
    const written = await writeCopy(copy, channelCount, (sink) => {
      const converter = copy.scope.run(() => resampling(rates, sink));
      return pour(reader, block, converter, control);
    });
    return { ...written, warnings: reader.warnings };
  } finally {
    reader.close();
  }
}

function reversing(reader: PcmReader): Fill {
  return (block, start, frames) => {
    reader.readAt(reader.info.frames - start - frames, block, 0, frames);
    for (const channel of block) channel.subarray(0, frames).reverse();
  };
}

function stretching(reader: PcmReader, outputFrames: number): Fill {
  const { sampleRate, channelCount, frames: inputFrames } = reader.info;
  const read: Fill = (block, start, frames) => reader.readAt(start, block, 0, frames);
  const stretcher = new TimeStretcher({ sampleRate, channelCount, inputFrames, outputFrames, read });
  return (block, _start, frames) => stretcher.read(block, frames);
}

/** Reverses the source that lacks only that, or else stretches it. */
async function transform(
  copy: Copy,
  base: PreparedSource,
  source: SourceRef,
  control: JobControl,
): Promise<PreparedSource> {
  const pool = new ReaderPool();
  try {
    const reader = pool.open(base);
    const frames = source.reverse ? base.frames : Math.round(base.frames * source.stretch);
    const fill = copy.scope.run(() => (source.reverse ? reversing(reader) : stretching(reader, frames)));
    const block = copy.scope.run(() => allocateBlock(base.channelCount));
    const written = await writeCopy(copy, base.channelCount, async (sink) => {
      for (let start = 0; start < frames; start += block[0].length) {
        await checkpoint(control, start / frames);
        const count = Math.min(block[0].length, frames - start);
        fill(block, start, count);
        sink.write(block, count);
      }
    });
    return { ...written, warnings: base.warnings };
  } finally {
    pool.close();
  }
}

async function makeCopy(
  home: SourceHome,
  source: SourceRef,
  copy: Copy,
  control: JobControl,
): Promise<PreparedSource> {
  const earlier = baseOf(source);
  if (earlier === null) return decode(copy, resolve(home.folder, source.file), source.speed, control);
  const base = await prepareSource(home, earlier, partOf(control, 0, 0.5));
  return transform(copy, base, source, partOf(control, 0.5, 1));
}

/** Makes one source ready to play. */
export async function prepareSource(
  home: SourceHome,
  source: SourceRef,
  control: JobControl,
): Promise<PreparedSource> {
  const ready = await findReady(home, source, 'checksum', control);
  if (ready) return ready;
  const { folder, sampleRate } = home;
  const entry = new CacheEntry(folder, source, sampleRate);
  for (let attempt = 1; ; attempt++) {
    const path = entry.place('wav');
    try {
      const made = await withMemoryScope((scope) =>
        makeCopy(home, source, { path, stamp: entry.stamp, sampleRate, scope }, control),
      );
      if (isRewritten(resolve(folder, source.file), entry.stamp))
        throw new WavedeskError('it was changed while it was being read');
      await sealFile(path, made.warnings, control);
      return made;
    } catch (error) {
      if (attempt === ATTEMPTS || !isMissingFile(error)) throw error;
    }
  }
}
