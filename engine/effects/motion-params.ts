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

export function fractionParam(label: string, description: string, defaultFraction: number): NumberParam {
  return numberParam({ label, description, unit: 'fraction', min: 0, max: 1, default: defaultFraction });
}

/** Each note value's length in quarter notes. */
const DIVISIONS = {
  '1/1': [4, 'Whole note'],
  '1/2': [2, '1/2'],
  '1/4d': [1.5, '1/4 dotted'],
  '1/4': [1, '1/4'],
  '1/4t': [2 / 3, '1/4 triplet'],
  '1/8d': [0.75, '1/8 dotted'],
  '1/8': [0.5, '1/8'],
  '1/8t': [1 / 3, '1/8 triplet'],
  '1/16d': [0.375, '1/16 dotted'],
  '1/16': [0.25, '1/16'],
  '1/16t': [1 / 6, '1/16 triplet'],
  '1/32': [0.125, '1/32'],
} as const;

export type Sync = keyof typeof DIVISIONS | 'off';

export function syncParam(description: string, defaultSync: Sync): ChoiceParam<Sync> {
  const notes = Object.entries(DIVISIONS).map(([value, [, label]]) => ({ value: value as Sync, label }));
  return choiceParam<Sync>({
    label: 'Sync',
    description,
    options: [{ value: 'off', label: 'Off' }, ...notes],
    default: defaultSync,
  });
}

/** The length of a note value in quarter notes, or 0 when sync is off. */
export const syncedBeats = (sync: Sync): number => (sync === 'off' ? 0 : DIVISIONS[sync][0]);

/** The length of a note value at a tempo, or `freeSeconds` when sync is off. */
export function syncedSeconds(sync: Sync, tempoBpm: number, freeSeconds: number): number {
  return sync === 'off' ? freeSeconds : (DIVISIONS[sync][0] * 60) / tempoBpm;
}

export function envelopeParams(
  defaults: Readonly<Record<'attack' | 'decay' | 'sustain' | 'release' | 'curve', number>>,
  maxSeconds: number,
): Record<keyof typeof defaults, NumberParam> {
  const group = 'Envelope';
  const time = (label: string, description: string, seconds: number): NumberParam =>
    numberParam({
      label,
      description,
      unit: 's',
      min: 0,
      max: maxSeconds,
      default: seconds,
      taper: 'square',
      group,
    });
  return {
    attack: time('Attack', 'The time to rise to full level.', defaults.attack),
    decay: time('Decay', 'The time to fall from there to the sustain level.', defaults.decay),
    sustain: { ...fractionParam('Sustain', 'The level held until the release.', defaults.sustain), group },
    release: time('Release', 'The time to fall to silence.', defaults.release),
    curve: numberParam({
      label: 'Curve',
      description:
        'How the decay and release bend: fast at first below 0, straight at 0, slow at first above.',
      min: -12,
      max: 12,
      default: defaults.curve,
      group,
    }),
  };
}
