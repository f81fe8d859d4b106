import * as z from 'zod/mini';
import { LEAD_MS_RANGE } from '../../engine/realtime/lead.ts';
import { merged } from '../../engine/session/defaults.ts';
import { exportSettingsFields } from '../../engine/session/export-settings.ts';
import { effect, effects, modulators, name, path } from '../../engine/session/schema.ts';
import { fields, flag, listOf, numberIn, oneOf, textUpTo, wholeIn } from '../../engine/session/validation.ts';
import { zones } from '../../engine/session/zone-schema.ts';
import { SERVER_LIMITS } from '../../engine/sndiod/limits.ts';
import type { Settings } from './api.ts';
import { changeConfigFile, readConfigFile } from './config-files.ts';
import { mergePresets, mergeRecord } from './merge-settings.ts';

const DEFAULT_SETTINGS: Settings = {
  device: { output: null, input: null, blockFrames: 256, manualOffsetFrames: 0, calibrations: {} },
  midi: { input: null, output: null, sendTimecode: false },
  server: { enabled: false, unit: 0, bufferMs: 80 },
  theme: 'dark',
  shortcuts: {},
  effectPresets: [],
  chains: [],
  exportPresets: [],
  view: {},
};

export const settingsFields = {
  device: fields(
    {
      output: z.nullable(path),
      input: z.nullable(path),
      blockFrames: wholeIn(16, 16_384),
      manualOffsetFrames: wholeIn(-1e6, 1e6),
      calibrations: z.record(path, wholeIn(0, 1e7)),
    },
    { leadMs: numberIn(LEAD_MS_RANGE.min, LEAD_MS_RANGE.max) },
  ),
  midi: fields({ input: z.nullable(path), output: z.nullable(path), sendTimecode: flag }),
  server: fields({
    enabled: flag,
    unit: wholeIn(0, SERVER_LIMITS.units - 1),
    bufferMs: numberIn(10, 1000 * SERVER_LIMITS.bufferSeconds),
  }),
  theme: oneOf(['dark', 'light', 'system']),
  shortcuts: z.record(name, listOf(name, 8)),
  effectPresets: listOf(fields({ name, effect }, { modulators, zones }), 10_000),
  chains: listOf(fields({ name, effects }, { modulators }), 10_000),
  exportPresets: listOf(fields({ name, settings: fields({}, exportSettingsFields) }), 1000),
  view: z.record(name, z.union([textUpTo(10_000), z.number(), z.boolean()])),
};

const FILE_NAME = 'settings.json';
const PRESET_LISTS = ['effectPresets', 'chains', 'exportPresets'] as const;
const RECORDS = ['shortcuts', 'view'] as const;

/** A setting that is missing or wrong takes its default, a wrong preset is passed over, and the others are kept. */
export function loadSettings(): Settings {
  const stored = readConfigFile(FILE_NAME);
  for (const key of ['device', 'midi', 'server'] as const)
    stored[key] = merged<object>(DEFAULT_SETTINGS[key], Object(stored[key]) as object);
  for (const key of PRESET_LISTS)
    stored[key] = [stored[key]].flat().filter((preset) => settingsFields[key].safeParse([preset]).success);
  const entries = Object.entries(settingsFields).map(([key, schema]) => [
    key,
    schema.safeParse(stored[key]).data ?? DEFAULT_SETTINGS[key as keyof Settings],
  ]);
  return Object.fromEntries(entries) as Settings;
}

/**
 * Stores how `changes` differ from the `known` settings, so what another process or a later version has stored stays.
 * Returns the settings to go on with, which have that process's presets, but never its device or its layout.
 */
export function saveSettings(changes: Partial<Settings>, known = loadSettings()): Settings {
  const wanted = merged(known, changes);
  changeConfigFile(FILE_NAME, (stored) => {
    const next: Record<string, unknown> = merged<typeof stored>({ version: 1, ...stored }, changes);
    for (const key of PRESET_LISTS)
      if (changes[key]) next[key] = mergePresets(stored[key], known[key], wanted[key]);
    for (const key of RECORDS)
      if (changes[key]) next[key] = mergeRecord(stored[key], known[key], wanted[key]);
    if (changes.device) {
      const { calibrations } = Object(stored.device) as Record<string, unknown>;
      next.device = {
        ...wanted.device,
        calibrations: mergeRecord(calibrations, known.device.calibrations, wanted.device.calibrations),
      };
    }
    return next;
  });
  const { effectPresets, chains, exportPresets, shortcuts } = loadSettings();
  return { ...wanted, effectPresets, chains, exportPresets, shortcuts };
}
