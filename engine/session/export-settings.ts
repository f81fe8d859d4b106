// How to export, as presets, requests and a session's export jobs all hold it.
import { DITHERS } from '../dsp/quantise/quantiser.ts';
import { fields, flag, listOf, numberIn, oneOf, textUpTo, wholeIn } from './validation.ts';

export interface ExportFormat {
  /** A name from the catalogue of writable containers. */
  readonly container: string;
  readonly encoding?: string;
  readonly dither?: 'auto' | 'none' | 'tpdf' | 'shaped' | 'auto-shaped';
  /** MP3: a constant bit rate, by default the highest. */
  readonly bitrateKbps?: number;
  /** Vorbis: from -1 to 10, and 6 by default. */
  readonly vorbisQuality?: number;
}

/** How to export, apart from what and where. A preset holds this. */
export interface ExportSettings {
  /** All are written in one pass. Absent: the one that the path's extension names. */
  readonly formats?: readonly ExportFormat[];
  readonly sampleRate?: number;
  readonly quality?: 'best' | 'medium' | 'fastest' | 'hold' | 'linear';
  /** Reached by one gain for the whole file, as far as the ceiling allows. */
  readonly loudnessLufs?: number;
  /** A ceiling, which only ever turns the level down. With a loudness target, the default is 0. */
  readonly truePeakDb?: number;
  /** Lets a limiter hold the ceiling where gain alone would fall short of the loudness target. */
  readonly limit?: boolean;
  /** Whether effects ring out after the end. The default is true. */
  readonly tails?: boolean;
  /** Folds every file down to mono or stereo. */
  readonly channels?: 1 | 2;
}

/** The lowest and the highest value of each number in `ExportSettings`. */
export const EXPORT_RANGES = {
  sampleRate: [1000, 6_144_000],
  loudnessLufs: [-70, 0],
  truePeakDb: [-70, 12],
} as const;

/** Within the session's folder. */
export const DEFAULT_JOB_FOLDER = 'exports';

const word = textUpTo(256);

/** @internal */
export const exportSettingsFields = {
  formats: listOf(
    fields(
      { container: word },
      {
        encoding: word,
        dither: oneOf(DITHERS),
        bitrateKbps: wholeIn(6, 1536),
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
  channels: oneOf([1, 2]),
};
