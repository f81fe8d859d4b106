import { WavedeskError } from '../../errors.ts';
import {
  WRITABLE_CONTAINERS,
  closestEncoding,
  containerForPath,
  type WritableContainer,
} from '../../formats/catalogue.ts';
import type { ExportFormat, ExportSettings } from '../types.ts';
import { EXPORT_RANGES } from './presets.ts';
import type { FileFormat } from './programme.ts';

export function checkSettings(settings: ExportSettings): void {
  for (const name of ['sampleRate', 'loudnessLufs', 'truePeakDb'] as const) {
    const value = settings[name];
    const [min, max] = EXPORT_RANGES[name];
    if (value !== undefined && !(value >= min && value <= max))
      throw new WavedeskError(`${name} must be a number from ${min} to ${max}, not ${value}.`);
  }
}

/** The container that an output's name asks for. Standard output gets WAV. */
export function containerOf(path: string): WritableContainer {
  const container = path === '-' ? 'wav' : containerForPath(path);
  if (container !== undefined) return container;
  const extensions = Object.values(WRITABLE_CONTAINERS).map(({ extensions }) => `.${extensions[0]}`);
  throw new WavedeskError(
    `Cannot tell which format ${path} should have. End its name in one of ${extensions.join(', ')}.`,
  );
}

/** Fills in a format from the audio that goes into it. A codec that lacks the audio's rate gets the next one up. */
export function resolveFormat(
  format: ExportFormat,
  wantedRate: number | undefined,
  source: { readonly sampleRate: number; readonly encoding: string },
): FileFormat {
  if (!Object.hasOwn(WRITABLE_CONTAINERS, format.container)) {
    const names = Object.keys(WRITABLE_CONTAINERS).join(', ');
    throw new WavedeskError(`The container must be one of ${names}, not "${format.container}".`);
  }
  const container = format.container as WritableContainer;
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
