// An export that cannot end well is refused before it fills the disk. Only sizes that are certain count.
import { existsSync, statSync, statfsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { WRITABLE_CONTAINERS, isLossy } from '../../formats/catalogue.ts';
import { parseEncoding } from '../../formats/samples/format.ts';
import { isStream, type FileFormat, type Material } from './material.ts';
import { SPOOL_SAMPLE_BYTES } from './spool.ts';

const MAX_FILE_BYTES: Readonly<Record<string, number>> = { aiff: 2 ** 32, aifc: 2 ** 32, '8svx': 2 ** 32 };
/** FLAC's header counts frames in 36 bits. */
const MAX_FLAC_FRAMES = 2 ** 36 - 1;
/** The least that an MP3 frame can have. Other codecs may spend next to nothing on silence. */
const MIN_MP3_KBPS = 8;

export interface Job {
  readonly material: Omit<Material, 'play'>;
  /** At least this many. */
  readonly frames: number;
}

function describeBytes(bytes: number): string {
  const power = Math.max(1, Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3)));
  return `${(bytes / 1000 ** power).toFixed(1)} ${['kB', 'MB', 'GB', 'TB'][power - 1]}`;
}

function leastBytes(
  { container, encoding, sampleRate, bitrateKbps }: FileFormat,
  channelCount: number,
  seconds: number,
): number {
  if (container === 'mp3') return seconds * 125 * (bitrateKbps ?? MIN_MP3_KBPS);
  if (container === 'flac' || isLossy(container)) return 0;
  return seconds * sampleRate * channelCount * parseEncoding(encoding).bytes;
}

function checkFormatLimit(path: string, format: FileFormat, seconds: number, bytes: number): void {
  const { label } = WRITABLE_CONTAINERS[format.container];
  const length = `${(seconds / 3600).toFixed(1)} hours`;
  if (bytes >= (MAX_FILE_BYTES[format.container] ?? Infinity))
    throw new WavedeskError(
      `${path} would be ${describeBytes(bytes)} (${length}), past the 4 GiB limit of ${label}. Use WAV or CAF.`,
    );
  if (format.container === 'flac' && seconds * format.sampleRate > MAX_FLAC_FRAMES)
    throw new WavedeskError(`${path} would last ${length}, which is more than ${label} can hold.`);
}

function nearestFolder(path: string): string {
  let folder = dirname(resolve(path));
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

/** A disk that will not say is written to until it refuses. */
function freeBytesIn(folder: string): number {
  try {
    const { bavail, bsize, blocks } = statfsSync(folder);
    return blocks === 0 ? Infinity : bavail * bsize;
  } catch {
    return Infinity;
  }
}

/** Throws if a file would pass its format's limit, or all of them, with the largest spool, the room on their disk. */
export function checkRoom(jobs: readonly Job[], isSpooled: boolean): void {
  const disks = new Map<number, { folder: string; fileBytes: number; spoolBytes: number }>();
  for (const { material, frames } of jobs) {
    const seconds = frames / material.sampleRate;
    const channelCount = material.signals.reduce((sum, signal) => sum + signal.channelCount, 0);
    let isFirst = isSpooled;
    for (const signal of material.signals) {
      for (const { path, format } of signal.files) {
        const bytes = leastBytes(format, signal.channelCount, seconds);
        checkFormatLimit(path, format, seconds, bytes);
        if (isStream(path)) continue;
        const folder = nearestFolder(path);
        const { dev } = statSync(folder);
        const disk = disks.get(dev) ?? { folder, fileBytes: 0, spoolBytes: 0 };
        const spoolBytes = isFirst ? seconds * format.sampleRate * channelCount * SPOOL_SAMPLE_BYTES : 0;
        disks.set(dev, {
          ...disk,
          fileBytes: disk.fileBytes + bytes,
          spoolBytes: Math.max(disk.spoolBytes, spoolBytes),
        });
        isFirst = false;
      }
    }
  }
  for (const { folder, fileBytes, spoolBytes } of disks.values()) {
    const freeBytes = freeBytesIn(folder);
    if (fileBytes + spoolBytes <= freeBytes) continue;
    throw new WavedeskError(
      `This needs at least ${describeBytes(fileBytes + spoolBytes)}, but the disk that holds ${folder} would be full after ${describeBytes(freeBytes)}.`,
    );
  }
}
