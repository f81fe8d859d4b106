import type { AudioDevice } from '../devices/types.ts';
import type { Cables } from '../effects/outboard.ts';
import type { Plan, PlayableSource, Watch } from '../graph/plan-types.ts';
import type { Edit } from '../session/edits/types.ts';
import type { NewNoteClip } from '../session/notes/types.ts';
import type { Session } from '../session/types.ts';
import type { Patches } from '../sndiod/patch.ts';
import type { JobControl } from '../sources/types.ts';
import type { MonitorSettings } from './monitor/settings.ts';
import type { NoteRouter } from './notes/router.ts';

export type { AudioDevice, MonitorSettings };

export interface DeviceSettings {
  /** A device's id or name, or null for the best one there is. */
  readonly output: string | null;
  /** Null: the input that goes with the output. */
  readonly input: string | null;
  readonly blockFrames: number;
  /** How far ahead of the device the mix is rendered. A long block may need more, and gets it. */
  readonly leadMs?: number;
  /** Added to the estimated or calibrated round trip when a take is placed. */
  readonly manualOffsetFrames: number;
  /** Measured round trips in frames, under a key that names the devices, the rate and the block size. */
  readonly calibrations: Readonly<Record<string, number>>;
}

export interface DeviceStatus {
  /** `dummy`: time passes, but there is no sound. `lost`: waiting for the device to come back. */
  readonly state: 'starting' | 'running' | 'dummy' | 'lost' | 'restarting';
  readonly name: string;
  /** Why there is no sound, and what to do about it. */
  readonly problem: string | null;
  /** The device's own rate. Audio is converted if the session has another. */
  readonly sampleRate: number;
  readonly blockFrames: number;
  readonly inputChannels: number;
  readonly outputChannels: number;
  /** How many channels to choose among. A sound server has more than are open, and opens them when they are used. */
  readonly offeredInputs: number;
  readonly offeredOutputs: number;
  readonly roundTripFrames: number;
  readonly isCalibrated: boolean;
}

export interface TransportStatus {
  readonly state: 'stopped' | 'playing' | 'count-in' | 'recording';
  /** Where the playhead stood when the state last changed, or was located. */
  readonly frame: number;
  /** How long the armed tracks can record before the disk is full, or null if none is armed. */
  readonly recordingSecondsLeft: number | null;
  /** How fast play goes. Absent means 1. */
  readonly reviewSpeed?: number;
}

export interface ProbeReading {
  /** The latest samples, mixed to mono. */
  readonly waveform: Float32Array;
  /** SPECTRUM_BINS levels in dBFS. */
  readonly spectrumDb: Float32Array;
}

/** Levels that would be -Infinity are -200. */
export interface MasterReading {
  readonly momentaryLufs: number;
  readonly shortTermLufs: number;
  readonly integratedLufs: number;
  readonly rangeLu: number;
  readonly truePeakDb: number;
  /** From -1 to 1, between the first two channels. */
  readonly correlation: number;
  readonly spectrumDb: Float32Array;
  /** While there is a reference track. */
  readonly reference?: ReferenceReading;
}

export interface ReferenceReading {
  readonly gainDb: number;
  /** How much louder it would have to be to match the mix, which would make it clip. */
  readonly shortDb: number;
  /** At that gain. */
  readonly spectrumDb: Float32Array;
}

/** New waveform of a take that is being recorded. */
export interface TakeGrowth {
  readonly trackId: string;
  /** Where the current pass starts on the timeline. */
  readonly startFrame: number;
  readonly framesPerBin: number;
  readonly firstBin: number;
  /** A minimum and a maximum, over all channels, for each new bin. */
  readonly peaks: Float32Array;
}

/** All that moves on screen, once for each screen frame. */
export interface MeterFrame {
  /** The frame that is being heard. */
  readonly playheadFrame: number;
  /** The busiest thread's render time, as a fraction of the audio's time. */
  readonly load: number;
  readonly dropouts: number;
  /** The delay that effects add. */
  readonly effectLatencyFrames: number;
  /** METER_STRIDE floats for each track, then each bus, then the master, since the frame before. */
  readonly levels: Float32Array;
  /** A linear peak for each of the device's inputs. */
  readonly inputPeaks: Float32Array;
  /** The same for each sub-device that a track listens to, by its name. */
  readonly subDevicePeaks: Readonly<Record<string, Float32Array>>;
  /** The live figures of the watched strip's effects, by effect id. */
  readonly displays: Readonly<Record<string, Float32Array>>;
  /** In the order of `Watch.probes`. */
  readonly probes: readonly ProbeReading[];
  readonly master: MasterReading | null;
  readonly takes: readonly TakeGrowth[];
}

/** A key that a player holds down on a note track. */
export interface HeldKey {
  readonly track: string;
  readonly key: number;
  readonly velocity: number;
}

export type EngineEvent =
  | { readonly type: 'device'; readonly status: DeviceStatus }
  | { readonly type: 'devices'; readonly devices: readonly AudioDevice[] }
  | { readonly type: 'transport'; readonly status: TransportStatus }
  /** Finished takes, or a marker for a gap in one. Store the edit, then call `acknowledge`, which ends crash recovery for them. */
  | { readonly type: 'recorded'; readonly edit: Edit; acknowledge(): void }
  /** The pass that is being recorded on each note track, by its id. */
  | { readonly type: 'notes'; readonly clips: Readonly<Record<string, NewNoteClip>> }
  /** A key has been struck or let go. */
  | { readonly type: 'keys'; readonly keys: readonly HeldKey[] }
  | { readonly type: 'notice'; readonly level: 'info' | 'warning' | 'error'; readonly text: string };

/** What the engine plays. From the session it takes arming, inputs, monitoring, loop, punch, tempo and metronome. */
export interface Programme {
  readonly folder: string;
  readonly session: Session;
  readonly plan: Plan;
  /** While the audio server is on. */
  readonly patches?: Patches;
  readonly monitor?: MonitorSettings;
  /** The device opens the channels that this one needs instead. */
  readonly channelsOf?: Programme;
}

/** An open MIDI port. One that has been away and is back is a new object. */
export interface NotePort {
  send(message: readonly number[]): void;
}

/** A file to be played through outboard hardware. */
export interface PassOrder {
  /** At the session's rate, with a channel for each cable. */
  readonly send: PlayableSource;
  readonly cables: Cables;
  /** A scratch folder for the recording. */
  readonly folder: string;
}

/** A recording of the return, whose frame `offset` answers the send's first. */
export interface Returned {
  readonly source: PlayableSource;
  readonly offset: number;
}

/** The main thread's handle on the workers that play and record. `Engine` in engine.ts implements it. */
export interface RealtimeEngine {
  /** Opens the device, or changes it. One that will not open gives the dummy driver and a `problem`. */
  configure(settings: DeviceSettings, sampleRate: number): Promise<DeviceStatus>;
  /** Called after every edit, up to 60 times a second. Only what changed goes to the workers. */
  load(programme: Programme | null): void;
  /** With `untilFrame`, the transport stops there by itself. */
  play(untilFrame?: number): void;
  /** Records the armed tracks; during play it punches in. From a stop, it can end by itself at `untilFrame`. */
  record(untilFrame?: number): Promise<void>;
  /** Makes play go from 0.5 to 2 times as fast, at the same pitch. A recording from a stop sets it back to 1. */
  review(speed: number): void;
  /** Ends the recording and plays on. */
  punchOut(): Promise<void>;
  /** Resolves once any takes have been reported. The playhead stays where it stopped. */
  stop(): Promise<void>;
  locate(frame: number): void;
  /** While stopped: moves the playhead and sounds a short stretch there. */
  scrub(frame: number): void;
  /** Turns what the armed inputs heard in the last two minutes into takes. */
  captureRecent(): Promise<void>;
  /** Where notes are played live. */
  readonly notes: NoteRouter;
  /** The open ports that tracks can send to, by name. */
  setNotePorts(ports: ReadonlyMap<string, NotePort>): void;
  /** Marks a dropout, if a take is being made of one of these sub-devices. */
  markBreakIn(subDevices: readonly string[]): void;
  watch(watch: Watch): void;
  /** Starts the master's integrated loudness and true peak, and the count of dropouts, again. */
  resetMeters(): void;
  /** Looks again for devices. */
  listDevices(): Promise<readonly AudioDevice[]>;
  /** Measures the round trip over any loopback, or one insert's cables. Store it in `calibrations` under `key`, and configure again. */
  calibrate(cables?: Cables): Promise<{ readonly key: string; readonly latencyFrames: number }>;
  /** Plays a file through hardware in real time, and records the return. Meanwhile the transport refuses all but `stop`. */
  passThrough(order: PassOrder, control: JobControl): Promise<Returned>;
  /** Drains the telemetry. Null when nothing has moved since the last call, so a stopped app is idle. */
  readFrame(): MeterFrame | null;
  /** The frame that is being heard. */
  readonly playheadFrame: number;
  close(): Promise<void>;
}
