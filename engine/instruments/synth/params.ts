import { choiceParam, numberParam, toggleParam } from '../../effects/parameters.ts';
import type { ChoiceParam, NumberParam, ValuesOf } from '../../effects/parameters.ts';
import { KEYBOARD_PARAMS } from '../voices/keyboard.ts';
import {
  WHILE_FILTERED,
  envelopeParams,
  filterParams,
  fractionParam,
  levelParam,
  semitonesParam,
  timeParam,
  velocityParam,
} from '../voices/params.ts';
import { MOST_UNISON, type Wave } from './oscillator.ts';

type OscillatorParams<Place extends 1 | 2> = Record<`wave${Place}`, ChoiceParam<Wave>> &
  Record<`${'level' | 'semitones' | 'width' | 'fmIndex' | 'fmRatio'}${Place}`, NumberParam>;

function oscillatorParams<Place extends 1 | 2>(place: Place, level: number): OscillatorParams<Place> {
  const group = `Oscillator ${place}`;
  const whileSine = { [`wave${place}`]: ['sine'] };
  const params = {
    wave: choiceParam<Wave>({
      label: 'Wave',
      description: 'The waveform. A sine has a second sine that modulates its phase, for FM.',
      group,
      options: [
        { value: 'saw', label: 'Saw' },
        { value: 'pulse', label: 'Pulse' },
        { value: 'triangle', label: 'Triangle' },
        { value: 'sine', label: 'Sine, FM' },
      ],
      default: 'saw',
    }),
    level: fractionParam(group, 'Level', 'How much of it goes into the filter.', level),
    semitones: semitonesParam(group, 'Pitch', 'How far it is from the key.', 48),
    width: {
      ...fractionParam(group, 'Width', 'The share of each cycle that is high. A half is a square.', 0.5),
      min: 0.02,
      max: 0.98,
      when: { [`wave${place}`]: ['pulse'] },
    },
    fmIndex: numberParam({
      label: 'FM',
      description:
        'The index of modulation, in radians. High notes get only as much as fits under half the sample rate.',
      group,
      when: whileSine,
      min: 0,
      max: 20,
      default: 0,
      taper: 'square',
    }),
    fmRatio: numberParam({
      label: 'Ratio',
      description:
        'The modulator’s frequency over the oscillator’s. Whole numbers are harmonic, and others ring like metal.',
      group,
      when: whileSine,
      min: 0.25,
      max: 16,
      default: 1,
      taper: 'log',
    }),
  };
  const named = Object.entries(params).map(([name, param]) => [`${name}${place}`, param]);
  return Object.fromEntries(named) as OscillatorParams<Place>;
}

const tone = envelopeParams('Tone envelope', [0, 0.4, 0, 0.3]);
const whileFiltered = (param: NumberParam): NumberParam => ({ ...param, when: WHILE_FILTERED });

export const SYNTH_PARAMS = {
  ...oscillatorParams(1, 1),
  ...oscillatorParams(2, 0),
  unison: numberParam({
    label: 'Unison',
    description: 'How many copies of each oscillator play.',
    group: 'Stack',
    min: 1,
    max: MOST_UNISON,
    default: 1,
    integer: true,
  }),
  detune: numberParam({
    label: 'Detune',
    description: 'How far the outer copies are from the key.',
    group: 'Stack',
    unit: 'st',
    min: 0,
    max: 1,
    default: 0.12,
    taper: 'square',
  }),
  spread: fractionParam('Stack', 'Spread', 'How far apart the copies are between the speakers.', 0.7),
  noise: fractionParam('Stack', 'Noise', 'How much white noise goes into the filter.', 0),
  ...filterParams('ladder', 5000),
  filterEnvelope: whileFiltered(
    semitonesParam('Filter', 'Envelope', 'How far the tone envelope moves the cutoff at its peak.', 96),
  ),
  filterTracking: whileFiltered(
    fractionParam('Filter', 'Keys', 'How closely the cutoff follows the key, from middle C.', 0.5),
  ),
  filterPressure: whileFiltered({
    ...semitonesParam('Filter', 'Pressure', 'How far full pressure on the keys moves the cutoff.', 48),
    default: 12,
  }),
  toneAttack: tone.attack,
  toneDecay: tone.decay,
  toneSustain: tone.sustain,
  toneRelease: tone.release,
  toneVelocity: fractionParam('Tone envelope', 'Velocity', 'How much lower it peaks on a soft note.', 0.5),
  fmEnvelope: {
    ...fractionParam('Tone envelope', 'To FM', 'How much of the FM rises and falls with it.', 1),
    when: [1, 2].map((place) => ({ [`wave${place}`]: ['sine'] })),
  },
  ...envelopeParams('Amplifier', [0.003, 0.5, 0.8, 0.12]),
  velocity: velocityParam('Amplifier', 0.7),
  gainDb: levelParam('Amplifier'),
  sweep: semitonesParam('Pitch', 'Sweep', 'How far from its pitch a note starts, as a drum does.', 60),
  sweepTime: {
    ...timeParam('Pitch', 'Time', 'How long the sweep takes to get within 1% of the pitch.', 0.1),
    max: 4,
  },
  followsKeys: toggleParam({
    label: 'Follow keys',
    description: 'Off plays every key as middle C, which suits a drum.',
    group: 'Pitch',
    default: true,
  }),
  ...KEYBOARD_PARAMS,
};

export type SynthValues = ValuesOf<typeof SYNTH_PARAMS>;
