// Makes the cached copy of a source that cannot be played from its own file.
import { resolve } from 'node:path';
import { WavedeskError } from '../errors.ts';
import { openAudio } from '../formats/open.ts';
import type { MemoryScope } from '../kernels/memory.ts';
import { kitSourcesOf } from '../session/bends/kit.ts';
import { isBent } from '../session/bends/names.ts';
import { isStretched, type SourceUse } from '../session/sources.ts';
import type { SourceRef } from '../session/types.ts';
import { allocateBlock, pour, resampling, toAll, withMemoryScope } from './blocks.ts';
import { CacheEntry } from './cache.ts';
import { writeCopy } from './copy.ts';
import { checkpoint, partOf, stepOf, type JobControl } from './job-control.ts';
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
import { StretchedCopy, type Member } from './stretched.ts';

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

/** Null if `get` has no base for the source, or for another of its kit. */
async function stretchedCopyOf(
  home: SourceHome,
  source: SourceUse,
  get: (base: SourceRef, index: number, count: number) => Promise<PreparedSource | null>,
): Promise<StretchedCopy | null> {
  const sources = isBent(source) ? kitSourcesOf(source) : [{ ...source, kit: [] }];
  const members: Member[] = [];
  for (const [index, member] of sources.entries()) {
    const base = await get(unstretched(member), index, sources.length);
    if (base === null) return null;
    members.push({ source: member, base, entry: new CacheEntry(home.folder, member, home.sampleRate) });
  }
  const own = sources.length > 1 ? source.kit?.findIndex(({ file }) => file === undefined) : 0;
  return new StretchedCopy(members, members[own ?? 0]);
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
  if (isStretched(source)) {
    const copy = await stretchedCopyOf(home, source, (base) => findReady(home, base, scrutiny, control));
    return copy && copy.find(scrutiny, control);
  }
  const entry = new CacheEntry(home.folder, source, home.sampleRate);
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

function checkFile(path: string, { stamp }: CacheEntry): void {
  if (isRewritten(path, stamp)) throw new WavedeskError('it was changed while it was being read');
}

async function makeCopy(home: SourceHome, source: SourceUse, control: JobControl): Promise<PreparedSource> {
  if (source.sampled) return (await import('./sampled.ts')).prepareSampled(home, source, control);
  const { folder, sampleRate } = home;
  const file = resolve(folder, source.file);
  const entry = new CacheEntry(folder, source, sampleRate);
  const earlier = baseOf(source);
  const baseShare = earlier === null ? 0 : 0.2;
  const [first, rest] = [partOf(control, 0, baseShare), partOf(control, baseShare, 1)];
  const stretched =
    isStretched(source) &&
    (await stretchedCopyOf(home, source, (base, index, count) =>
      prepareSource(home, base, stepOf(first, index, count)),
    ));
  if (stretched) {
    const checkFiles = (): void =>
      stretched.members.forEach((member) => checkFile(resolve(folder, member.source.file), member.entry));
    return (await stretched.find('checksum', rest)) ?? stretched.complete(sampleRate, checkFiles, rest);
  }
  const base = earlier && (await prepareSource(home, earlier, first));
  const path = entry.place('wav');
  const made = await withMemoryScope((scope) => {
    const copy = { path, sampleRate, scope };
    return base ? reverse(copy, base, rest) : decode(copy, entry, file, source.speed, rest);
  });
  checkFile(file, entry);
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
