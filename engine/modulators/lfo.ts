import { choiceParam, numberParam } from '../effects/parameters.ts';
import { defineModulator, placesOf } from './definition.ts';
import { Edge, amountParam, paceParams, smoothParam } from './shared.ts';

const params = {
  shape: choiceParam({
    label: 'Shape',
    description:
      'The sine and the triangle rise from 0, the square starts high, and the saws start at one end.',
    options: [
      { value: 'sine', label: 'Sine' },
      { value: 'triangle', label: 'Triangle' },
      { value: 'square', label: 'Square' },
      { value: 'saw', label: 'Saw up' },
      { value: 'saw-down', label: 'Saw down' },
    ],
    default: 'sine',
  }),
  ...paceParams('period', 1),
  phase: numberParam({
    label: 'Phase',
    description: 'How far into its period it is at the start of the timeline.',
    unit: 'degrees',
    min: 0,
    max: 360,
    default: 0,
  }),
  smooth: { ...smoothParam(), when: { shape: ['square', 'saw', 'saw-down'] } },
  amount: amountParam(),
};
const AT = placesOf(params);

export const lfo = defineModulator({
  type: 'lfo',
  label: 'LFO',
  description: 'A repeating shape, free or in step with the tempo. Its phase is locked to the timeline.',
  params,
  isBipolar: true,
  reach: 'amount',
  periodOf: () => 1,
  create({ shape }) {
    const edge = new Edge();
    const direction = shape === 'saw-down' ? -1 : 1;
    edge.stepsInCycle = shape === 'square' ? 2 : 1;
    return (moment) => {
      const { figures } = moment;
      moment.cycles += figures[AT.phase] / 360;
      const phase = moment.cycles - Math.floor(moment.cycles);
      edge.smooth = figures[AT.smooth];
      if (shape === 'sine') {
        moment.output = Math.sin(2 * Math.PI * phase);
      } else if (shape === 'triangle') {
        moment.output = 1 - 4 * Math.abs(phase - (phase < 0.75 ? 0.25 : 1.25));
      } else if (shape === 'square') {
        edge.to = phase < 0.5 ? 1 : -1;
        edge.from = -edge.to;
        edge.progress = 2 * (phase < 0.5 ? phase : phase - 0.5);
        edge.cross(moment);
      } else {
        edge.to = direction * (2 * phase - 1);
        edge.from = direction;
        edge.progress = phase;
        edge.cross(moment);
      }
      moment.output *= figures[AT.amount];
    };
  },
});
