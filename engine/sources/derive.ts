// Makes the cached copy of a source that cannot be played from its own file.
import { resolve } from 'node:path';
import { WavedeskError } from '../errors.ts';
import { openAudio } from '../formats/open.ts';
import type { MemoryScope } from '../kernels/memory.ts';
import { isStretched, type SourceUse } from '../session/sources.ts';
import { allocateBlock, pour, resampling, toAll, withMemoryScope } from './blocks.ts';
import { CacheEntry } from './cache.ts';
import { writeCopy } from './copy.ts';
import { checkpoint, partOf, type JobControl } from './job-control.ts';
import { SeamMaker } from './loop-seam.ts';
import {
  baseOf,
  findInPlace,
  inspectPcm,
  isMissingFile,
  unstretched,
  type PreparedSource,
  type SourceHome,
} from './playable.ts';
import { ReaderPool } from './reader-pool.ts';
import { sealFile, type Scrutiny } from './seal.ts';
import { isRewritten } from './stamp.ts';
import { StretchedCopy } from './stretched.ts';

/** The cache can be deleted under a copy that is being written. */
const ATTEMPTS = 3;
const SEAM = 'seam.wav';

interface Copy {
  readonly path: string;
  readonly sampleRate: number;
  readonly scope: MemoryScope;
}

type Made = Omit<PreparedSource, 'path' | 'stamp'>;

function seamAt(path: string, sampleRate: number, { stamp }: CacheEntry): Pick<Made, 'seam'> {
  return { seam: inspectPcm(path, sampleRate, stamp) ?? undefined };
}

/** The source, if it can be played with no work. Throws if its file is missing or is not audio. */
export async function findReady(
  home: SourceHome,
  source: SourceUse,
  scrutiny: Scrutiny,
  control: JobControl,
): Promise<PreparedSource | null> {
  if (source.sampled) return null;
  const inPlace = findInPlace(home, source);
  if (inPlace) return inPlace;
  const entry = new CacheEntry(home.folder, source, home.sampleRate);
  if (isStretched(source)) {
    const base = await findReady(home, unstretched(source), scrutiny, control);
    return base && new StretchedCopy(source, base, entry).find(scrutiny, control);
  }
  const cached = await entry.find('wav', scrutiny, control);
  try {
    const copy = cached && inspectPcm(cached.path, home.sampleRate, entry.stamp);
    const seam = copy && (await entry.find(SEAM, scrutiny, control));
    return copy && { ...copy, ...cached, ...(seam && seamAt(seam.path, home.sampleRate, entry)) };
  } catch {
    // The cache has been deleted since, or the copy was damaged in a way that left its stamp alone.
    return null;
  }
}

/** Decodes, and changes the rate and the speed in one conversion. */
async function decode(
  copy: Copy,
  entry: CacheEntry,
  path: string,
  speed: number,
  control: JobControl,
): Promise<Made> {
  const reader = await openAudio(path, { metadata: false });
  try {
    const { channelCount, sampleRate } = reader.info;
    const rates = { channelCount, fromRate: sampleRate * speed, toRate: copy.sampleRate };
    const block = copy.scope.run(() => allocateBlock(channelCount));
    const shape = { sampleRate: copy.sampleRate, channelCount };
    const seams = SeamMaker.for(rates);
    const frames = await writeCopy(copy.path, shape, (sink) => {
      const converter = copy.scope.run(() => resampling(rates, sink));
      return pour(reader, block, seams ? toAll([converter, seams]) : converter, control);
    });
    const made = { channelCount, frames, warnings: reader.warnings };
    if (seams === null) return made;
    const seamPath = entry.place(SEAM);
    await writeCopy(seamPath, shape, (sink) => copy.scope.run(() => seams.writeSeam(sink)));
    await sealFile(seamPath, [], control);
    return { ...made, ...seamAt(seamPath, copy.sampleRate, entry) };
  } finally {
    reader.close();
  }
}

async function reverse(
  { path, sampleRate, scope }: Copy,
  base: PreparedSource,
  control: JobControl,
): Promise<Made> {
  const { channelCount, frames, warnings } = base;
  const pool = new ReaderPool();
  const block = scope.run(() => allocateBlock(channelCount));
  await writeCopy(path, { sampleRate, channelCount }, async (sink) => {
    for (let start = 0; start < frames; start += block[0].length) {
      await checkpoint(control, start / frames);
      const count = Math.min(block[0].length, frames - start);
      pool.open(base).readAt(frames - start - count, block, 0, count);
      for (const channel of block) channel.subarray(0, count).reverse();
      sink.write(block, count);
    }
  }).finally(() => pool.close());
  return { channelCount, frames, warnings };
}

async function makeCopy(home: SourceHome, source: SourceUse, control: JobControl): Promise<PreparedSource> {
  if (source.sampled) return (await import('./sampled.ts')).prepareSampled(home, source, control);
  const { folder, sampleRate } = home;
  const file = resolve(folder, source.file);
  const entry = new CacheEntry(folder, source, sampleRate);
  const checkFile = (): void => {
    if (isRewritten(file, entry.stamp)) throw new WavedeskError('it was changed while it was being read');
  };
  const earlier = baseOf(source);
  const baseShare = earlier === null ? 0 : 0.2;
  const base = earlier && (await prepareSource(home, earlier, partOf(control, 0, baseShare)));
  const rest = partOf(control, baseShare, 1);
  if (base && isStretched(source)) {
    const stretched = new StretchedCopy(source, base, entry);
    return (await stretched.find('checksum', rest)) ?? stretched.complete(sampleRate, checkFile, rest);
  }
  const path = entry.place('wav');
  const made = await withMemoryScope((scope) => {
    const copy = { path, sampleRate, scope };
    return base ? reverse(copy, base, rest) : decode(copy, entry, file, source.speed, rest);
  });
  checkFile();
  await sealFile(path, made.warnings, control);
  return { path, stamp: entry.stamp, ...made };
}

/** Makes one source ready to play. */
export async function prepareSource(
  home: SourceHome,
  source: SourceUse,
  control: JobControl,
): Promise<PreparedSource> {
  // A stretched source looks for each of its slices as it is made.
  const ready = isStretched(source) ? null : await findReady(home, source, 'checksum', control);
  if (ready) return ready;
  for (let attempt = 1; ; attempt++) {
    try {
      return await makeCopy(home, source, control);
    } catch (error) {
      if (attempt === ATTEMPTS || !isMissingFile(error)) throw error;
    }
  }
}
