// Everything that a window can ask of the host, and all that it is told. Types only.
import type { Patch } from 'immer';
import type { Watch } from '../../engine/graph/plan-types.ts';
import type {
  AudioTask,
  ExportOptions,
  ExportResult,
  ExportSettings,
  VariationOptions,
} from '../../engine/offline/types.ts';
import type { AudioDevice, DeviceSettings, DeviceStatus } from '../../engine/realtime/types.ts';
import type { HeldKey, MeterFrame, MonitorSettings, TransportStatus } from '../../engine/realtime/types.ts';
import type { Check, CheckResult } from '../../engine/session/checks/types.ts';
import type { Edit, NewEffect, NewInstrument, NewModulator } from '../../engine/session/edits/types.ts';
import type { ExportPreset } from '../../engine/offline/export/presets.ts';
import type { NewNoteClip } from '../../engine/session/notes/types.ts';
import type { ExportJob, FrameRange, ParamRef, Session } from '../../engine/session/types.ts';
import type { ClientStatus } from '../../engine/sndiod/types.ts';
import type { FileFacts, SourceStatus, SourceWindow, TransientQuery } from '../../engine/sources/types.ts';
import type { PluginRequests, PluginState } from './plugin-api.ts';

export interface ServerSettings {
  readonly enabled: boolean;
  /** As `wavedesk sndiod -U`. */
  readonly unit: number;
  readonly bufferMs: number;
}

export interface ServerStatus {
  readonly isListening: boolean;
  /** Why it is not, though it is switched on. */
  readonly problem: string | null;
  /** The latest, such as why a client was closed. */
  readonly warning: string | null;
  readonly clients: readonly ClientStatus[];
}

export interface Settings {
  readonly device: DeviceSettings;
  /** MIDI ports by name, or raw ports by path. */
  readonly midi: {
    readonly input: string | null;
    readonly output: string | null;
    readonly sendTimecode: boolean;
  };
  /** The audio server for other programs. */
  readonly server: ServerSettings;
  readonly theme: 'dark' | 'light' | 'system';
  /** By command id. They replace that command's default shortcuts. */
  readonly shortcuts: Readonly<Record<string, readonly string[]>>;
  readonly effectPresets: readonly {
    readonly name: string;
    readonly effect: NewEffect;
    /** Those of a sampler. */
    readonly zones?: NewInstrument['zones'];
    readonly modulators?: readonly NewModulator[];
  }[];
  readonly chains: readonly {
    readonly name: string;
    readonly effects: readonly NewEffect[];
    readonly modulators?: readonly NewModulator[];
  }[];
  readonly exportPresets: readonly { readonly name: string; readonly settings: ExportSettings }[];
  /** What the window remembers of itself, such as the panel's height and the snap mode. */
  readonly view: Readonly<Record<string, string | number | boolean>>;
}

export interface SessionSummary {
  readonly folder: string;
  readonly name: string;
  /** It lives in the app's data folder until it is saved under a name. It is autosaved all the same. */
  readonly isUntitled: boolean;
}

export interface JobStatus {
  readonly id: number;
  readonly kind: 'export' | 'task' | 'archive';
  readonly label: string;
  readonly progress: number;
}

/** How the open session differs from a snapshot or an audio file. */
export interface ComparisonState {
  readonly name: string;
  /** `start` is the frame at which a change begins, if it has a place. */
  readonly changes: readonly { readonly text: string; readonly start: number | null }[];
  readonly unlistedCount: number;
  /** Where the sound differs. Null until that is known. */
  readonly ranges: readonly FrameRange[] | null;
  readonly problem: string | null;
  /** Whether the earlier mix stands ready in place of the reference track. */
  readonly canHear: boolean;
  readonly canTakeBack: boolean;
}

/** How the mix fares by the session's delivery rules, and by those of `checkAlso`. */
export interface ChecksState {
  readonly results: readonly CheckResult[];
  /** False while they are of an earlier state of the session. */
  readonly isCurrent: boolean;
  readonly problem: string | null;
}

export interface HostState extends PluginState {
  /** Null on the start screen. */
  readonly document: SessionSummary | null;
  /** `labels` names every step; the first `position` of them are in force, and the rest can be redone. */
  readonly history: { readonly labels: readonly string[]; readonly position: number };
  readonly snapshots: readonly { readonly name: string; readonly savedAt: string }[];
  readonly comparison: ComparisonState | null;
  readonly checks: ChecksState;
  readonly sources: Readonly<Record<string, SourceStatus>>;
  readonly transport: TransportStatus;
  readonly monitor: MonitorSettings;
  readonly device: DeviceStatus;
  readonly devices: readonly AudioDevice[];
  readonly midi: {
    readonly inputs: readonly string[];
    readonly outputs: readonly string[];
    readonly problem: string | null;
    /** The parameter that the next controller to move will be bound to. */
    readonly learning: ParamRef | null;
  };
  /** The pass that is being recorded on each note track, by its id. */
  readonly growingNotes: Readonly<Record<string, NewNoteClip>>;
  /** From ports and the computer's keyboard, and not auditions. Every change is sent. */
  readonly heldKeys: readonly HeldKey[];
  readonly server: ServerStatus;
  readonly jobs: readonly JobStatus[];
  readonly settings: Settings;
  readonly recent: readonly (SessionSummary & { readonly openedAt: string })[];
}

/** What never changes while the host runs. */
export interface HostFacts {
  readonly version: string;
  readonly platform: string;
  readonly homeFolder: string;
  readonly pathSeparator: string;
  readonly logFile: string;
  readonly templates: readonly { readonly id: string; readonly name: string; readonly description: string }[];
  readonly exportContainers: readonly {
    readonly name: string;
    readonly label: string;
    readonly extension: string;
    /** The default first. Empty for a lossy format. */
    readonly encodings: readonly string[];
  }[];
  readonly exportPresets: readonly ExportPreset[];
  readonly audioExtensions: readonly string[];
}

export interface FolderListing {
  readonly path: string;
  readonly parent: string | null;
  readonly entries: readonly {
    readonly name: string;
    readonly path: string;
    readonly kind: 'folder' | 'session' | 'file';
  }[];
}

export interface Search {
  /** Each is named by its path from the folder. */
  readonly entries: FolderListing['entries'];
  /** False if there was too much to look through, or too many were found. */
  readonly isComplete: boolean;
}

export interface AuditionPiece {
  readonly sampleRate: number;
  /** Left and right. */
  readonly channels: readonly Float32Array[];
}

/** Each request takes one object. A refusal rejects with a message that is fit to show. */
export interface Requests extends PluginRequests {
  /** The first request. Events follow on from what it returns. */
  connect(params: object): { facts: HostFacts; state: HostState; session: Session | null };

  /** Opens an untitled session from one of `templates`, of which `demo` is the demo song. The default is empty. */
  newSession(params: { template?: string }): null;
  openSession(params: { path: string }): null;
  /**
   * Moves an untitled session to a new folder, or copies a named one there, and goes on in it. It is a job, and can be
   * cancelled. With `replace`, a session or file of that name is renamed out of the way.
   */
  saveSessionAs(params: { path: string; replace?: boolean }): null;
  /** Writes session.json now. Edits are safe without this. */
  saveSession(params: object): null;
  closeSession(params: object): null;
  /** Refused for an untitled session, which could then be found nowhere. */
  forgetRecent(params: { folder: string }): null;
  deleteUntitled(params: { folder: string }): null;
  saveSnapshot(params: { name: string; replace?: boolean }): null;
  /** One undo step. */
  restoreSnapshot(params: { name: string }): null;
  deleteSnapshot(params: { name: string }): null;
  /** Keeps `comparison` up to date from now on. With neither, it ends that. */
  compareWith(params: { snapshot?: string; file?: string }): null;
  /** One of `comparison.changes`, as one undo step. */
  takeBackChange(params: { index: number; text: string }): null;
  /** A path that ends in `.dawproject` gets one. The answer is what could not be carried, if there is anything. */
  packSession(params: { path: string; overwrite: boolean }): readonly string[] | null;
  /** Restores an archive or another workstation's project into a new folder, and opens it. It answers likewise. */
  unpackSession(params: { archive: string; folder: string; replace?: boolean }): readonly string[] | null;

  /**
   * One undo step. It replaces any preview, and its patches arrive before the answer. With `fadeCuts`, each edge that
   * it exposes gets a short fade.
   */
  edit(params: { edit: Edit; fadeCuts?: boolean }): null;
  /**
   * Shows and plays an edit without keeping it. Each preview replaces the one before, so a drag sends its whole
   * movement so far, and ends with `edit`, or with null to cancel.
   */
  preview(params: { edit: Edit | null }): null;
  /**
   * Shows and plays the result of an edit or a task without keeping it, and makes ready whatever audio that needs. With
   * neither it ends the trial, as any edit does. Null if it has ended, or another has overtaken it.
   */
  tryOut(params: {
    edit?: Edit;
    task?: AudioTask;
    fadeCuts?: boolean;
  }): { warnings: readonly string[] } | null;
  undo(params: object): null;
  redo(params: object): null;
  goToHistory(params: { position: number }): null;
  /** Runs in the background as a job, and makes one undo step. With no session open, `import` makes one. */
  runTask(params: { task: AudioTask }): null;
  /** Points a missing file at a new place, and other missing files at their namesakes beside it. */
  relink(params: { from: string; to: string }): null;
  /** What `exportAudio` needs to run a job, saved or not, and the names of its files within its folder. It writes nothing. */
  planExport(params: { job: ExportJob; clips?: string[]; video?: string }): {
    options: ExportOptions;
    names: string[];
  };
  /** Keeps these rules in `checks` too, without adding them to the session, until it is called again. */
  checkAlso(params: { checks: readonly Check[] }): null;
  /** Runs in the background as a job. Null if it was cancelled. What was exported is kept as `snapshot`, if that is named. */
  exportAudio(params: { options: ExportOptions; snapshot?: string }): ExportResult | null;
  /** The names of the files within their folder. It writes nothing. */
  planVariations(params: { options: VariationOptions }): string[];
  /** Runs as `exportAudio` does. Each file carries its recipe. */
  exportVariations(params: { options: VariationOptions }): ExportResult | null;
  /** Gives a strip the chain that an exported variation was made with, as one undo step. */
  restoreRecipe(params: { strip: string; path: string }): { hasRecipe: boolean };
  /** Writes the notes as a Standard MIDI File. The answer is what could not be carried, if there is anything. */
  exportMidi(params: { path: string; type: 0 | 1; overwrite: boolean }): readonly string[] | null;
  cancelJob(params: { id: number }): null;

  play(params: { untilFrame?: number }): null;
  record(params: object): null;
  punchOut(params: object): null;
  stop(params: object): null;
  locate(params: { frame: number }): null;
  scrub(params: { frame: number }): null;
  captureRecent(params: object): null;
  watch(params: Watch): null;
  /** It lasts until the session is closed, and never reaches an export. */
  monitor(params: Partial<MonitorSettings>): null;
  /** How fast play goes, at the same pitch. It never reaches an export. */
  review(params: { speed: number }): null;
  resetMeters(params: object): null;
  /** The linear peak of each of the server's clients, by its id, between the last two calls. */
  serverLevels(params: object): Readonly<Record<number, number>>;
  /** From 0 to 127, as `sndioctl` would. */
  setClientVolume(params: { id: number; volume: number }): null;
  peaks(params: SourceWindow): Float32Array;
  spectrogram(params: SourceWindow): Uint8Array;
  transients(params: TransientQuery): Float32Array;

  /** Each key that is given is replaced whole, but for what another running copy has stored in it meanwhile. */
  changeSettings(params: Partial<Settings>): null;
  /** Refreshes `devices` and `midi`. */
  scanDevices(params: object): null;
  calibrate(params: object): { latencyFrames: number };
  /** Times the way through a hardware insert, and sets its `delay`. */
  measureInsert(params: { strip: string; effect: string }): { latencyFrames: number };
  /** Freezes in real time every strip with a hardware insert, or one and those it hears. Null if it was cancelled. */
  printInserts(params: { strip?: string }): { strips: string[] | null };
  learnMidi(params: { target: ParamRef | null }): null;
  /** The track that is played while none is armed. `isReady` says that the window may play it, so it must answer at once. */
  focusNotes(params: { track: string | null; isReady: boolean }): null;
  /** MIDI channel messages from the computer's keyboard. They are recorded as a port's are. */
  playNotes(params: { messages: number[][] }): null;
  /** These sound on a track in place of those that were last asked for, so an empty list ends them. None is recorded. */
  auditionNotes(params: { track: string; notes: { key: number; velocity: number }[] }): null;

  /** For the browser's file chooser: folders, sessions, audio files and archives, going by their names. */
  listFolder(params: { path: string; allFiles?: boolean }): FolderListing;
  /** What lies in a folder or under it, and has all the words in its path from there. The nearest come first. */
  searchFolder(params: { path: string; words: string; allFiles?: boolean }): Search;
  describeFiles(params: { paths: string[]; withRootKeys?: boolean }): (FileFacts | null)[];
  /** Starts reading a file for `auditionMore`, from its first sound. Null ends that. */
  audition(params: { path: string | null }): null;
  /** Null at the end of the file. */
  auditionMore(params: object): AuditionPiece | null;
  /**
   * For files dropped on a browser, which hides their paths: appends up to 512 KiB to a temporary file,
   * which `offset` 0 starts, and returns its path to import.
   */
  upload(params: { name: string; offset: number; bytes: Uint8Array }): { path: string };
  /** Those of these files that need FFmpeg, if it is missing. The window may then read them, to decode them itself. */
  findUndecodable(params: { files: readonly string[] }): { files: { path: string; size: number }[] };
  readUndecodable(params: { path: string; offset: number; length: number }): { bytes: Uint8Array };
}

export type Method = keyof Requests;
export type ParamsOf<Name extends Method> = Parameters<Requests[Name]>[0];
export type ResultOf<Name extends Method> = ReturnType<Requests[Name]>;

export interface Notice {
  readonly level: 'info' | 'warning' | 'error';
  readonly text: string;
}

export type HostEvent =
  | { readonly type: 'state'; readonly changes: Partial<HostState> }
  | { readonly type: 'session'; readonly session: Session | null }
  | { readonly type: 'patches'; readonly patches: readonly Patch[] }
  | { readonly type: 'frame'; readonly frame: MeterFrame }
  | ({ readonly type: 'notice' } & Notice);

export type Answer = { readonly result: unknown } | { readonly error: string };
