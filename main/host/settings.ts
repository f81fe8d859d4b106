import envPaths from 'env-paths';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';
import { DITHERS } from '../../engine/formats/catalogue.ts';
import { EXPORT_RANGES } from '../../engine/offline/export/presets.ts';
import { merged } from '../../engine/session/defaults.ts';
import { effect, effects, name, path } from '../../engine/session/schema.ts';
import { fields, flag, listOf, numberIn, oneOf, textUpTo, wholeIn } from '../../engine/session/validation.ts';
import { writeFileAtomically } from '../../engine/store/atomic.ts';
import { parseJsonText } from '../../engine/store/json-text.ts';
import { readJsonText } from '../../engine/store/text-file.ts';
import type { Settings } from './api.ts';

/** The platform's usual folders for settings, data and logs. */
export const appFolders = (): ReturnType<typeof envPaths> => envPaths('wavedesk', { suffix: '' });

const MAX_SETTINGS_BYTES = 16 * 2 ** 20;

const DEFAULT_SETTINGS: Settings = {
  device: { output: null, input: null, blockFrames: 256, manualOffsetFrames: 0, calibrations: {} },
  midi: { input: null, output: null, sendTimecode: false },
  theme: 'dark',
  shortcuts: {},
  effectPresets: [],
  chains: [],
  exportPresets: [],
  view: {},
};

export const exportSettingsFields = {
  formats: listOf(
    fields(
      { container: name },
      {
        encoding: name,
        dither: oneOf(DITHERS),
        bitrateKbps: wholeIn(8, 320),
        vorbisQuality: numberIn(-1, 10),
      },
    ),
    16,
  ),
  sampleRate: wholeIn(...EXPORT_RANGES.sampleRate),
  quality: oneOf(['best', 'medium', 'fastest', 'hold', 'linear']),
  loudnessLufs: numberIn(...EXPORT_RANGES.loudnessLufs),
  truePeakDb: numberIn(...EXPORT_RANGES.truePeakDb),
  limit: flag,
  tails: flag,
};

export const settingsFields = {
  device: fields({
    output: z.nullable(path),
    input: z.nullable(path),
    blockFrames: wholeIn(16, 16_384),
    manualOffsetFrames: wholeIn(-1e6, 1e6),
    calibrations: z.record(path, wholeIn(0, 1e7)),
  }),
  midi: fields({ input: z.nullable(path), output: z.nullable(path), sendTimecode: flag }),
  theme: oneOf(['dark', 'light', 'system']),
  shortcuts: z.record(name, listOf(name, 8)),
  effectPresets: listOf(fields({ name, effect }), 10_000),
  chains: listOf(fields({ name, effects }), 10_000),
  exportPresets: listOf(fields({ name, settings: fields({}, exportSettingsFields) }), 1000),
  view: z.record(name, z.union([textUpTo(10_000), z.number(), z.boolean()])),
};

const pathOf = (fileName: string): string => join(appFolders().config, fileName);

/** A file in the settings folder, or an empty object. A damaged one is set aside, so that it is not overwritten. */
export function readConfigFile(fileName: string): Record<string, unknown> {
  const file = pathOf(fileName);
  if (!existsSync(file)) return {};
  try {
    return z.record(z.string(), z.unknown()).parse(parseJsonText(readJsonText(file, MAX_SETTINGS_BYTES)));
  } catch {
    renameSync(file, `${file}.damaged-${Date.now()}`);
    return {};
  }
}

export function writeConfigFile(fileName: string, contents: object): void {
  const file = pathOf(fileName);
  mkdirSync(dirname(file), { recursive: true });
  writeFileAtomically(file, `${JSON.stringify(contents, null, 2)}\n`);
}

/** A setting that is missing or wrong takes its default, and the others are kept. */
export function loadSettings(): Settings {
  const stored = readConfigFile('settings.json');
  const entries = Object.entries(settingsFields).map(([key, schema]) => {
    const fallback = DEFAULT_SETTINGS[key as keyof Settings];
    const isGroup = key === 'device' || key === 'midi';
    const value = isGroup ? merged(fallback as object, Object(stored[key]) as object) : stored[key];
    return [key, schema.safeParse(value).data ?? fallback];
  });
  return Object.fromEntries(entries) as Settings;
}

/** Only the keys that are given change, so those of another process or a later version stay as they are. */
export function saveSettings(changes: Partial<Settings>): Settings {
  writeConfigFile(
    'settings.json',
    merged({ version: 1, ...readConfigFile('settings.json') } as object, changes),
  );
  return loadSettings();
}
