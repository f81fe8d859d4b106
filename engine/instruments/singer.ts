import type { AdsrEnvelope } from '../dsp/envelopes/adsr.ts';
import { clamp, dbToGain } from '../dsp/units.ts';
import { SingingVoice } from '../dsp/voice/singing-voice.ts';
import { vowelResponseDb } from '../dsp/voice/speaker.ts';
import type { ValuesOf } from '../effects/parameters.ts';
import { tractParams, tractShapeOf, type TractShape } from '../effects/tract-params.ts';
import { defineInstrument } from './definition.ts';
import { chunkEnvelope, envelopeSettings, setEnvelope } from './voices/envelope.ts';
import { KEYBOARD_PARAMS, Keyboard, KeyboardVoice, Patch } from './voices/keyboard.ts';
import { envelopeParams, fractionParam, levelParam, velocityGain, velocityParam } from './voices/params.ts';
import { PLAYING_DISPLAY_LENGTH } from './voices/polyphony.ts';
import { CHUNK_FRAMES, keyToHz } from './voices/voice.ts';

/** The vocal folds' limit, which is just above the top of a piano's B7. */
const HIGHEST_HZ = 4000;
/** For the drawn response: roughly where the folds' own spectrum begins to fall. */
const FOLDS_CORNER_HZ = 400;
const LOWEST_EVEN_HZ = 50;
/** Makes middle C as loud as the synth's. */
const UNITY_HZ = 600;

const PARAMS = {
  effort: fractionParam(
    'Folds',
    'Effort',
    'From soft and round to pressed and bright. Pressure on the keys adds to it.',
    0.5,
  ),
  breathiness: fractionParam('Folds', 'Breath', 'From a clear tone to a whisper.', 0.1),
  ...tractParams(),
  ...envelopeParams('Amplifier', [0.06, 0.3, 0.9, 0.2]),
  velocity: velocityParam('Amplifier', 0.6),
  gainDb: levelParam('Amplifier'),
  ...KEYBOARD_PARAMS,
  vibrato: { ...KEYBOARD_PARAMS.vibrato, default: 0.2 },
  voices: { ...KEYBOARD_PARAMS.voices, max: 16, default: 6 },
};
type Values = ValuesOf<typeof PARAMS>;

class SingerPatch extends Patch<Values> {
  readonly amplifier = envelopeSettings();
  readonly shape: TractShape = tractShapeOf(this.values);
  gain = 0.5;

  override update(values: Values): void {
    super.update(values);
    tractShapeOf(values, this.shape);
    setEnvelope(this.amplifier, values);
    this.gain = dbToGain(values.gainDb);
  }
}

class Throat extends KeyboardVoice<SingerPatch> {
  readonly #model: SingingVoice;
  readonly #amplifier: AdsrEnvelope;
  #edition = -1;

  constructor(patch: SingerPatch) {
    super(patch);
    this.#model = new SingingVoice({ ...patch.shape, sampleRate: patch.sampleRate, frequencyHz: 100 });
    this.#amplifier = chunkEnvelope(patch.sampleRate);
  }

  protected render(): boolean {
    const { values, controllers, edition, gain } = this.patch;
    const model = this.#model;
    if (this.isFirstChunk || this.#edition !== edition + controllers.edition) this.#takeValues();
    if (this.isFirstChunk) {
      model.reset();
      this.#amplifier.reset();
    }
    this.movePitch();
    const frequencyHz = keyToHz(this.glidingKey + this.detuning);
    model.frequencyHz = clamp(frequencyHz, 1, HIGHEST_HZ);
    model.fill(this.chunk, CHUNK_FRAMES);
    this.#amplifier.step(this.isHeld || this.isFirstChunk);
    const level = this.#amplifier.value;
    // Lips radiate 6 dB more for each octave, which this evens out. Above the top, silence beats a wrong note.
    const evenness = frequencyHz > HIGHEST_HZ ? 0 : UNITY_HZ / Math.max(frequencyHz, LOWEST_EVEN_HZ);
    const noteGain = level * gain * evenness * velocityGain(this.velocity, values.velocity);
    this.leftGain = noteGain * controllers.leftGain;
    this.rightGain = noteGain * controllers.rightGain;
    return level > 0;
  }

  #takeValues(): void {
    const { values, controllers, edition, shape, amplifier } = this.patch;
    const model = this.#model;
    this.#edition = edition + controllers.edition;
    this.#amplifier.set(amplifier);
    model.setShape(shape.radii, shape.velumCm);
    model.setLength(shape.lengthCm);
    model.setFrication(shape.frication);
    model.setBreathiness(values.breathiness);
    model.setEffort(values.effort + (1 - values.effort) * controllers.pressureOn(this.key));
  }
}

export const singer = defineInstrument({
  type: 'singer',
  label: 'Singer',
  keywords: 'voice vocal tract tube model vowel choir formant',
  description: 'Sings each note through a model of the vocal folds, mouth and nose, up to B7.',
  params: PARAMS,
  presets: {
    'Bass, aw': { vowel: 'law', length: 18.5, play: 'legato', glide: 0.08 },
    'Alto, ah': { length: 15, vibrato: 0.4, play: 'legato', glide: 0.06 },
    'Choir, oo': { vowel: 'boot', length: 16, effort: 0.3, breathiness: 0.25, attack: 0.3, release: 0.7 },
    'Child, ee': { vowel: 'beat', length: 12.5, vibrato: 0.08 },
    Hum: { vowel: 'boot', nasal: 1, radius8: -2.5, effort: 0.7 },
    Whisper: { vowel: 'bed', breathiness: 1 },
  },
  displayLength: PLAYING_DISPLAY_LENGTH,
  create(values, { sampleRate }) {
    const patch = new SingerPatch(values, sampleRate);
    return new Keyboard<Values, SingerPatch>(patch, () => new Throat(patch));
  },
  responseDb: (values) =>
    vowelResponseDb({ ...tractShapeOf(values), aspiration: 0, brightnessHz: FOLDS_CORNER_HZ }),
  tailSeconds: ({ release }) => release + 0.002,
});
