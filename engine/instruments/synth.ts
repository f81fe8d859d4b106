import { defineInstrument } from './definition.ts';
import { SYNTH_PARAMS, type SynthValues } from './synth/params.ts';
import { SYNTH_PRESETS } from './synth/presets.ts';
import { SynthPatch, SynthVoice } from './synth/voice.ts';
import { filterResponseDb } from './voices/filter.ts';
import { Keyboard } from './voices/keyboard.ts';
import { PLAYING_DISPLAY_LENGTH } from './voices/polyphony.ts';

export const synth = defineInstrument({
  type: 'synth',
  label: 'Synth',
  keywords: 'synthesiser subtractive analogue fm bass lead pad',
  description: 'Two band-limited oscillators with FM and unison, through a ladder or state-variable filter.',
  params: SYNTH_PARAMS,
  presets: SYNTH_PRESETS,
  displayLength: PLAYING_DISPLAY_LENGTH,
  create(values, { sampleRate }) {
    const patch = new SynthPatch(values, sampleRate);
    return new Keyboard<SynthValues, SynthPatch>(patch, () => new SynthVoice(patch));
  },
  responseDb: filterResponseDb,
  tailSeconds: ({ release }) => release + 0.002,
});
