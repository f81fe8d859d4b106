import { curveSegment } from '../../dsp/envelopes/shapes.ts';
import { FmOscillator, MAX_FM_ASYMMETRY, MAX_FM_INDEX } from '../../dsp/generators/fm.ts';
import { clamp } from '../../dsp/units.ts';
import { numberParam, type NumberParam } from '../parameters.ts';
import { defineGenerator, frequencyParam } from './definition.ts';

/** The index moves fast at first, as the brightness of a struck thing does. */
const INDEX_CURVE = -4;

const indexParam = (label: string, description: string, index: number): NumberParam =>
  numberParam({ label, description, min: 0, max: MAX_FM_INDEX, default: index, taper: 'square' });

export const fm = defineGenerator({
  type: 'fm',
  label: 'FM',
  description: 'One sine modulating another, for bells, keys and brass.',
  params: {
    frequency: frequencyParam('Frequency', "The carrier's frequency.", 220),
    ratio: numberParam({
      label: 'Ratio',
      description: "The modulator's frequency over the carrier's; whole numbers are harmonic.",
      min: 0.01,
      max: 32,
      default: 2,
      taper: 'log',
    }),
    index: indexParam('Index', 'The depth of modulation at the start; more is brighter.', 4),
    endIndex: indexParam('End index', 'The depth of modulation at the end.', 0.5),
    asymmetry: numberParam({
      label: 'Asymmetry',
      description: 'Above 1 favours the upper sidebands, and below 1 the lower.',
      min: 1 / MAX_FM_ASYMMETRY,
      max: MAX_FM_ASYMMETRY,
      default: 1,
      taper: 'log',
    }),
  },
  envelope: { attack: 0.003, decay: 1.2, sustain: 0.2, release: 0.4, curve: -4 },
  presets: {
    Bell: { frequency: 280, ratio: 1.4, index: 9, endIndex: 0, duration: 6, decay: 6, sustain: 0 },
    'Electric piano': { frequency: 261.63, ratio: 1, index: 2.2, endIndex: 0.2 },
    Brass: { frequency: 233.08, ratio: 1, index: 1, endIndex: 4, asymmetry: 1.3, attack: 0.06, sustain: 0.8 },
  },
  signals({ frequency, ratio, index, endIndex, asymmetry }, sampleRate) {
    const oscillator = new FmOscillator({ sampleRate, frequencyHz: frequency, ratio, index, asymmetry });
    return [
      (progress) => {
        oscillator.index = clamp(curveSegment(index, endIndex, progress, INDEX_CURVE), 0, MAX_FM_INDEX);
        return oscillator.next();
      },
    ];
  },
});
