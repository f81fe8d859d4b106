import { WavedeskError } from '../../errors.ts';
import { closestEncoding, containerNamed, rateFor, type WritableContainer } from '../../formats/catalogue.ts';
import { EXPORT_RANGES } from '../../session/export-settings.ts';
import type { ExportFormat, ExportSettings } from '../types.ts';
import type { FileFormat } from './material.ts';

export function checkSettings(settings: ExportSettings): void {
  for (const name of ['sampleRate', 'loudnessLufs', 'truePeakDb'] as const) {
    const value = settings[name];
    const [min, max] = EXPORT_RANGES[name];
    if (value !== undefined && !(value >= min && value <= max))
      throw new WavedeskError(`${name} must be a number from ${min} to ${max}, not ${value}.`);
  }
}

/** Fills in a format from the audio that goes into it. A codec that lacks the audio's rate gets the next one up. */
export function resolveFormat(
  format: ExportFormat,
  wantedRate: number | undefined,
  source: { readonly sampleRate: number; readonly encoding: string },
): FileFormat {
  const container = containerNamed(format.container);
  return {
    ...format,
    container,
    sampleRate: wantedRate ?? rateFor(container, source.sampleRate),
    encoding: format.encoding ?? closestEncoding(container, source.encoding),
  };
}

/** The nearest of our containers to the sound in a video with this extension. */
export function soundContainerOf(extension: string): WritableContainer {
  if (/\.(mp4|m4v)$/i.test(extension)) return 'aac';
  return /\.webm$/i.test(extension) ? 'opus' : 'wav';
}
