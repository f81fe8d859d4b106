import { RandomSteps } from '../../dsp/generators/noise.ts';
import { CONTROL_FRAMES } from '../../dsp/ramp.ts';
import { semitonesToRatio } from '../../dsp/units.ts';
import { SingingVoice } from '../../dsp/voice/singing-voice.ts';
import { fractionParam, seedParam } from '../motion-params.ts';
import { numberParam } from '../parameters.ts';
import { tractParams, tractShapeOf } from '../tract-params.ts';
import { defineGenerator, frequencyParam } from './definition.ts';

/** A singer starts a note straight, and lets the vibrato grow over this time. */
const VIBRATO_ONSET_SECONDS = 0.6;
/** The pitch also wanders, by this share of the vibrato. */
const WANDER = 0.3;

export const singer = defineGenerator({
  type: 'voice',
  label: 'Voice',
  description: 'A model of the vocal folds, mouth and nose that sings a vowel.',
  params: {
    frequency: { ...frequencyParam('Pitch', 'The note that is sung.', 130.81), min: 20, max: 2000 },
    effort: fractionParam('Effort', 'From soft and round to pressed and bright.', 0.5),
    breathiness: fractionParam('Breath', 'From a clear tone to a whisper.', 0.1),
    vibrato: numberParam({
      label: 'Vibrato',
      description: 'How far the pitch swings, either way.',
      unit: 'st',
      min: 0,
      max: 3,
      default: 0.3,
      taper: 'square',
    }),
    vibratoRate: { ...frequencyParam('Vibrato rate', 'How fast the pitch swings.', 5.5), max: 20 },
    seed: seedParam(),
    ...tractParams('How many places the vowel glides during the note, around the circle oo, aw, ah, eh, ee.'),
  },
  envelope: { attack: 0.08, decay: 0.3, sustain: 0.9, release: 0.25, curve: -1 },
  presets: {
    'Bass, aw': { vowel: 'law', frequency: 87.31, length: 18.5 },
    'Alto, ah': { frequency: 261.63, length: 15, vibrato: 0.45 },
    'Child, ee': { vowel: 'beat', frequency: 392, length: 12.5, vibrato: 0.1 },
    'All five vowels': { vowel: 'boot', morph: 4, duration: 5 },
    Whisper: { vowel: 'bed', breathiness: 1 },
  },
  signals(values, sampleRate) {
    const { frequency, effort, breathiness, vibrato, vibratoRate, seed, morph } = values;
    const shape = tractShapeOf(values, undefined, 0);
    const voice = new SingingVoice({
      ...shape,
      sampleRate,
      frequencyHz: frequency,
      effort,
      breathiness,
      seed,
    });
    const wander = new RandomSteps({
      sampleRate: sampleRate / CONTROL_FRAMES,
      frequencyHz: 7,
      glide: true,
      seed,
    });
    let frame = 0;
    return [
      (progress) => {
        if (frame % CONTROL_FRAMES === 0) {
          const seconds = frame / sampleRate;
          const swing =
            Math.min(1, seconds / VIBRATO_ONSET_SECONDS) * Math.sin(2 * Math.PI * vibratoRate * seconds);
          voice.frequencyHz = frequency * semitonesToRatio(vibrato * (swing + WANDER * wander.next()));
          voice.setShape(tractShapeOf(values, shape, morph * progress).radii);
        }
        frame++;
        return voice.next();
      },
    ];
  },
});
