import type { ParamSpecs, ValuesOf } from '../effects/parameters.ts';

/**
 * What a modulator's output is worked out from, and where it goes. Numbers pass in fields, because V8 allocates for
 * each fraction that goes to or from a function that it has not inlined.
 */
export class Moment {
  /** Each parameter's value, at the index that `placesOf` gives it. */
  readonly figures: Float64Array;
  /** How many periods or steps have passed since frame 0. */
  cycles = 0;
  cyclesPerSecond = 0;
  /** What its listener has heard. */
  level = 0;
  output = 0;

  constructor(specs: ParamSpecs, values: Readonly<Record<string, unknown>>) {
    this.figures = Float64Array.from(Object.keys(specs), (name) => Number(values[name]));
  }
}

/** Turns audio into a level for each frame. The result never depends on how the audio is cut into blocks. */
export interface Listener {
  reset(): void;
  /** Writes `levels` from `start` up to `end`. */
  hear(key: readonly Float32Array[], levels: Float32Array, start: number, end: number, moment: Moment): void;
}

export interface ModulatorDefinition<Specs extends ParamSpecs = ParamSpecs> {
  /** The name in session.json. */
  readonly type: string;
  readonly label: string;
  readonly description: string;
  /** One that has `paceParams` among them runs through cycles. */
  readonly params: Specs;
  /** What a newly added one gets in place of a default. */
  readonly whenAdded?: Partial<ValuesOf<Specs>>;
  /** It runs from -1 to 1. Otherwise it runs from 0. */
  readonly isBipolar?: boolean;
  /** The parameter that its output never exceeds. */
  readonly reach: keyof Specs & string;
  /** For the display: after how many cycles it repeats. Absent means never. */
  periodOf?(values: ValuesOf<Specs>): number;
  /** Gives a function that sets `output` from the rest of a moment, and from nothing that came before. */
  create(values: ValuesOf<Specs>): (moment: Moment) => void;
  /** For one that follows a sound, which its `sidechain` names. */
  listen?(sampleRate: number): Listener;
}

/** Checks a modulator against its own parameter table, and gives it the type that the registry holds. */
export function defineModulator<Specs extends ParamSpecs>(
  definition: ModulatorDefinition<Specs>,
): ModulatorDefinition {
  return definition as unknown as ModulatorDefinition;
}

export function placesOf<Specs extends ParamSpecs>(specs: Specs): Readonly<Record<keyof Specs, number>> {
  const places = Object.keys(specs).map((name, index) => [name, index]);
  return Object.fromEntries(places) as Record<keyof Specs, number>;
}

export const hasCycles = ({ params }: ModulatorDefinition): boolean => 'rate' in params;

/** Whether its output is its `reach` and nothing else, as a macro's is. */
export const isPlainValue = (definition: ModulatorDefinition): boolean =>
  !hasCycles(definition) && !definition.listen;
