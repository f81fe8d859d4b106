import { WavedeskError } from '../../errors.ts';
import { WRITABLE_CONTAINERS, closestEncoding, containerNamed } from '../../formats/catalogue.ts';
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
  const { sampleRates = [source.sampleRate] } = WRITABLE_CONTAINERS[container];
  const sampleRate =
    wantedRate ?? sampleRates.find((rate) => rate >= source.sampleRate) ?? Math.max(...sampleRates);
  return {
    ...format,
    container,
    sampleRate,
    encoding: format.encoding ?? closestEncoding(container, source.encoding),
  };
}
