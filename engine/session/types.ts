// The session as it is held in memory, with every default filled in. Values are never changed in place: an
// edit makes a new session that shares all untouched parts, so identity tells what changed.
// Positions and lengths are frames at the session's rate.
import type { PluginRef } from '../effects/plugin/types.ts';
import type { Bends } from './bends/types.ts';
import type { Check } from './checks/types.ts';
import type { ExportSettings } from './export-settings.ts';
import type { ParamValues } from '../effects/parameters.ts';
import type { Zone } from '../instruments/sampler/zones.ts';
import type { PresetNumber } from '../instruments/soundfont/presets.ts';
import type { Tempo } from '../tempo/types.ts';
import type { NoteClip, NoteInput, NoteOutput, NoteRecordMode } from './notes/types.ts';

export type { Tempo };

/** The usual speakers for however many channels a strip has. */
export const USUAL_LAYOUT = 'usual';
export const MASTER_ID = 'master';

export const FADE_SHAPES = ['linear', 'equal-power', 'fast', 'slow', 's-curve'] as const;
export type FadeShape = (typeof FADE_SHAPES)[number];

export const AUTOMATION_MODES = ['off', 'read', 'touch', 'latch', 'write'] as const;
export type AutomationMode = (typeof AUTOMATION_MODES)[number];

export const MONITOR_MODES = ['off', 'on', 'auto'] as const;
export type MonitorMode = (typeof MONITOR_MODES)[number];

export const STRETCH_MODES = ['grains', 'studio'] as const;
export type StretchMode = (typeof STRETCH_MODES)[number];

export const TIMEBASES = ['time', 'beats'] as const;
export type Timebase = (typeof TIMEBASES)[number];

/** From `start` up to, but without, `end`. */
export interface FrameRange {
  start: number;
  end: number;
}

/** What a clip plays: a file at the session's rate, with its speed changed, then stretched and transposed, then reversed. */
export interface SourceRef extends Partial<Bends> {
  /** Relative to the session's folder, or absolute. */
  file: string;
  /** Varispeed: 2 is twice as fast and an octave up. */
  speed: number;
  /** 2 is twice as long at the same pitch. */
  stretch: number;
  /** Absent means `grains`. A transposed source is `studio` whatever this says. */
  stretchMode?: StretchMode;
  /** Transposes, and keeps the length. Absent means 0. */
  semitones?: number;
  /** Leaves the resonances where they were before `semitones`. Absent means false. */
  keepFormants?: boolean;
  reverse: boolean;
}

/** Any source, an instrument's too. */
export interface SampledRef extends SourceRef {
  /** An instrument plays the whole file at its own rate, or one preset of a SoundFont. The included font's file is ''. */
  readonly sampled?: 'whole' | PresetNumber;
}

export interface Fades {
  /** From the clip's start to the end of the fade. In a piece that was cut out of a fade, it may be the longer. */
  fadeIn: number;
  fadeOut: number;
  /** How much of the fade lies outside the clip, which was cut within it. */
  fadeInBefore: number;
  fadeOutAfter: number;
  fadeInShape: FadeShape;
  fadeOutShape: FadeShape;
}

export interface Clip extends Required<SourceRef>, Fades {
  /** Unique among all clips and takes. */
  id: string;
  /** Empty for the file's name. */
  name: string;
  start: number;
  /** Where in the source the clip begins. */
  offset: number;
  /** 0 stands for "to the end of the source" until the source has been measured. */
  length: number;
  gainDb: number;
  /** Where this clip partly overlaps another, the two crossfade. Otherwise they sum. */
  crossfade: boolean;
  mute: boolean;
  /** One channel of the source, from 0, or null for all of them. */
  channel: number | null;
  /** On reaching `end` in the source, the clip goes on from `start`. */
  loop: FrameRange | null;
  /** They follow its gain and fades, and come before the track's. They take no automation and no sidechain. */
  effects: EffectSlot[];
  /** Its own tempo, if it keeps its beats and stretches to the song's. */
  bpm: number | null;
}

export interface EffectSlot {
  /** Unique on its strip, however deep it lies. */
  id: string;
  type: string;
  /** Every parameter of the effect. */
  params: ParamValues;
  bypass: boolean;
  /** The strip whose signal, after its effects and before its fader and mute, keys this effect. */
  sidechain: string | null;
  /** Only a container has them. Their levels and edges are among its `params`. */
  branches?: Branch[];
  /** Only a sampler has them. */
  zones?: Zone[];
  /** For the type `plugin`. Its `params` are the plug-in's own, and one that is missing is left to the plug-in. */
  plugin?: PluginRef;
}

export interface Branch {
  /** Unique in its container, and the number in the names of its parameters. */
  id: number;
  effects: EffectSlot[];
}

export interface ModulationTarget {
  /** A number of the same strip, named as a lane names it. */
  param: string;
  /** This much times the modulator's output is added: in octaves for a frequency, or else in the parameter's unit. */
  depth: number;
}

export interface Modulator {
  /** Unique among its strip's modulators. */
  id: string;
  type: string;
  /** Empty for the name of its type. */
  name: string;
  /** Every parameter of the modulator. */
  params: ParamValues;
  bypass: boolean;
  /** The strip that a follower listens to, as an effect does. Null is its own. */
  sidechain: string | null;
  targets: ModulationTarget[];
}

/** How far variations may turn a parameter. */
export interface VariedRange {
  param: string;
  min: number;
  max: number;
}

export interface Variation {
  seed: number;
  /** By parameter, named as a lane names it. */
  values: Record<string, number>;
}

export interface Send {
  /** A bus. A strip has at most one send to each. */
  to: string;
  gainDb: number;
  preFader: boolean;
}

export interface AutomationPoint {
  at: number;
  value: number;
  /** Bends the segment that starts here: 0 is straight, and a positive curve starts slowly. */
  curve: number;
}

export interface AutomationLane {
  /**
   * `gainDb`, `pan`, `azimuth`, `width`, `mute`, `sends.BUS.gainDb`, `effects.ID.NAME`, `instrument.NAME` or
   * `modulators.ID.NAME`.
   */
  param: string;
  /** In order of time. A lane with no points leaves the static value in force. */
  points: AutomationPoint[];
}

/** Anything with a fader: a strip or a VCA. Their ids are unique together. */
export interface Fader {
  id: string;
  name: string;
  /** `#rrggbb`, or null for the colour that `colorOf` picks. */
  color: string | null;
  gainDb: number;
  mute: boolean;
  solo: boolean;
  automation: AutomationLane[];
  automationMode: AutomationMode;
  /** The bus or VCA that holds it on the screen, and is thereby a folder. */
  folder: string | null;
  /** For a folder: what it holds is hidden. */
  folded: boolean;
}

export interface Strip extends Fader {
  /** From 1 to 8. Null: a track follows its clips, and a bus or the master is stereo. */
  channels: number | null;
  /** Its speakers: `USUAL_LAYOUT`, a name such as `5.1`, or a list such as `L R LFE`. Null: an even ring. */
  layout: string | null;
  /** From -1, left, to 1, right. */
  pan: number;
  /** Degrees clockwise from the front. It replaces `pan` into more than two channels. */
  azimuth: number;
  /** 0 is mono, 1 unchanged, and 2 doubles the side signal. */
  width: number;
  invert: boolean;
  soloSafe: boolean;
  /** What its clips and automation keep when the tempo changes. Markers, the loop and VCAs go by the master's. */
  timebase: Timebase;
  /** A bus, the master, or null for nowhere. */
  output: string | null;
  /** Device channels, from 0, that also get this strip's output. Null: none, or the first ones for the master. */
  deviceOutputs: number[] | null;
  vca: string | null;
  /** A rendering of the clips, or of a bus's inputs, through the effects, from frame 0, that plays in their place. */
  frozen: string | null;
  /** How many frames at the end of that file only let filters ring out. They do not lengthen the song. */
  frozenMargin: number;
  effects: EffectSlot[];
  sends: Send[];
  modulators: Modulator[];
  variedRanges: VariedRange[];
  /** Those that have been kept. None is heard until it is used. */
  variations: Variation[];
}

export interface Track extends Strip {
  /** In order of start. */
  clips: Clip[];
  /** Recorded passes, a lane each. They are not heard; comping copies ranges of them into `clips`. */
  takes: Clip[];
  /** It plays the notes, before the effects. Only a track with one holds notes, and it records notes and not audio. */
  instrument: EffectSlot | null;
  /** In order of beat. */
  noteClips: NoteClip[];
  /** As `takes` are to `clips`. */
  noteTakes: NoteClip[];
  noteInput: NoteInput;
  /** A MIDI port that gets the track's notes too. */
  noteOutput: NoteOutput | null;
  noteRecordMode: NoteRecordMode;
  /** The window selects, cuts, moves, comps and stretches the tracks of one group together. */
  editGroup: string | null;
  armed: boolean;
  /** Device channels, from 0, that the track records. */
  inputs: number[];
  /** A sub-device of the audio server, whose two channels `inputs` then mean. Other programs play into it. */
  subDevice: string | null;
  monitor: MonitorMode;
  /** In pixels. */
  height: number;
  view: 'waveform' | 'spectrogram';
}

export interface Marker {
  id: string;
  name: string;
  at: number;
  /** Above 0, the marker is a region. */
  length: number;
  /** It shows a gap in a recording, and is not exported. Absent: only if it has one of the recorder's names. */
  fault?: boolean;
}

export interface SwitchedRange extends FrameRange {
  enabled: boolean;
}

export interface Metronome {
  enabled: boolean;
  gainDb: number;
  countInBars: number;
}

/** One parameter of one strip or VCA. */
export interface ParamRef {
  strip: string;
  param: string;
}

export interface MidiBinding extends ParamRef {
  /** From 1 to 16. */
  channel: number;
  controller: number;
}

/** An export that is saved with the session. What it leaves out has the default of `exportSession`. */
export interface ExportJob extends ExportSettings {
  name: string;
  /** Relative to the session's folder, or absolute. The default is `exports`. */
  folder?: string;
  /** Without an extension. The default is the job's name. */
  file?: string;
  /** False for stems alone. */
  mix?: boolean;
  /** Those that feed the master, every track, or tracks and buses by id. They go into the folder `FILE stems`. */
  stems?: 'master' | 'tracks' | string[];
  span?: FrameRange | 'regions' | 'clips';
  /** With a span of `clips`: only those on these tracks. */
  tracks?: string[];
  namePattern?: string;
}

/** A recording to compare the mix with. It is heard only through the monitor section. */
export interface Reference {
  file: string;
  /** The moment of the file that plays at frame 0. The file repeats. */
  offsetSeconds: number;
}

export interface Session {
  version: 1;
  sampleRate: number;
  tempo: Tempo;
  tracks: Track[];
  buses: Strip[];
  vcas: Fader[];
  master: Strip;
  /** In order of time. */
  markers: Marker[];
  loop: SwitchedRange;
  punch: SwitchedRange;
  metronome: Metronome;
  midi: MidiBinding[];
  /** Written into exports: `title`, `artist`, `album` and so on. */
  tags: Record<string, string>;
  exports: ExportJob[];
  reference: Reference | null;
  /** What the mix must meet before it is delivered. */
  checks: Check[];
}

/** What is known of a source once it is ready to play. */
export interface SourceShape {
  readonly channelCount: number;
  readonly frames: number;
}

/** Undefined for a source that is missing or not yet ready. */
export type SourceLookup<Source extends SourceShape = SourceShape> = (
  source: SourceRef,
) => Source | undefined;
