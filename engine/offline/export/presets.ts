// Pure data, so that anything may import it.
import type { Check } from '../../session/checks/types.ts';
import type { ExportSettings } from '../types.ts';

export interface ExportPreset {
  readonly name: string;
  readonly settings: ExportSettings;
  /** What such a delivery must meet. */
  readonly checks?: readonly Check[];
}

const SOUND: readonly Check[] = [{ type: 'clicks' }, { type: 'missing' }];
const levels = (lufs: number, withinLu: number, maxDb: number): Check[] => [
  { type: 'loudness', lufs, withinLu },
  { type: 'true-peak', maxDb },
];

export const EXPORT_PRESETS: readonly ExportPreset[] = [
  { name: 'Master', settings: { formats: [{ container: 'wav', encoding: 's24' }] } },
  {
    name: 'CD',
    settings: { formats: [{ container: 'wav', encoding: 's16', dither: 'auto-shaped' }], sampleRate: 44_100 },
    checks: [{ type: 'true-peak', maxDb: 0 }, ...SOUND],
  },
  {
    name: 'Streaming',
    settings: { formats: [{ container: 'flac', encoding: 's24' }], loudnessLufs: -14, truePeakDb: -1 },
    checks: [...levels(-14, 1, -1), ...SOUND, { type: 'mono' }, { type: 'tags', names: ['title', 'artist'] }],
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
    checks: [
      ...levels(-16, 1, -1.5),
      ...SOUND,
      { type: 'mono' },
      { type: 'silence' },
      { type: 'tags', names: ['title'] },
    ],
  },
  {
    name: 'Broadcast',
    settings: {
      formats: [{ container: 'wav', encoding: 's24' }],
      sampleRate: 48_000,
      loudnessLufs: -23,
      truePeakDb: -1,
    },
    checks: [...levels(-23, 0.5, -1), ...SOUND, { type: 'mono' }, { type: 'silence' }],
  },
  { name: 'Float', settings: { formats: [{ container: 'wav', encoding: 'f32' }] } },
];
