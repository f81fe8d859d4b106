import { DynamicBand } from '../dsp/dynamics/dynamic-band.ts';
import { designBiquad } from '../dsp/filters/design.ts';
import { sectionsResponseDb } from '../dsp/filters/section.ts';
import { SETTLING_TIME_CONSTANTS } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { DYNAMICS_DISPLAY, DYNAMICS_DISPLAY_LENGTH } from './dynamics-display.ts';
import { listenParam, withListen } from './listen.ts';
import { choiceParam, dryWetParam, numberParam } from './parameters.ts';
import { thresholdParam, timeParam } from './tone-params.ts';

const ATTACK_SECONDS = 0.0005;
const RATIO = 6;
const QS = { highshelf: Math.SQRT1_2, bell: 1.4 };

export const deEsser = defineEffect({
  type: 'de-esser',
  label: 'De-esser',
  family: 'Dynamics',
  description: 'Turns down the top of a voice only while it hisses, and leaves the rest untouched.',
  keywords: 'deesser de-ess deess sibilance sibilant harsh vocal',
  params: {
    mode: choiceParam({
      label: 'Shape',
      description:
        'A shelf takes all above the frequency; a bell takes an octave around it, and keeps the air.',
      options: [
        { value: 'highshelf', label: 'Shelf' },
        { value: 'bell', label: 'Bell' },
      ],
      default: 'highshelf',
    }),
    frequency: numberParam({
      label: 'Frequency',
      description: 'Where the hiss begins, or where it is centred.',
      unit: 'Hz',
      min: 1500,
      max: 16_000,
      default: 5000,
      taper: 'log',
    }),
    thresholdDb: thresholdParam('The peak level of the hiss above which it is turned down.', -30),
    rangeDb: numberParam({
      label: 'Range',
      description: 'The most that it is turned down.',
      unit: 'dB',
      min: 0,
      max: 30,
      default: 10,
    }),
    release: timeParam('Release', 'The time in which the reduction covers 63% of a fall.', 0.04, 0.5),
    listen: listenParam(),
    mix: dryWetParam(),
  },
  presets: {
    'Low voice': { frequency: 4000 },
    'High voice': { frequency: 6500 },
    'One whistle': { mode: 'bell', frequency: 7500, thresholdDb: -36, rangeDb: 14 },
    'Harsh cymbals': { frequency: 8000, thresholdDb: -26, rangeDb: 5, release: 0.15 },
  },
  displayLength: DYNAMICS_DISPLAY_LENGTH,
  create({ mode, listen }, { sampleRate, channelCount }) {
    const band = new DynamicBand(mode, sampleRate, channelCount);
    const { settings } = band;
    Object.assign(settings, { q: QS[mode], ratio: RATIO, attackSeconds: ATTACK_SECONDS });
    const display = new Float32Array(DYNAMICS_DISPLAY_LENGTH);
    function show(): void {
      display[DYNAMICS_DISPLAY.inputDb] = band.inputDb;
      display[DYNAMICS_DISPLAY.reductionDb] = -band.movementDb;
    }
    return withListen(listen, channelCount, {
      display,
      update({ frequency, thresholdDb, rangeDb, release }) {
        settings.frequencyHz = frequency;
        settings.thresholdDb = thresholdDb;
        settings.rangeDb = -rangeDb;
        settings.releaseSeconds = release;
        band.update();
      },
      reset() {
        band.reset();
        show();
      },
      process({ channels, frames, timelineFrame }) {
        band.listen(channels, frames);
        band.process(channels, frames, timelineFrame);
        show();
      },
    });
  },
  memorySeconds: ({ release }) => SETTLING_TIME_CONSTANTS * (ATTACK_SECONDS + release),
  responseDb({ mode, frequency }, sampleRate, figures) {
    const gainDb = -(figures?.[DYNAMICS_DISPLAY.reductionDb] ?? 0);
    const sections = [designBiquad({ mode, frequencyHz: frequency, q: QS[mode], gainDb }, sampleRate)];
    return (frequencyHz) => sectionsResponseDb(sections, frequencyHz, sampleRate);
  },
});
