// What the main thread and its workers say to one another.
import type { StreamFormat, StreamRequest } from '../devices/types.ts';
import type { Cables } from '../effects/outboard.ts';
import type { FeedPlan, PreparedEffects, Watch } from '../graph/plan-types.ts';
import type { ShareUpdate } from '../scheduler/share.ts';
import type { InputId } from '../session/sub-devices.ts';
import type { FrameRange, Metronome, MonitorMode, Tempo } from '../session/types.ts';
import type { Patches } from '../sndiod/patch.ts';
import type { TakeFile } from '../store/pending-takes.ts';
import type { MonitorSettings } from './monitor/settings.ts';
import type { Monitoring } from './monitoring.ts';
import type { DeviceDelays, SendRings } from './outboard/patchbay.ts';
import type { Heard } from './recording/capture.ts';
import type { CommandLink } from './rings/command-ring.ts';
import type { InputHistories } from './rings/input-history.ts';
import type { PageMemory } from './rings/page-ring.ts';
import type { TakeGrowth } from './types.ts';

/** The group that lines up the outputs for the device. It is the audio thread's last. */
export const OUTPUT_GROUP = 0;

/** The memory of a `SharedClock`, a `Pace`, a `SpanLog`, a `Readiness` and a `MonitorClock`. */
export interface WorkerSetup {
  readonly sampleRate: number;
  readonly clock: SharedArrayBuffer;
  readonly pace: SharedArrayBuffer;
  readonly spans: SharedArrayBuffer;
  readonly readiness: SharedArrayBuffer;
  readonly monitorClock: SharedArrayBuffer;
}

export interface RenderSetup extends WorkerSetup {
  readonly thread: number;
  readonly commands: CommandLink;
  readonly telemetry: readonly SharedArrayBuffer[];
}

/** A track whose input is heard, always or at times. */
export interface MonitoredTrack {
  readonly id: string;
  readonly inputs: readonly InputId[];
  readonly monitor: MonitorMode;
  /** The track's speakers, if it has a layout. */
  readonly speakerMask: number | undefined;
}

/** A track with an instrument. */
export interface NoteTrack {
  readonly id: string;
  /** Of its `NoteQueue`. The serial tells one from another. */
  readonly memory: SharedArrayBuffer;
  readonly serial: number;
  /** It is rendered just in time, so that it answers a key at once. */
  readonly isReady: boolean;
  /** A take is being recorded in place of its clips. */
  readonly isReplaced: boolean;
}

export interface FeedSettings {
  readonly noteTracks: readonly NoteTrack[];
  readonly wetTracks: readonly MonitoredTrack[];
  readonly recordingIds: readonly string[];
}

/** What every render thread needs besides its groups. */
export interface ShareSettings extends FeedSettings {
  readonly tempo: Tempo;
  readonly meterCount: number;
  /** Null unless there is a hardware insert. */
  readonly delays: DeviceDelays | null;
  /** Null until somebody looks, since meters cost time. */
  readonly watch: Watch | null;
}

export interface ShareCommand {
  readonly type: 'share';
  /** For `Readiness.confirm`. */
  readonly ticket: number;
  readonly update: ShareUpdate;
  readonly settings: ShareSettings;
  /** Only the rings that are new. Null removes one. */
  readonly pages: ReadonlyMap<string, PageMemory | null>;
  /** The inputs of the wet tracks and the hardware inserts. */
  readonly inputs: InputHistories;
  readonly sends: SendRings;
  /** Null if they are as before. */
  readonly prepared: PreparedEffects | null;
}

/** A track's page was not there in time. */
export interface RenderReport {
  readonly type: 'starved';
}

/** What the audio thread alone needs of a session. */
export interface LiveSettings {
  /** Whether any track is armed, monitored or ready to be played. */
  readonly isListening: boolean;
  readonly monitoring: Monitoring;
  readonly recordingIds: readonly string[];
  readonly loop: FrameRange | null;
  readonly punch: FrameRange | null;
  readonly tempo: Tempo;
  readonly metronome: Metronome;
  readonly masterOutputs: readonly number[];
  readonly monitor: MonitorSettings;
  readonly referenceFile: string | null;
  readonly preRollFrames: number;
}

export interface Run {
  readonly run: number;
  readonly frame: number;
  /** Where it stops by itself. Such a run ignores the loop. */
  readonly untilFrame: number | null;
  readonly countInFrames: number;
}

export type TransportCommand =
  | ({ readonly type: 'roll' } & Run)
  /** Carries on where a crashed worker was. */
  | ({ readonly type: 'resume' } & Run)
  | { readonly type: 'park'; readonly frame: number }
  | { readonly type: 'scrub'; readonly frame: number };

/** Plays `signal` in place of everything else, and fills `heard` with the sum of the inputs. */
export interface LoopbackTest {
  readonly signal: Float32Array;
  readonly heard: Float32Array;
  /** The default is every output and input. */
  readonly cables?: Pick<Cables, 'outputs' | 'inputs'>;
}

/** Obeyed between two blocks. */
export type AudioCommand =
  | TransportCommand
  | ShareCommand
  | { readonly type: 'settings'; readonly settings: LiveSettings }
  /** A thread has been given a kind of strip or effect that it has never run. */
  | { readonly type: 'rehearse' }
  | { readonly type: 'lead'; readonly seconds: number }
  | { readonly type: 'histories'; readonly histories: InputHistories }
  | { readonly type: 'patches'; readonly patches: Patches; readonly roundTripFrames: number }
  | { readonly type: 'review'; readonly speed: number }
  | { readonly type: 'resetMeters' }
  /** A note is on its way to a mix that may be asleep. */
  | { readonly type: 'wake' }
  | ({ readonly type: 'loopback' } & LoopbackTest);

/** Leaves the present device for the dummy, and then takes up the driver process at `address`, if any. */
export interface ConnectRequest extends Omit<StreamRequest, 'sampleRate'> {
  readonly type: 'connect';
  readonly serial: number;
  readonly address: string | null;
}

/** `input` opens or closes the present stream's input, and is answered by `changed`. */
export type StreamCommand = ConnectRequest | { readonly type: 'input'; readonly channelCount: number };

export interface Connected {
  readonly format: StreamFormat;
  readonly roundTripFrames: number;
}

export type StreamReport =
  | ({ readonly type: 'connected' | 'changed'; readonly serial: number } & Connected)
  | { readonly type: 'refused'; readonly serial: number; readonly problem: string }
  | { readonly type: 'lost'; readonly streamFrame: number };

export type AudioReport =
  | StreamReport
  | { readonly type: 'rolling'; readonly run: number }
  /** A run's last frame has been heard. */
  | { readonly type: 'ended'; readonly run: number }
  /** Input was lost, or with no frames it broke up. */
  | { readonly type: 'gap'; readonly streamFrame: number; readonly frames: number }
  /** The hardware inserts were given another lead than the true one. */
  | { readonly type: 'lead'; readonly frames: number }
  | RenderReport
  | { readonly type: 'loopback' };

export interface PagedFeed {
  readonly plan: FeedPlan;
  readonly edition: number;
  readonly ring: PageMemory;
}

export interface DiskRequest {
  readonly ticket: number;
  readonly changed: readonly PagedFeed[];
  readonly removed: readonly string[];
}

export interface DiskReport {
  readonly problem: string;
}

export interface PreparingReport {
  readonly problem: string | null;
  readonly parts: readonly Float32Array[];
}

/** Files to fill from the histories, from a stream frame on. */
export interface TakeOrder {
  readonly folder: string;
  readonly notePath: string;
  readonly takes: readonly TakeFile[];
  readonly histories: InputHistories;
  readonly fromFrame: number;
}

export interface RecordOrder extends TakeOrder {
  readonly run: number;
  /** How long after the output the performer's answer to it arrives. */
  readonly roundTripFrames: number;
}

export type CaptureOrder = TakeOrder & Omit<Heard, 'histories'>;

export type RecorderRequest =
  | ({ readonly type: 'record' } & RecordOrder)
  | { readonly type: 'finish'; readonly toFrame: number }
  | ({ readonly type: 'capture' } & CaptureOrder);

export type RecorderReport =
  | { readonly type: 'ready' }
  | { readonly type: 'growth'; readonly takes: readonly TakeGrowth[] }
  /** The disk stalled for longer than the histories last. */
  | { readonly type: 'overrun'; readonly streamFrame: number; readonly frames: number }
  | { readonly type: 'finished'; readonly problem: string | null };
