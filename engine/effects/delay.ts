import { Echo } from '../dsp/delays/echo.ts';
import { dbToGain } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { fractionParam, syncParam, syncedSeconds, type Sync } from './motion-params.ts';
import { dryWetParam, numberParam, toggleParam } from './parameters.ts';

const MAX_SECONDS = 8;
const MAX_TAIL_SECONDS = 120;
const TAIL_FLOOR = dbToGain(-80);
const PING_PONG_FADE_SECONDS = 0.02;

/** The time between repeats. A note too long for the delay is halved until it fits, so that it stays in time. */
export function delaySecondsOf({ sync, time }: { sync: Sync; time: number }, tempoBpm: number): number {
  const seconds = syncedSeconds(sync, tempoBpm, time);
  return seconds / 2 ** Math.max(0, Math.ceil(Math.log2(seconds / MAX_SECONDS)));
}

/** The cutoff runs from 20 kHz down to 500 Hz, and the first tenth of the range fades the filter in. */
function dampingPole(damping: number, sampleRate: number): number {
  return Math.min(1, 10 * damping) * Math.exp((-2 * Math.PI * 20_000 * 0.025 ** damping) / sampleRate);
}

export const delay = defineEffect({
  type: 'delay',
  followsTempo: true,
  label: 'Delay',
  family: 'Space',
  keywords: 'echo',
  description: 'Echoes, at a free time or in step with the tempo.',
  widens: true,
  params: {
    sync: syncParam('Sets the time to a note value at the tempo of the session.', 'off'),
    time: numberParam({
      label: 'Time',
      description: 'The time between repeats.',
      unit: 's',
      min: 0.001,
      max: MAX_SECONDS,
      default: 0.375,
      taper: 'log',
      when: { sync: ['off'] },
    }),
    feedback: {
      ...fractionParam('Feedback', 'The level of each repeat against the one before.', 0.35),
      max: 0.99,
    },
    damping: fractionParam('Damping', 'How much darker each repeat is than the one before.', 0.35),
    pingPong: toggleParam({
      label: 'Ping-pong',
      description: 'Passes the repeats from side to side, starting on the left.',
      default: false,
    }),
    mix: dryWetParam(0.3),
  },
  presets: {
    Slapback: { time: 0.095, feedback: 0.05, mix: 0.3 },
    'Dotted eighth': { sync: '1/8d', feedback: 0.4, mix: 0.3 },
    'Ping-pong': { sync: '1/8', feedback: 0.55, pingPong: true, mix: 0.35 },
    Dub: { sync: '1/4d', feedback: 0.8, damping: 0.7, mix: 0.4 },
  },
  create(initial, { sampleRate, channelCount }) {
    const echo = new Echo(sampleRate, channelCount, MAX_SECONDS);
    let values = initial;
    return {
      update(next) {
        values = next;
        echo.feedback.moveTo(next.feedback);
        echo.crossing.moveTo(Number(next.pingPong), Math.round(PING_PONG_FADE_SECONDS * sampleRate));
        echo.dampingPole = dampingPole(next.damping, sampleRate);
      },
      reset: () => echo.reset(),
      process: ({ channels, frames, tempoBpm }) =>
        echo.process(channels, frames, delaySecondsOf(values, tempoBpm) * sampleRate),
    };
  },
  tailSeconds(values, { tempoBpm }) {
    const repeats = 1 + Math.floor(Math.log(TAIL_FLOOR) / Math.log(values.feedback));
    return Math.min(MAX_TAIL_SECONDS, repeats * delaySecondsOf(values, tempoBpm));
  },
});
