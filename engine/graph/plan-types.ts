// A render plan is plain data, so it crosses to worker threads as it is.
import type { ContainerPart } from '../effects/containers/parts.ts';
import type { ParamValues } from '../effects/parameters.ts';
import type { PluginBinding, PluginRef } from '../effects/plugin/types.ts';
import type { SampleFacts, Zone } from '../instruments/sampler/zones.ts';
import type { Fades, FrameRange, SourceShape, Tempo } from '../session/types.ts';
import type { ControlPlan, Lane } from './lanes.ts';
import type { Score } from './notes/score.ts';

/** A source that is ready to play: a file with frames of one size, at the session's rate. */
export interface PlayableSource extends SourceShape {
  readonly path: string;
  /** Differs once the file that it comes from has been replaced. */
  readonly stamp?: string;
  /** For a converted rate: its first frames and as many of its last, as they are when all of it is looped. */
  readonly seam?: PlayableSource;
  /** For a sampler's file, which keeps its own rate. */
  readonly sample?: SampleFacts;
}

/** Crossfades are already worked into its fades. */
export interface ClipPlan extends Readonly<Fades> {
  readonly source: PlayableSource;
  readonly channel: number | null;
  readonly start: number;
  readonly offset: number;
  readonly length: number;
  readonly gain: number;
  readonly loop: FrameRange | null;
}

/** What a track plays from disk. */
export interface FeedPlan {
  readonly trackId: string;
  readonly channelCount: number;
  /** Set if the track has a layout. A clip with other channels then counts as the usual layout for them. */
  readonly speakerMask?: number;
  /** In order of start. */
  readonly clips: readonly ClipPlan[];
  /** The end of a frozen track's rendering, which is played but does not lengthen the song. */
  readonly marginFrames: number;
}

export interface EffectPlan {
  readonly id: string;
  readonly type: string;
  /** Equal for effects that one running processor can serve: the same type, channels and structural values. */
  readonly shape: string;
  readonly channelCount: number;
  readonly params: ParamValues;
  /** Each file that a parameter names, once it is ready to play. */
  readonly files: Readonly<Record<string, PlayableSource>>;
  readonly zones?: readonly Zone[];
  readonly automation: Readonly<Record<string, Lane>>;
  readonly bypass: boolean;
  readonly sidechain: string | null;
  readonly branches?: readonly { readonly id: number; readonly effects: readonly EffectPlan[] }[];
  /** Set where a running container derives its own small effects from its plan. */
  readonly part?: ContainerPart;
  /** A plug-in as the session has it, and its strip's name. Before a plan is run, `binding` takes their place. */
  readonly plugin?: PluginRef;
  readonly owner?: string;
  readonly binding?: PluginBinding;
}

export interface ModulatorPlan {
  /** What lanes know it by. */
  readonly key: string;
  readonly type: string;
  readonly params: ParamValues;
  readonly lanes: Readonly<Record<string, Lane>>;
  /** What a follower listens to, if not the strip that runs it. */
  readonly sidechain: string | null;
  /** It runs before all else, or waits for the strip's own input or for the output of its effects. */
  readonly turn: 'first' | 'input' | 'output';
  /** Whether it is a follower, or a follower moves it. */
  readonly followsSound: boolean;
  /** Its id, unless another that runs for the same modulator is shown in the window. */
  readonly shownAs: string | null;
}

/** One signal that a bus sums: another strip's output, or one of its sends. */
export interface InputPlan {
  readonly from: string;
  readonly kind: 'output' | 'post-fader' | 'pre-fader';
  readonly gainDb: ControlPlan;
  /** False while a solo elsewhere silences this path. */
  readonly isOpen: boolean;
  /** It is open during a solo only for the sake of a sidechain, and is not heard. */
  readonly onlyKeys?: boolean;
  /** The speakers of the signal, and of the bus. */
  readonly fromSpeakerMask?: number;
  readonly toSpeakerMask?: number;
}

export interface StripPlan {
  readonly id: string;
  /** The place of its meters: tracks, then buses, then the master, in the session's order. -1 for none. */
  readonly meterIndex: number;
  /** True for a track, a frozen bus and a chain of clips. The inputs are added to the feed. */
  readonly hasFeed: boolean;
  /** How late the feed is already, where it is a recording of the strip's own effects. Absent means 0. */
  readonly feedLatencyFrames?: number;
  readonly inputs: readonly InputPlan[];
  /** What would feed a frozen bus. */
  readonly idleInputs?: readonly InputPlan[];
  readonly inputChannelCount: number;
  /** After the effects, which may widen mono. */
  readonly chainChannelCount: number;
  /** After the panner. */
  readonly outputChannelCount: number;
  /** The speakers before the panner and after it, above two channels. None means an even ring. */
  readonly speakerMask?: number;
  readonly outputSpeakerMask?: number;
  /** A track's instrument is the first of them. */
  readonly effects: readonly EffectPlan[];
  /** All that its lanes need, each after those that move it. */
  readonly modulators: readonly ModulatorPlan[];
  /** What the instrument plays. Absent on a frozen track, and on a strip that has none. */
  readonly score?: Score;
  /** The strip's fader, then those of its VCA and its folders. */
  readonly gainsDb: readonly ControlPlan[];
  /** The strip's mute, then those of its VCA and its folders: 1 for on. */
  readonly mutes: readonly ControlPlan[];
  readonly pan: ControlPlan;
  readonly azimuth: ControlPlan;
  readonly width: ControlPlan;
  readonly invert: boolean;
  /** An output of the graph: it is lined up with all the others, and can be read. */
  readonly isOutput: boolean;
  /** The device channel for each output channel, or none. */
  readonly deviceOutputs: readonly number[];
}

export interface Plan {
  readonly sampleRate: number;
  readonly tempo: Tempo;
  /** The end of the last clip. */
  readonly endFrame: number;
  /** One for each strip that has a feed. */
  readonly feeds: readonly FeedPlan[];
  /** Every strip comes after those that it listens to. */
  readonly strips: readonly StripPlan[];
}

export type OutputPlan = Pick<StripPlan, 'id' | 'deviceOutputs' | 'outputSpeakerMask'>;

/** The results of effects' slow set-up, by `EffectPlan.shape`. */
export type PreparedEffects = ReadonlyMap<string, readonly Float32Array[]>;

/** A place in a chain: the strip's input when `effect` is null, else an effect's output or an inner stage. */
export interface ProbePoint {
  readonly strip: string;
  readonly effect: string | null;
  readonly stage: number | null;
}

/** What the person is looking at and trying out. None of it reaches an export. */
export interface Watch {
  /** The strip whose effects report their live figures. */
  readonly strip: string | null;
  /** At most MAX_PROBES points whose waveform and spectrum are wanted. */
  readonly probes: readonly ProbePoint[];
  /** Heard in place of the master. */
  readonly listen: ProbePoint | null;
  /** An effect that is heard bypassed, at the loudness that it has when on. */
  readonly compare: { readonly strip: string; readonly effect: string } | null;
}

export const NO_WATCH: Watch = { strip: null, probes: [], listen: null, compare: null };
