import type { PlayableSource } from '../graph/plan-types.ts';
import type { SampleFacts } from '../instruments/sampler/zones.ts';
import type { PresetName } from '../instruments/soundfont/presets.ts';
import type { Clip, FrameRange, Session, SourceLookup, SourceShape } from '../session/types.ts';

export type SourceStatus =
  | { readonly state: 'preparing'; readonly file: string; readonly progress: number }
  /** `peakFrames` says how far the waveform has been computed. */
  | ({
      readonly state: 'ready';
      readonly file: string;
      readonly peakFrames: number;
      /** Differs once the file has been replaced. */
      readonly stamp: string;
      readonly warnings?: readonly string[];
      /** For a sampler's file, and for a preset of a SoundFont. */
      readonly sample?: SampleFacts;
      readonly presets?: readonly PresetName[];
    } & SourceShape)
  | { readonly state: 'missing' | 'damaged'; readonly file: string; readonly problem: string };

/** `bins` equal stretches of a source, which is named by its `sourceKey`. */
export interface SourceWindow {
  readonly key: string;
  readonly startFrame: number;
  /** A power of two. At 1, each bin is a sample. */
  readonly framesPerBin: number;
  readonly bins: number;
}

/** A part of a clip, in frames from its start. It spans at most 2^24, so that floats count them exactly. */
export interface TransientQuery {
  readonly key: string;
  readonly clip: ClipCut;
  readonly range: FrameRange;
  /** From 0 to 1. */
  readonly sensitivity: number;
}

/** What says which frames of its source a clip plays. */
export type ClipCut = Pick<Clip, 'offset' | 'length' | 'loop' | 'channel'>;

/** A spectrogram has this many rows, from SPECTRUM_LOW_HZ up to SPECTRUM_HIGH_HZ, evenly spaced in pitch. */
export type SpectrogramRows = 128;

/** Keeps the open session's sources ready, in worker threads. `SourceLibrary` in library.ts implements it. */
export interface LiveSources {
  /** Starts work on any source that the session uses and that is not yet known. Cheap when there is none. */
  request(session: Session): void;
  /** Forgets what was missing or damaged, so that the next `request` looks again. */
  retry(): void;
  /** By `sourceKey`. A new object whenever anything in it has changed. */
  readonly statuses: Readonly<Record<string, SourceStatus>>;
  readonly lookup: SourceLookup<PlayableSource>;
  /** Resolves when no source is being prepared. Peaks may still be under way. */
  whenPlayable(): Promise<void>;
  /** For each channel in turn, a minimum and a maximum for each bin. What is not computed yet is 0. */
  peaks(window: SourceWindow): Promise<Float32Array>;
  /** For each bin in turn, its rows from low to high. 0 is -120 dBFS and 255 is 0 dBFS. */
  spectrogram(window: SourceWindow): Promise<Uint8Array>;
  /** In frames from the start of the range. A source that is not ready has none. */
  transients(query: TransientQuery): Promise<Float32Array>;
  close(): Promise<void>;
}

export interface JobControl {
  readonly signal?: AbortSignal;
  /** From 0 to 1. It may be called for every block, so keep it cheap. */
  readonly onProgress?: (fraction: number) => void;
}

/** What the file chooser shows of an audio file. */
export interface FileFacts {
  /** If it was asked for, and the file states one. */
  readonly rootKey?: number;
  readonly seconds: number;
  readonly sampleRate: number;
  readonly channelCount: number;
}
