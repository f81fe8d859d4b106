import type { WritableContainer } from '../formats/catalogue.ts';

/** What happens when a file cannot keep up with the device: it slips, it skips to stay in time, or it is closed. */
export const LATE_POLICIES = ['ignore', 'sync', 'error'] as const;
export type LatePolicy = (typeof LATE_POLICIES)[number];

/** `mon` records the mix of all that plays, where `rec` records the device's input. */
export const STREAM_MODES = ['play', 'rec', 'mon', 'midi'] as const;
export type StreamMode = (typeof STREAM_MODES)[number];

export interface ChannelRange {
  readonly firstChannel: number;
  readonly channelCount: number;
}

/** Where a file lies on the bus, which is the device's channels or, offline, those of the widest file. */
export interface Placement extends ChannelRange {
  /** Whether channels are copied or averaged when the file and the bus differ in width. */
  readonly joins: boolean;
}

/** An input's header, if it has one, replaces the encoding, the rate and the channel count. */
export interface FileSpec extends Placement {
  /** `-` is a standard stream. */
  readonly path: string;
  readonly container: WritableContainer | 'auto';
  /** In sndio's grammar. */
  readonly encoding: string;
  readonly sampleRate: number;
  /** The frame of the bus at which the file's first frame lies. */
  readonly startFrame: number;
  /** From 0 to 127. Outputs ignore it. */
  readonly volume: number;
  readonly latePolicy: LatePolicy;
  /** Whether an output takes the mix of the inputs, and not the device's input. Offline, all do. */
  readonly monitors: boolean;
}

export interface AucatJob {
  readonly inputs: readonly FileSpec[];
  readonly outputs: readonly FileSpec[];
  /** Lowers the mix so far that full-scale inputs cannot clip. */
  readonly avoidsClipping: boolean;
}

export interface LiveSettings {
  /** Null for the default. */
  readonly device: string | null;
  readonly blockFrames: number;
  readonly startFrame: number;
  readonly midiInput: string | null;
  readonly midiOutput: string | null;
  /** Whether nothing starts before MIDI says so, and the end of the files ends nothing. */
  readonly followsMidi: boolean;
}

export interface AucatControl {
  /** Ends the run early, and finishes the files. */
  readonly signal: AbortSignal;
  warn(text: string): void;
  /** What `-d` shows. */
  log(text: string): void;
}
