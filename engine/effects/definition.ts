import { WavedeskError } from '../errors.ts';
import type { TempoMap } from '../tempo/tempo-map.ts';
import type { NoteEvents } from './note-events.ts';
import type { Outboard } from './outboard.ts';
import { allows, describeRange } from './parameters.ts';
import type { Condition, ParamSpecs, ParamValue, ParamValues, ValuesOf } from './parameters.ts';

export type EffectFamily =
  | 'Utility'
  | 'Filter'
  | 'Distortion'
  | 'Dynamics'
  | 'Granular'
  | 'Space'
  | 'Motion'
  | 'Voice'
  | 'Instrument'
  | 'Plug-in';

/** The id of every instrument's slot, which no effect can have. It is not written to the file. */
export const INSTRUMENT_ID = '(instrument)';

/** Fixed for a processor's life. */
export interface EffectContext {
  readonly sampleRate: number;
  /** From 1 to 8. */
  readonly channelCount: number;
  /** @internal The way to hardware, where there is one. */
  readonly outboard?: Outboard;
}

export interface PrepareContext extends EffectContext {
  /** Up to `maxFrames` of each channel of an audio file, at `sampleRate`. */
  readAudio(file: string, maxFrames: number): Float32Array[];
}

/** One stretch of audio. All of its arrays lie in kernel memory, and are valid from 0 to `frames`. */
export interface Block {
  /** Processed in place. The samples are finite. */
  channels: readonly Float32Array[];
  /** From 1 to MAX_BLOCK_FRAMES. */
  frames: number;
  /** True only if `channels` are known to be all zeros. The chain and the unit keep it, and processors ignore it. */
  isSilent: boolean;
  /** The timeline frame of the first input sample. Negative while latency fills. */
  timelineFrame: number;
  /** For an effect that `followsTempo`: the tempo at the last control point, which holds for all of the block. */
  tempoBpm: number;
  /** Gives the beat, bar and tempo at a timeline frame. Absent means `tempoBpm` throughout. */
  tempo?: TempoMap;
  /** Where the playhead rests while the transport is stopped. `timelineFrame` then runs on, for the tails. */
  heldFrame?: number | null;
  /** The key signal, in time with `channels`, or null. It may have another number of channels. */
  sidechain: readonly Float32Array[] | null;
  /** What an instrument plays. Effects ignore it. */
  notes?: NoteEvents | null;
  /** The index in `stages` of an inner signal to copy to `stageOutput`, or -1. */
  probedStage: number;
  stageOutput: readonly Float32Array[];
}

/** What automation did before the frame at which playing starts. */
export interface ParamHistory {
  /** The sum of `rateOf` a parameter's value over the frames from 0 to `frame`, or null if it is not automated. */
  sumTo(name: string, frame: number, rateOf: (value: number) => number): number | null;
}

/** Runs on the audio thread: no method allocates, and the output never depends on how audio is cut into blocks. */
export interface Processor<Values = ParamValues> {
  /** How late the output is. Absent means 0. */
  readonly latencyFrames?: number;
  /** Live figures for the effect's editor, such as gain reduction. Its length is the definition's `displayLength`. */
  readonly display?: Float32Array;
  /** Takes the current values: once before the first `reset`, then at control points where one has moved. */
  update(values: Values): void;
  /** Forgets all audio, reseeds random sources and settles ramps, as if newly made. */
  reset(): void;
  /** Follows each reset, and each jump of the timeline, so that an oscillator can find its phase. */
  locate?(timelineFrame: number, history: ParamHistory): void;
  /** Writes the fully wet signal. */
  process(block: Block): void;
}

export interface TailContext extends EffectContext {
  readonly tempoBpm: number;
  readonly prepared: readonly Float32Array[];
  /** For an instrument, the keys that the song plays. Absent means any. */
  readonly keys?: ReadonlySet<number>;
}

export interface EffectDefinition<Specs extends ParamSpecs = ParamSpecs> {
  /** The name in session.json. */
  readonly type: string;
  readonly label: string;
  readonly family: EffectFamily;
  readonly description: string;
  /** Other words that people search for it by. */
  readonly keywords?: string;
  readonly params: Specs;
  /**
   * What a newly added instance gets in place of a default. A default is what a missing parameter means in a stored
   * session, so it never changes, and a better value goes here. `defineEffect` spells these out in each preset.
   */
  readonly whenAdded?: Partial<ValuesOf<Specs>>;
  readonly presets: Readonly<Record<string, Partial<ValuesOf<Specs>>>>;
  readonly takesSidechain?: boolean;
  /** It reads `Block.tempoBpm`, so its blocks are cut where that changes. */
  readonly followsTempo?: boolean;
  /** For the editor: the sidechain is heeded only while this holds. */
  readonly sidechainWhen?: Condition;
  /** The effect makes a stereo image, so a mono track becomes stereo before it. */
  readonly widens?: boolean;
  /** Labels of the inner signals that the probe can show. */
  readonly stages?: readonly string[];
  readonly displayLength?: number;
  /** Slow set-up, such as filter design, done away from the audio thread. It may use structural parameters only. */
  prepare?(values: ValuesOf<Specs>, context: PrepareContext): readonly Float32Array[];
  create(
    values: ValuesOf<Specs>,
    context: EffectContext,
    prepared: readonly Float32Array[],
  ): Processor<ValuesOf<Specs>>;
  /**
   * For the editor: the wet signal's gain at each frequency, or that of the blend where only the blend has a shape.
   * `figures` is the processor's `display`, for a response that moves. It must not use kernel memory.
   */
  responseDb?(
    values: ValuesOf<Specs>,
    sampleRate: number,
    figures?: ArrayLike<number>,
  ): (frequencyHz: number) => number;
  /** For the editor: the wet output for a steady input sample. It must not use kernel memory. */
  transfer?(values: ValuesOf<Specs>): (sample: number) => number;
  /** True if it sounds on for as long as the timeline runs, without any input. Such a strip cannot be frozen. */
  isEndless?(values: ValuesOf<Specs>): boolean;
  /** How long the effect rings on after its input ends, which lengthens an export. Absent means 0. */
  tailSeconds?(values: ValuesOf<Specs>, context: TailContext): number;
  /**
   * How long its state matters after its tail, as a compressor's release does. After that much silence the effect
   * is not run, and the next sound finds it reset. Absent means 0, and Infinity keeps it running.
   */
  memorySeconds?(values: ValuesOf<Specs>): number;
}

/** Checks an effect against its own parameter table, and gives it the type that the registry holds. */
export function defineEffect<Specs extends ParamSpecs>(
  definition: EffectDefinition<Specs>,
): EffectDefinition {
  const presets = Object.entries(definition.presets).map(([name, values]) => [
    name,
    { ...definition.whenAdded, ...values },
  ]);
  return { ...definition, presets: Object.fromEntries(presets) } as unknown as EffectDefinition;
}

/** The presets to choose from. The first, Default, is what a newly added instance gets. */
export function listedPresets({
  whenAdded = {},
  presets,
}: Pick<EffectDefinition, 'whenAdded' | 'presets'>): Record<string, ParamValues> {
  return { Default: whenAdded, ...presets } as Record<string, ParamValues>;
}

/** An effect, or anything else that describes its parameters as one does. */
export type HasParams = Pick<EffectDefinition, 'type' | 'params'>;

/** Why an effect refuses a value, as the end of a sentence that starts with the parameter; or null. */
export function paramProblem(definition: HasParams, name: string, value: unknown): string | null {
  if (!Object.hasOwn(definition.params, name)) {
    return `is not a parameter of ${definition.type}, which has ${Object.keys(definition.params).join(', ')}`;
  }
  const param = definition.params[name];
  if (allows(param, value)) return null;
  const shown = typeof value === 'number' ? String(value) : JSON.stringify(value);
  return `must be ${describeRange(param)}, not ${shown}`;
}

/** Every parameter's value: those given, checked, and the defaults for the rest. */
export function resolveParams(
  definition: HasParams,
  given: Readonly<Record<string, unknown>> = {},
): ParamValues {
  const values: Record<string, ParamValue> = {};
  for (const [name, param] of Object.entries(definition.params)) values[name] = param.default;
  for (const [name, value] of Object.entries(given)) {
    const problem = paramProblem(definition, name, value);
    if (problem !== null) throw new WavedeskError(`${definition.type}: ${name} ${problem}.`);
    values[name] = value as ParamValue;
  }
  return values;
}
