import { dirname, join, resolve } from 'node:path';
import { describeError, systemCodeOf } from '../errors.ts';
import { openPcm } from '../formats/open.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import { plainSource } from '../session/files.ts';
import type { PresetName } from '../instruments/soundfont/presets.ts';
import { isStretched } from '../session/sources.ts';
import type { SampledRef, SourceRef } from '../session/types.ts';
import { packageRoot } from '../threads/package-root.ts';
import { stampOf } from './stamp.ts';

/** Where a session's sources are, and the rate that they must play at. */
export interface SourceHome {
  readonly folder: string;
  readonly sampleRate: number;
}

export interface PreparedSource extends PlayableSource {
  readonly stamp: string;
  /** What is untidy about the file, such as a cut-off end. */
  readonly warnings: readonly string[];
  /** All those of the SoundFont that this is a preset of. */
  readonly presets?: readonly PresetName[];
}

export function pathOfSource(folder: string, { file, sampled }: SampledRef): string {
  if (file !== '' || !sampled) return resolve(folder, file);
  const root = packageRoot();
  // In the packaged app it lies beside the archive, which would have to unpack it for each reading.
  return join(
    root.endsWith('.asar') ? dirname(root) : join(root, 'dist'),
    'soundfonts',
    'FluidR3Mono_GM.sf3',
  );
}

/** A source's file, for a message. */
export const nameOfSource = ({ file }: Pick<SourceRef, 'file'>): string => file || 'the General MIDI font';

/** Describes a file if it can be played as it is. */
export function inspectPcm(path: string, sampleRate: number, stamp = stampOf(path)): PreparedSource | null {
  const reader = openPcm(path);
  if (reader === null) return null;
  reader.close();
  const { channelCount, frames } = reader.info;
  return reader.info.sampleRate === sampleRate
    ? { path, stamp, channelCount, frames, warnings: reader.warnings }
    : null;
}

/** The source's own file, if it needs no copy. */
export function findInPlace({ folder, sampleRate }: SourceHome, source: SampledRef): PreparedSource | null {
  const isPlain = source.speed === 1 && !isStretched(source) && !source.reverse && !source.sampled;
  return isPlain ? inspectPcm(resolve(folder, source.file), sampleRate) : null;
}

/** A source with nothing changed but its speed. */
export const unstretched = ({ file, speed }: SourceRef): SourceRef => ({ ...plainSource(file), speed });

/** The source that this one is made from, or null if it is made from its file. */
export function baseOf(source: SourceRef): SourceRef | null {
  return source.reverse || isStretched(source) ? unstretched(source) : null;
}

/** Whether an error, or its cause, has one of these codes. */
export function hasSystemCode(error: unknown, codes: readonly string[]): boolean {
  return (
    codes.includes(systemCodeOf(error) ?? '') || (error instanceof Error && hasSystemCode(error.cause, codes))
  );
}

/** Whether an error comes from a file that is not there. */
export const isMissingFile = (error: unknown): boolean => hasSystemCode(error, ['ENOENT', 'ENOTDIR']);

/** Why a file cannot be used, without its path in front or a full stop behind. */
export function reasonFor(error: unknown, path: string): string {
  const text = describeError(error).replace(/\.$/, '');
  return text.startsWith(`${path}: `) ? text.slice(path.length + 2) : text;
}
