// Pure data, so that anything may import it.
import type { ExportSettings } from '../types.ts';

export interface ExportPreset {
  readonly name: string;
  readonly settings: ExportSettings;
}

export const EXPORT_PRESETS: readonly ExportPreset[] = [
  { name: 'Master', settings: { formats: [{ container: 'wav', encoding: 's24' }] } },
  {
    name: 'CD',
    settings: { formats: [{ container: 'wav', encoding: 's16', dither: 'auto-shaped' }], sampleRate: 44_100 },
  },
  {
    name: 'Streaming',
    settings: { formats: [{ container: 'flac', encoding: 's24' }], loudnessLufs: -14, truePeakDb: -1 },
  },
  {
    name: 'Podcast',
    settings: {
      formats: [{ container: 'mp3', bitrateKbps: 128 }],
      sampleRate: 44_100,
      loudnessLufs: -16,
      truePeakDb: -1.5,
      limit: true,
    },
  },
  {
    name: 'Broadcast',
    settings: {
      formats: [{ container: 'wav', encoding: 's24' }],
      sampleRate: 48_000,
      loudnessLufs: -23,
      truePeakDb: -1,
    },
  },
  { name: 'Float', settings: { formats: [{ container: 'wav', encoding: 'f32' }] } },
];
