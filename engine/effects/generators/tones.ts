import { Oscillator, type OscillatorShape } from '../../dsp/generators/oscillator.ts';
import { fractionParam } from '../motion-params.ts';
import { choiceParam } from '../parameters.ts';
import { defineGenerator, frequencyParam } from './definition.ts';

const waveParams = {
  shape: choiceParam<OscillatorShape>({
    label: 'Shape',
    description: 'The waveform. None of them aliases.',
    options: [
      { value: 'sine', label: 'Sine' },
      { value: 'triangle', label: 'Triangle' },
      { value: 'square', label: 'Square' },
      { value: 'saw', label: 'Saw' },
      { value: 'pulse', label: 'Pulse train' },
    ],
    default: 'sine',
  }),
  duty: {
    ...fractionParam('Duty', 'The share of each cycle that is high.', 0.5),
    min: 0.01,
    max: 0.99,
    when: { shape: ['square'] },
  },
};

interface Wave {
  readonly shape: OscillatorShape;
  readonly duty: number;
}

const knownPeak = ({ shape }: Wave): number | undefined => (shape === 'sine' ? 1 : undefined);

/** An oscillator at any frequency, without the offset that an uneven square has. */
function waveOf({ shape, duty }: Wave, sampleRate: number): (frequencyHz: number) => number {
  const oscillator = new Oscillator({ sampleRate, frequencyHz: 0, shape, duty });
  const offset = shape === 'square' ? 2 * duty - 1 : 0;
  return (frequencyHz) => oscillator.next(frequencyHz) - offset;
}

export const tone = defineGenerator({
  type: 'tone',
  label: 'Tone',
  description: 'A steady tone of one of the classic waveforms.',
  params: { ...waveParams, frequency: frequencyParam('Frequency', 'The pitch of the tone.', 440) },
  presets: {
    'Tuning A': { frequency: 440, duration: 5 },
    'Line-up tone': { frequency: 1000, levelDb: -18, duration: 30 },
    'Saw bass': { shape: 'saw', frequency: 55, decay: 0.6, sustain: 0.4, release: 0.2, curve: -4 },
    Metronome: { shape: 'pulse', frequency: 2, duration: 8, attack: 0, release: 0 },
  },
  knownPeak,
  signals(values, sampleRate) {
    const wave = waveOf(values, sampleRate);
    return [() => wave(values.frequency)];
  },
});

export const sweep = defineGenerator({
  type: 'sweep',
  label: 'Sweep',
  description: 'A tone that glides from one frequency to another.',
  params: {
    ...waveParams,
    frequency: frequencyParam('From', 'The frequency at the start.', 20),
    endFrequency: frequencyParam('To', 'The frequency at the end, held to half the sample rate.', 20_000),
    scale: choiceParam({
      label: 'Scale',
      description: 'Whether equal times cover equal intervals, or equal numbers of hertz.',
      options: [
        { value: 'log', label: 'Logarithmic' },
        { value: 'linear', label: 'Linear' },
      ],
      default: 'log',
    }),
  },
  presets: {
    'Room measurement': { duration: 10, attack: 0.05 },
    Riser: { shape: 'saw', frequency: 110, endFrequency: 1760, duration: 4, attack: 3.5 },
    'Kick drum': { frequency: 130, endFrequency: 35, duration: 0.3, attack: 0.001, release: 0.29, curve: -3 },
  },
  knownPeak,
  signals(values, sampleRate) {
    const wave = waveOf(values, sampleRate);
    const from = values.frequency;
    const to = Math.min(values.endFrequency, sampleRate / 2);
    if (values.scale === 'linear') return [(progress) => wave(from + progress * (to - from))];
    return [(progress) => wave(from * (to / from) ** progress)];
  },
});
