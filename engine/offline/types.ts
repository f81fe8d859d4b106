import type { ParamValues } from '../effects/parameters.ts';
import type { RawOptions } from '../formats/types.ts';
import type { Edit } from '../session/edits/types.ts';
import type { ExportFormat, ExportSettings } from '../session/export-settings.ts';
import type { FrameRange, Session, Variation } from '../session/types.ts';

/** A session with the folder that its relative paths start from. */
export interface SessionInFolder {
  readonly session: Session;
  readonly folder: string;
}

export type { JobControl } from '../sources/types.ts';

export type { ExportFormat, ExportSettings };

export interface ExportOptions extends ExportSettings {
  /** The mix's file; absent for stems alone. Each format replaces the extension, and each region adds its name. */
  readonly path?: string;
  /** The default is the whole mix. An end of Infinity is the end of the last clip. With `clips`, each plays alone. */
  readonly span?: FrameRange | 'regions' | 'clips';
  /** With a span of `clips`: only those on these tracks, by id or name. */
  readonly tracks?: readonly string[];
  /** With a span of `clips`: only these, by id. */
  readonly clips?: readonly string[];
  readonly stemsFolder?: string;
  /** Tracks and buses by id or name, or every track. The default is those that feed the master. */
  readonly stems?: readonly string[] | 'tracks';
  /** Such as `{n} {region}`. It names each file within the folder of `path`, or within `stemsFolder`. */
  readonly namePattern?: string;
  /** A video whose picture is copied to `path`, with the mix as its sound. It needs FFmpeg. */
  readonly video?: string;
  /** Added to the session's tags. */
  readonly tags?: Readonly<Record<string, string>>;
  readonly overwrite?: boolean;
  /** Makes the folder of `path` if it is missing. */
  readonly makeFolder?: boolean;
  /** Whether to measure the result for a report. */
  readonly report?: boolean;
  readonly threads?: number;
  readonly blockFrames?: number;
  /** False renders every strip anew, and keeps none in the session's cache. The samples are the same. */
  readonly cache?: boolean;
}

export interface VariationOptions extends ExportSettings {
  /** The track, bus or master whose chain they vary. */
  readonly strip: string;
  readonly variations: readonly Variation[];
  readonly folder: string;
  /** Such as `{track} {seed}`. */
  readonly namePattern: string;
  /** The default is all of the strip's audio. */
  readonly span?: FrameRange;
  readonly overwrite?: boolean;
}

/** Levels that would be -Infinity are null. */
export interface ExportReport {
  /** The region's or clip's name, or '' for the mix. */
  readonly name: string;
  readonly sampleRate: number;
  readonly frames: number;
  readonly integratedLufs: number | null;
  readonly rangeLu: number;
  readonly truePeakDb: number | null;
  readonly samplePeakDb: number | null;
  /** Where samples passed full scale, in frames of the exported file. */
  readonly clipped: readonly FrameRange[];
  readonly columns: number;
  /** A minimum and a maximum, over all channels, for each column. */
  readonly waveform: Float32Array;
  /** Laid out like a source's spectrogram. */
  readonly spectrogram: Uint8Array;
}

export interface ExportResult {
  readonly files: readonly string[];
  readonly warnings: readonly string[];
  readonly reports: readonly ExportReport[];
  /** The files in which samples clipped, or will when they are decoded. */
  readonly clippedFiles?: readonly string[];
  /** Whether the ceiling kept a file short of the loudness target. */
  readonly isShortOfLoudness?: boolean;
}

export interface ImportOptions {
  readonly files: readonly string[];
  /** Where the clips start. `recorded` uses each file's BWF time. The default is 0. */
  readonly at?: number | 'recorded';
  /** The first file goes on this track and the others on the tracks below it. Absent: each gets a new track. */
  readonly track?: string;
  /** A track for each channel. */
  readonly splitChannels?: boolean;
  /** Reads the files as bare samples. The session keeps a WAV file of each. */
  readonly raw?: RawOptions;
}

/** Work on audio whose outcome is an edit, or null if there is nothing to change. */
export interface EditOutcome {
  readonly edit: Edit | null;
  /** The new files that were rendered for it, which are of no use if the edit is not made. */
  readonly written?: readonly string[];
  /** What was found, in words. */
  readonly remarks?: readonly string[];
  readonly warnings: readonly string[];
}

/** Work that changes a session. Each writes only new files under audio/, and returns the edit that uses them. */
export type AudioTask =
  | ({ readonly type: 'import' } & ImportOptions)
  | {
      readonly type: 'generate';
      readonly generator: string;
      readonly params: ParamValues;
      readonly at: number;
      readonly track?: string;
    }
  | { readonly type: 'normalise'; readonly clips: readonly string[]; readonly peakDb: number }
  /** Brings each clip to an integrated loudness, by default the median of theirs. */
  | { readonly type: 'matchLoudness'; readonly clips: readonly string[]; readonly lufs?: number }
  | { readonly type: 'trimSilence'; readonly clips: readonly string[]; readonly thresholdDb: number }
  /** Moves clips, and corrects their speed, to be in step with the reference clip. */
  | { readonly type: 'alignClips'; readonly reference: string; readonly clips: readonly string[] }
  /** Sets the session's tempo to the clip's. */
  | { readonly type: 'detectTempo'; readonly clip: string }
  /** `sensitivity` runs from 0 to 1, and 0.5 suits most drums. */
  | { readonly type: 'splitAtTransients'; readonly clips: readonly string[]; readonly sensitivity: number }
  /** Warps each transient `strength`, from 0 to 1, of the way to a grid of `beats` quarter notes. 0 only adds markers. */
  | {
      readonly type: 'quantise';
      readonly clips: readonly string[];
      readonly beats: number;
      readonly strength: number;
      readonly sensitivity: number;
    }
  /** Replaces clips with one new clip on each of their tracks, without the tracks' effects. */
  | { readonly type: 'consolidate'; readonly clips: readonly string[] }
  | { readonly type: 'freeze'; readonly track: string }
  /** Mixes a range of some tracks, through their effects, faders, sends and buses, onto a new track. */
  | ({ readonly type: 'bounce'; readonly tracks: readonly string[] } & FrameRange)
  /** Heals a patch of time and frequency on some tracks, or turns it down by `reductionDb`. */
  | ({
      readonly type: 'repair';
      readonly tracks: readonly string[];
      readonly lowHz: number;
      readonly highHz: number;
      readonly reductionDb?: number;
    } & FrameRange)
  /** Synthesises the demo song into an empty session. */
  | { readonly type: 'demo' };
