import { choiceParam, numberParam, type NumberParam, type ValuesOf } from '../../effects/parameters.ts';
import { KEYBOARD_PARAMS } from '../voices/keyboard.ts';
import {
  WHILE_FILTERED,
  envelopeParams,
  filterParams,
  fractionParam,
  levelParam,
  semitonesParam,
  velocityParam,
} from '../voices/params.ts';

export const MOST_GRANULAR_VOICES = 16;

function grainParam(
  label: string,
  description: string,
  range: Pick<NumberParam, 'unit' | 'min' | 'max' | 'default' | 'taper'>,
): NumberParam {
  return numberParam({ label, description, group: 'Grains', when: { mode: ['granular'] }, ...range });
}

export const SAMPLER_PARAMS = {
  mode: choiceParam({
    label: 'Mode',
    description: `A higher key plays faster, as on tape, or plays grains of the recording at the same pace, on up to ${MOST_GRANULAR_VOICES} voices.`,
    group: 'Playing',
    options: [
      { value: 'tape', label: 'Tape' },
      { value: 'granular', label: 'Granular' },
    ],
    default: 'tape',
  }),
  position: fractionParam(
    'Playing',
    'Position',
    'Where in its zone a note starts. Grains follow it as it moves.',
    0,
  ),
  semitones: semitonesParam('Playing', 'Pitch', 'Retunes every zone.', 24),
  bendRange: KEYBOARD_PARAMS.bendRange,
  voices: { ...KEYBOARD_PARAMS.voices, when: { mode: ['tape'] } },
  scan: grainParam('Scan', 'How fast the grains move through the zone. At 0 they stand still.', {
    unit: '',
    min: 0,
    max: 4,
    default: 1,
    taper: 'square',
  }),
  grainSize: grainParam('Size', 'The length of a grain.', {
    unit: 's',
    min: 0.005,
    max: 1,
    default: 0.08,
    taper: 'log',
  }),
  density: grainParam('Density', 'Grains a second.', {
    unit: '/s',
    min: 1,
    max: 200,
    default: 40,
    taper: 'log',
  }),
  spray: grainParam('Spray', 'How far ahead of the position a grain may start.', {
    unit: 's',
    min: 0,
    max: 2,
    default: 0.01,
    taper: 'square',
  }),
  spread: grainParam('Spread', 'How far to each side a grain may lie.', {
    unit: 'fraction',
    min: 0,
    max: 1,
    default: 0.3,
    taper: 'linear',
  }),
  ...filterParams('off', 5000),
  filterVelocity: {
    ...semitonesParam('Filter', 'Velocity', 'How much lower the cutoff is for the softest note.', 72),
    min: 0,
    when: WHILE_FILTERED,
  },
  ...envelopeParams('Amplifier', [0, 1, 1, 0.08]),
  velocity: velocityParam('Amplifier', 1),
  gainDb: levelParam('Amplifier'),
};

export type SamplerValues = ValuesOf<typeof SAMPLER_PARAMS>;
