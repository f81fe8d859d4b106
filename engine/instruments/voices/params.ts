// Parameters that several instruments have.
import { choiceParam, numberParam } from '../../effects/parameters.ts';
import type { ChoiceParam, NumberParam } from '../../effects/parameters.ts';
import type { FilterType } from './filter.ts';

export function fractionParam(group: string, label: string, description: string, value: number): NumberParam {
  return numberParam({ label, description, group, unit: 'fraction', min: 0, max: 1, default: value });
}

export function timeParam(group: string, label: string, description: string, seconds: number): NumberParam {
  return numberParam({
    label,
    description,
    group,
    unit: 's',
    min: 0,
    max: 20,
    default: seconds,
    taper: 'square',
  });
}

export function semitonesParam(
  group: string,
  label: string,
  description: string,
  reach: number,
): NumberParam {
  return numberParam({ label, description, group, unit: 'st', min: -reach, max: reach, default: 0 });
}

export function levelParam(group: string): NumberParam {
  const description = 'The level of the whole instrument.';
  return numberParam({ label: 'Level', description, group, unit: 'dB', min: -48, max: 24, default: 0 });
}

export function envelopeParams(
  group: string,
  [attack, decay, sustain, release]: readonly [number, number, number, number],
): Record<'attack' | 'decay' | 'sustain' | 'release', NumberParam> {
  return {
    attack: timeParam(group, 'Attack', 'How long it takes to rise.', attack),
    decay: timeParam(group, 'Decay', 'How long it then takes to fall to the sustain.', decay),
    sustain: fractionParam(group, 'Sustain', 'Where it stays while the note is held.', sustain),
    release: timeParam(group, 'Release', 'How long it takes to fall to nothing after the note.', release),
  };
}

export function voicesParam(): NumberParam {
  return numberParam({
    label: 'Voices',
    description: 'The most notes that sound at once. One more fades out the oldest, a released one first.',
    group: 'Playing',
    min: 1,
    max: 256,
    default: 32,
    taper: 'log',
    integer: true,
    structural: true,
  });
}

export function velocityParam(group: string, value: number): NumberParam {
  const description = 'How much quieter a soft note is. At 1, half the velocity is 12 dB down.';
  return fractionParam(group, 'Velocity', description, value);
}

export const velocityGain = (velocity: number, amount: number): number =>
  1 - amount + amount * (velocity / 127) ** 2;

export const WHILE_FILTERED = { filter: ['ladder', 'lowpass', 'bandpass', 'highpass'] };

export function filterParams(
  type: FilterType,
  cutoffHz: number,
): { filter: ChoiceParam<FilterType>; cutoff: NumberParam; resonance: NumberParam } {
  const group = 'Filter';
  return {
    filter: choiceParam<FilterType>({
      label: 'Type',
      description: 'The ladder falls by 24 dB an octave. The others are the state-variable filter, with 12.',
      group,
      options: [
        { value: 'ladder', label: 'Ladder' },
        { value: 'lowpass', label: 'Low-pass' },
        { value: 'bandpass', label: 'Band-pass' },
        { value: 'highpass', label: 'High-pass' },
        { value: 'off', label: 'Off' },
      ],
      default: type,
    }),
    cutoff: numberParam({
      label: 'Cutoff',
      description: 'The corner or centre of the filter.',
      group,
      when: WHILE_FILTERED,
      unit: 'Hz',
      min: 20,
      max: 20_000,
      default: cutoffHz,
      taper: 'log',
    }),
    resonance: { ...fractionParam(group, 'Resonance', 'The peak at the cutoff.', 0.1), when: WHILE_FILTERED },
  };
}
