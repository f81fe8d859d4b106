import { WRITABLE_CONTAINERS, containerNamed, isLossy } from '../../../engine/formats/catalogue.ts';
import type { ExportFormat, ExportSettings } from '../../../engine/offline/types.ts';
import { warn } from '../terminal.ts';
import type { DeliveryFlags } from './delivery.ts';

/** A command may ask about each of many files. */
const told = new Set<string>();

/** Warns of each flag that changes nothing in these formats. */
export function warnOfIdleFlags(
  flags: DeliveryFlags,
  formats: readonly ExportFormat[],
  { sampleRate }: ExportSettings,
): void {
  const lossless = formats.filter(({ container }) => !isLossy(containerNamed(container)));
  const hasLossy = lossless.length < formats.length;
  const takesQuality = formats.some(({ container }) => container === 'vorbis');
  const takesDither = lossless.some(({ encoding = '' }) => !encoding.startsWith('f'));
  const reasons: [flag: string, isGiven: boolean, reason: string | false][] = [
    ['--bitrate', flags.bitrate !== undefined, !hasLossy && 'only a lossy format has one'],
    ['--vorbis-quality', flags.vorbisQuality !== undefined, !takesQuality && 'it is only for Ogg Vorbis'],
    [
      '--vorbis-quality',
      flags.vorbisQuality !== undefined,
      takesQuality && flags.bitrate !== undefined && '--bitrate takes its place',
    ],
    [
      '--encoding',
      flags.encoding !== undefined,
      lossless.length === 0 && 'a lossy format takes --bitrate instead',
    ],
    [
      '--dither',
      (flags.dither ?? 'none') !== 'none',
      !takesDither && 'only whole-number samples are dithered',
    ],
    [
      '--quality',
      flags.quality !== undefined,
      sampleRate === undefined && !hasLossy && 'it picks the converter for --rate',
    ],
  ];
  const labels = [
    ...new Set(formats.map(({ container }) => WRITABLE_CONTAINERS[containerNamed(container)].label)),
  ].join(' or ');
  for (const [flag, isGiven, reason] of reasons) {
    const text = `${flag} does nothing to this ${labels} file: ${reason}.`;
    if (!isGiven || !reason || told.has(text)) continue;
    told.add(text);
    warn(text);
  }
}
