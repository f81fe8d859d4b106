import { homedir } from 'node:os';
import { sep } from 'node:path';
import { WRITABLE_CONTAINERS } from '../../engine/formats/catalogue.ts';
import { EXPORT_PRESETS } from '../../engine/offline/export/presets.ts';
import manifest from '../../package.json' with { type: 'json' };
import type { HostFacts } from './api.ts';
import { AUDIO_EXTENSIONS } from './files.ts';
import { logFile } from './log.ts';
import { TEMPLATES } from './templates.ts';

const DEFAULT_ENCODING = 's24';

export function hostFacts(): HostFacts {
  return {
    version: manifest.version,
    platform: process.platform,
    homeFolder: homedir(),
    pathSeparator: sep,
    logFile: logFile(),
    templates: TEMPLATES.map(({ id, name, description }) => ({ id, name, description })),
    exportContainers: Object.entries(WRITABLE_CONTAINERS).map(([name, { label, extensions, encodings }]) => ({
      name,
      label,
      extension: extensions[0],
      encodings: [...encodings].sort(
        (first, second) => Number(second === DEFAULT_ENCODING) - Number(first === DEFAULT_ENCODING),
      ),
    })),
    exportPresets: EXPORT_PRESETS,
    audioExtensions: AUDIO_EXTENSIONS,
  };
}
