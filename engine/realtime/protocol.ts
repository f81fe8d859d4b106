// What the main thread and its three workers say to one another.
import type { StreamFormat, StreamRequest } from '../devices/types.ts';
import type { FeedPlan, GraphUpdate, PreparedEffects, StripPlan, Watch } from '../graph/plan-types.ts';
import type { FrameRange, Metronome, MonitorMode, Tempo } from '../session/types.ts';
import type { TakeFile } from '../store/pending-takes.ts';
import type { Heard } from './recording/capture.ts';
import type { CommandLink } from './rings/command-ring.ts';
import type { InputHistories } from './rings/input-history.ts';
import type { PageMemory } from './rings/page-ring.ts';
import type { TakeGrowth } from './types.ts';

export interface WorkerSetup {
  readonly sampleRate: number;
  readonly clock: SharedArrayBuffer;
}

export interface AudioSetup extends WorkerSetup {
  readonly commands: CommandLink;
  readonly telemetry: SharedArrayBuffer;
}

/** A track that is armed or monitored. */
export interface LiveTrack {
  readonly id: string;
  readonly inputs: readonly number[];
  readonly armed: boolean;
  readonly monitor: MonitorMode;
}

/** What playback needs of a session besides its plan. */
export interface LiveSettings {
  readonly tracks: readonly LiveTrack[];
  readonly loop: FrameRange | null;
  readonly punch: FrameRange | null;
  readonly tempo: Tempo;
  readonly metronome: Metronome;
  readonly masterOutputs: readonly number[];
  readonly meterCount: number;
}

export interface Run {
  readonly run: number;
  readonly frame: number;
  /** Where it stops by itself. Such a run ignores the loop. */
  readonly untilFrame: number | null;
  readonly countInFrames: number;
  /** The programme that must have arrived before it starts. */
  readonly revision: number;
}

export type TransportCommand =
  | ({ readonly type: 'roll' } & Run)
  /** Carries on where a crashed worker was. */
  | ({ readonly type: 'resume' } & Run)
  | { readonly type: 'park'; readonly frame: number }
  | { readonly type: 'scrub'; readonly frame: number };

export interface ProgrammeCommand {
  readonly type: 'programme';
  readonly revision: number;
  readonly update: GraphUpdate | null;
  readonly settings: LiveSettings | null;
  /** Only the rings that are new. Null removes one. */
  readonly rings?: ReadonlyMap<string, PageMemory | null>;
  readonly prepared?: PreparedEffects;
}

/** Plays `signal` in place of everything else, and fills `heard` with the sum of the inputs. */
export interface LoopbackTest {
  readonly signal: Float32Array;
  readonly heard: Float32Array;
}

/** Obeyed between two blocks. */
export type AudioCommand =
  | TransportCommand
  | ProgrammeCommand
  | { readonly type: 'histories'; readonly histories: InputHistories }
  | { readonly type: 'recording'; readonly trackIds: readonly string[] }
  | { readonly type: 'watch'; readonly watch: Watch }
  | { readonly type: 'resetMeters' }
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
  /** Input was lost. */
  | { readonly type: 'gap'; readonly streamFrame: number; readonly frames: number }
  | { readonly type: 'starved' }
  | { readonly type: 'displays'; readonly serial: number; readonly ids: readonly string[] }
  | { readonly type: 'loopback' };

export interface DiskFeed {
  readonly plan: FeedPlan;
  readonly edition: number;
  readonly ring: PageMemory;
}

export type DiskRequest =
  | { readonly type: 'feeds'; readonly changed: readonly DiskFeed[]; readonly removed: readonly string[] }
  | { readonly type: 'prepare'; readonly strips: readonly StripPlan[] };

export type DiskReport =
  | { readonly type: 'prepared'; readonly prepared: PreparedEffects }
  | { readonly type: 'problem'; readonly text: string };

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
