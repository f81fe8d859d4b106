import { Random } from '../dsp/random.ts';
import { seedParam } from '../effects/motion-params.ts';
import { defineModulator, placesOf } from './definition.ts';
import { Edge, amountParam, paceParams, smoothParam } from './shared.ts';

const params = {
  ...paceParams('step', 2),
  smooth: smoothParam(),
  seed: { ...seedParam(), structural: true },
  amount: amountParam(),
};
const AT = placesOf(params);

export const random = defineModulator({
  type: 'random',
  label: 'Random',
  description: 'A new value at each step. The seed and the place on the timeline decide it, so it repeats.',
  params,
  reach: 'amount',
  create({ seed }) {
    const source = new Random();
    const edge = new Edge();
    return (moment) => {
      const { figures, cycles } = moment;
      const count = Math.max(0, Math.floor(cycles));
      source.reseed(seed, (count - 1) | 0);
      edge.from = source.next();
      source.reseed(seed, count | 0);
      edge.to = source.next();
      edge.progress = cycles - count;
      edge.smooth = figures[AT.smooth];
      edge.cross(moment);
      moment.output *= figures[AT.amount];
    };
  },
});
