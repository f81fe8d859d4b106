// The effects as the benchmarks run them.
import { isLive } from '../../engine/effects/parameters.ts';
import { EFFECTS } from '../../engine/effects/registry.ts';

/** What an effect needs before it does any work. */
const WORKING_PARAMS = {
  gain: { gainDb: -3 },
  convolver: { file: 'response.wav' },
  'pitch-shift': { semitones: 5 },
  transpose: { semitones: 5 },
};

/** An effect at its defaults, then at each preset. */
export const settingsOf = ({ type, presets }) =>
  Object.entries({ default: {}, ...presets }).map(([name, params]) => ({
    name,
    effect: { type, params: { ...WORKING_PARAMS[type], ...params } },
  }));

/** A lane that goes back and forth between two values, every second for ten minutes. */
export const sweep = (param, from, to) => ({
  param,
  points: Array.from({ length: 600 }, (_, index) => ({ at: index * 48_000, value: index % 2 ? to : from })),
});

/** Lanes that keep every continuous parameter of a track's first effect moving. */
export function lanesFor({ params }) {
  const moving = Object.entries(params).filter(
    ([, spec]) => isLive(spec) && spec.kind === 'number' && !spec.integer,
  );
  return moving.map(([name, { default: value, min, max }]) =>
    sweep(`effects[0].params.${name}`, value, value + 0.05 * ((value < max ? max : min) - value)),
  );
}

/** BENCH_EFFECTS=reverb,delay narrows a run to those. */
export const benchedEffects = EFFECTS.filter(
  ({ type }) => process.env.BENCH_EFFECTS?.split(',').includes(type) ?? true,
);
