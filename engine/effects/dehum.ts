import { HumCanceller, LOWEST_HUM_HZ } from '../dsp/repair/hum-canceller.ts';
import { defineEffect } from './definition.ts';
import { listenParam, withListen } from './listen.ts';
import { choiceParam, numberParam } from './parameters.ts';

/** Indices into `display`: the RMS level of the hum that is being removed, in the channel that has most. */
export const DEHUM_DISPLAY = { humDb: 0 } as const;

export const dehum = defineEffect({
  type: 'dehum',
  label: 'De-hum',
  family: 'Filter',
  description: 'Learns a mains hum in the pauses and subtracts it, without cutting notches in the sound.',
  keywords: 'dehum hum buzz mains ground loop 50 60 repair restore remove',
  params: {
    frequency: numberParam({
      label: 'Frequency',
      description: 'That of the mains: 50 or 60 Hz. A hum that drifts is followed up to 1% away.',
      unit: 'Hz',
      min: LOWEST_HUM_HZ,
      max: 440,
      default: 50,
      taper: 'log',
    }),
    harmonics: choiceParam({
      label: 'Harmonics',
      description: 'How many are removed: a few for a dull hum, and many for a buzz.',
      options: [4, 8, 16, 32, 64].map((value) => ({ value, label: String(value) })),
      default: 16,
    }),
    listen: listenParam(),
  },
  presets: {
    '50 Hz hum': { frequency: 50 },
    '60 Hz hum': { frequency: 60 },
    '50 Hz buzz': { frequency: 50, harmonics: 64 },
    '60 Hz buzz': { frequency: 60, harmonics: 64 },
  },
  displayLength: 1,
  create({ harmonics, listen }, { sampleRate, channelCount }) {
    const cancellers = Array.from({ length: channelCount }, () => new HumCanceller(sampleRate, harmonics));
    const display = new Float32Array(1);
    function forget(): void {
      for (let index = 0; index < channelCount; index++) cancellers[index].reset();
      display[DEHUM_DISPLAY.humDb] = -Infinity;
    }
    return withListen(listen, channelCount, {
      display,
      update({ frequency }) {
        for (let index = 0; index < channelCount; index++) cancellers[index].frequencyHz = frequency;
      },
      reset: forget,
      // After a jump the hum has another phase.
      locate: forget,
      process({ channels, frames }) {
        let power = 0;
        for (let index = 0; index < channelCount; index++) {
          cancellers[index].process(channels[index], frames);
          power = Math.max(power, cancellers[index].humPower);
        }
        display[DEHUM_DISPLAY.humDb] = 10 * Math.log10(power);
      },
    });
  },
  memorySeconds: () => 2 / LOWEST_HUM_HZ,
});
