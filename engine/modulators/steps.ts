import { fractionParam } from '../effects/motion-params.ts';
import { numberParam, type NumberParam } from '../effects/parameters.ts';
import { defineModulator, placesOf } from './definition.ts';
import { Edge, amountParam, paceParams, smoothParam } from './shared.ts';

export const MAX_STEPS = 16;
export const STEP_GROUP = 'Steps';
const PATTERN = [1, 0, 0.5, 0.25];

export const stepParam = (index: number): `step${number}` => `step${index + 1}`;

const levels: Record<`step${number}`, NumberParam> = Object.fromEntries(
  Array.from({ length: MAX_STEPS }, (_, index) => [
    stepParam(index),
    {
      ...fractionParam(`Step ${index + 1}`, 'The output during that step.', PATTERN[index % PATTERN.length]),
      group: STEP_GROUP,
    },
  ]),
);
const params = {
  ...paceParams('step', 4),
  length: numberParam({
    label: 'Length',
    description: 'How many steps play before the first comes again.',
    min: 1,
    max: MAX_STEPS,
    default: 8,
    integer: true,
  }),
  smooth: smoothParam(),
  amount: amountParam(),
  ...levels,
};
const AT = placesOf(params);
const FIRST_STEP = Object.keys(params).indexOf(stepParam(0));

export const steps = defineModulator({
  type: 'steps',
  label: 'Steps',
  description: 'A row of up to 16 values, played in turn from the start of the timeline.',
  params,
  whenAdded: { beats: 0.25 },
  reach: 'amount',
  periodOf: ({ length }) => length,
  create() {
    const edge = new Edge();
    return (moment) => {
      const { figures, cycles } = moment;
      const length = Math.round(figures[AT.length]);
      const count = Math.max(0, Math.floor(cycles));
      edge.from = figures[FIRST_STEP + ((count + length - 1) % length)];
      edge.to = figures[FIRST_STEP + (count % length)];
      edge.progress = cycles - count;
      edge.smooth = figures[AT.smooth];
      edge.cross(moment);
      moment.output *= figures[AT.amount];
    };
  },
});
