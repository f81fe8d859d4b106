// Parameters that several effects and generators share.
import type { GrainWindow } from '../dsp/granular/grain-windows.ts';
import { choiceParam, numberParam, type ChoiceParam, type NumberParam } from './parameters.ts';

export function semitonesParam(description: string, defaultSemitones: number): NumberParam {
  return numberParam({
    label: 'Pitch',
    description,
    unit: 'st',
    min: -36,
    max: 36,
    default: defaultSemitones,
  });
}

export function seedParam(): NumberParam {
  return numberParam({
    label: 'Seed',
    description: 'Picks the random sequence; the same seed always gives the same sound.',
    min: 0,
    max: 2 ** 31 - 1,
    default: 1,
    taper: 'square',
    integer: true,
  });
}

export function grainWindowParam(): ChoiceParam<GrainWindow> {
  return choiceParam<GrainWindow>({
    label: 'Window',
    description: 'The shape of each grain.',
    options: [
      { value: 'hann', label: 'Hann' },
      { value: 'gaussian', label: 'Gaussian' },
      { value: 'triangle', label: 'Triangle' },
      { value: 'tukey', label: 'Flat top' },
      { value: 'percussive', label: 'Percussive' },
      { value: 'swell', label: 'Swell' },
    ],
    default: 'hann',
  });
}
