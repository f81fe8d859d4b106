// A move of a fader or knob as four numbers, so that the threads that render need not be sent the strip again.
import { everyEffect, mapEffects } from '../effects/nesting.ts';
import { areEqual } from '../session/diff.ts';
import type { EffectPlan, StripPlan } from './plan-types.ts';

const PARTS = ['gainsDb', 'mutes', 'pan', 'azimuth', 'width', 'inputs', 'effects'] as const;

export interface ValueChange {
  /** An index into PARTS. */
  readonly part: number;
  /** Which fader, input or effect. */
  readonly item: number;
  /** Which of an effect's parameters, in the order of its plan. */
  readonly param: number;
  readonly value: number;
}

function valuesOf(strip: StripPlan, part: (typeof PARTS)[number]): unknown[][] {
  if (part === 'effects') return everyEffect(strip.effects).map(({ params }) => Object.values(params));
  const controls = part === 'inputs' ? strip.inputs.map(({ gainDb }) => gainDb) : [strip[part]].flat();
  return controls.map(({ value }) => [value]);
}

export function withValue(strip: StripPlan, { part, item, param, value }: ValueChange): StripPlan {
  const name = PARTS[part];
  const changing = <Item>(items: readonly Item[], change: (item: Item) => Item): Item[] =>
    items.map((each, index) => (index === item ? change(each) : each));
  switch (name) {
    case 'effects': {
      const { id, params } = everyEffect(strip.effects)[item];
      const moved = { ...params, [Object.keys(params)[param]]: value };
      const effects = mapEffects(strip.effects, (effect: EffectPlan) =>
        effect.id === id ? { ...effect, params: moved } : effect,
      );
      return { ...strip, effects };
    }
    case 'inputs':
      return {
        ...strip,
        inputs: changing(strip.inputs, (input) => ({ ...input, gainDb: { ...input.gainDb, value } })),
      };
    case 'gainsDb':
    case 'mutes':
      return { ...strip, [name]: changing(strip[name], (control) => ({ ...control, value })) };
    default:
      return { ...strip, [name]: { ...strip[name], value } };
  }
}

/** The moves that turn one plan of a strip into another, or null if it takes more than moves. */
export function valueChanges(before: StripPlan, after: StripPlan): ValueChange[] | null {
  const changes = PARTS.flatMap((name, part) => {
    const old = valuesOf(before, name);
    return valuesOf(after, name).flatMap((values, item) =>
      values.flatMap((value, param) =>
        typeof value === 'number' && value !== old[item]?.[param] ? { part, item, param, value } : [],
      ),
    );
  });
  // The order of an effect's parameters is part of their address.
  const namesOf = ({ effects }: StripPlan): string[][] =>
    everyEffect(effects).map(({ params }) => Object.keys(params));
  if (!areEqual(namesOf(before), namesOf(after))) return null;
  return areEqual(changes.reduce(withValue, before), after) ? changes : null;
}
