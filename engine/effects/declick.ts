import { Declicker, LONGEST_CLICK_SECONDS } from '../dsp/repair/declicker.ts';
import { dbToGain } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { listenParam, withListen } from './listen.ts';
import { numberParam } from './parameters.ts';

/** Indices into `display`: how many clicks have been repaired since the sound began, in all channels. */
export const DECLICK_DISPLAY = { clickCount: 0 } as const;

export const declick = defineEffect({
  type: 'declick',
  label: 'De-click',
  family: 'Voice',
  description:
    'Redraws clicks and crackle from the sound around them, and leaves every other sample as it is.',
  keywords: 'declick click crackle pop tick vinyl mouth glitch repair restore remove',
  params: {
    thresholdDb: numberParam({
      label: 'Threshold',
      description: 'How far a click must stand out from the unforeseeable part of the sound around it.',
      unit: 'dB',
      min: 10,
      max: 40,
      default: 18,
    }),
    longest: numberParam({
      label: 'Longest',
      description: 'The longest stretch that is redrawn.',
      unit: 's',
      min: 0.0001,
      max: LONGEST_CLICK_SECONDS,
      default: 0.0015,
      taper: 'log',
    }),
    listen: listenParam(),
  },
  presets: {
    'Digital ticks': { thresholdDb: 24, longest: 0.0003 },
    Crackle: { thresholdDb: 13, longest: 0.0008 },
    Scratches: { thresholdDb: 22, longest: LONGEST_CLICK_SECONDS },
  },
  displayLength: 1,
  create({ listen }, { sampleRate, channelCount }) {
    const declicker = new Declicker(sampleRate, channelCount);
    const display = new Float32Array(1);
    return withListen(listen, channelCount, {
      latencyFrames: declicker.latencyFrames,
      display,
      update({ thresholdDb, longest }) {
        declicker.threshold = dbToGain(thresholdDb);
        declicker.longestFrames = Math.max(1, Math.floor(longest * sampleRate));
      },
      reset() {
        declicker.reset();
        display.fill(0);
      },
      process({ channels, frames }) {
        declicker.process(channels, frames);
        display[DECLICK_DISPLAY.clickCount] = declicker.clickCount;
      },
    });
  },
});
