import { fractionParam } from '../effects/motion-params.ts';
import { defineModulator, placesOf } from './definition.ts';

const params = { value: fractionParam('Value', 'The output.', 0) };
const AT = placesOf(params);

export const macro = defineModulator({
  type: 'macro',
  label: 'Macro',
  description: 'One knob that turns many.',
  params,
  reach: 'value',
  create: () => (moment) => {
    moment.output = moment.figures[AT.value];
  },
});
