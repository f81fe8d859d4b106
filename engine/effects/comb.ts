import { DelayLine } from '../dsp/delays/delay-line.ts';
import { cubicInterpolate } from '../dsp/delays/interpolate.ts';
import { MovingTap } from '../dsp/delays/moving-tap.ts';
import { CONTROL_FRAMES, Ramp, framesToNextControl } from '../dsp/ramp.ts';
import { flushDenormal, gainToDb } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { SLOW_STEP_SECONDS, choiceParam, dryWetParam, numberParam } from './parameters.ts';

type Mode = 'comb' | 'notch' | 'allpass';

const LOWEST_HZ = 5;

/** Each mode is `v = x + feedback * v[n - D]`, heard as `direct * v + delayed * v[n - D]`. */
const GAINS: Readonly<Record<Mode, Record<'feedback' | 'direct' | 'delayed', (amount: number) => number>>> = {
  // Scaled to keep the power of a broad sound.
  comb: {
    feedback: (amount) => amount,
    direct: (amount) => Math.sqrt(1 - amount * amount),
    delayed: () => 0,
  },
  // Scaled to peak at 0 dB.
  notch: {
    feedback: () => 0,
    direct: (amount) => 1 / (1 + Math.abs(amount)),
    delayed: (amount) => -amount / (1 + Math.abs(amount)),
  },
  allpass: { feedback: (amount) => amount, direct: (amount) => -amount, delayed: () => 1 },
};

/** The least that the delay line reads with a cubic. */
const SHORTEST_FRAMES = 2;

const delayFramesOf = (frequency: number, sampleRate: number): number =>
  Math.max(SHORTEST_FRAMES, sampleRate / frequency);

export const comb = defineEffect({
  type: 'comb',
  label: 'Comb',
  family: 'Filter',
  description:
    'A short tuned delay that rings at a series of harmonics, cuts them out, or smears their phase.',
  params: {
    mode: choiceParam<Mode>({
      label: 'Mode',
      description: 'Peaks at the harmonics, notches there, or a flat response.',
      options: [
        { value: 'comb', label: 'Comb' },
        { value: 'notch', label: 'Notch' },
        { value: 'allpass', label: 'All-pass' },
      ],
      default: 'comb',
    }),
    frequency: numberParam({
      label: 'Frequency',
      description: 'The spacing of the peaks or notches, which is one over the delay.',
      unit: 'Hz',
      min: LOWEST_HZ,
      max: 10_000,
      default: 220,
      taper: 'log',
    }),
    amount: numberParam({
      label: 'Amount',
      description: 'The gain of the delayed signal; below 0, the peaks or notches lie between the harmonics.',
      min: -0.999,
      max: 0.999,
      default: 0.7,
      stepSeconds: SLOW_STEP_SECONDS,
    }),
    mix: dryWetParam(),
  },
  presets: {
    'String on A': { frequency: 110, amount: 0.96 },
    'Hollow tube': { frequency: 300, amount: -0.85 },
    Smear: { mode: 'allpass', frequency: 40, amount: 0.65 },
  },
  create({ mode }, { sampleRate, channelCount }) {
    const lines = Array.from({ length: channelCount }, () => new DelayLine(sampleRate / LOWEST_HZ));
    const ramps = [new Ramp(), new Ramp(), new Ramp()];
    const tap = new MovingTap(SHORTEST_FRAMES, sampleRate / LOWEST_HZ, sampleRate);
    const [feedbackRamp, directRamp, delayedRamp] = ramps;
    return {
      update({ frequency, amount }) {
        tap.wantedFrames = delayFramesOf(frequency, sampleRate);
        feedbackRamp.moveTo(GAINS[mode].feedback(amount));
        directRamp.moveTo(GAINS[mode].direct(amount));
        delayedRamp.moveTo(GAINS[mode].delayed(amount));
      },
      reset() {
        for (let index = 0; index < lines.length; index++) lines[index].reset();
        for (let index = 0; index < ramps.length; index++) ramps[index].settle();
        tap.settle();
      },
      process({ channels, frames, timelineFrame }) {
        const firstControl = framesToNextControl(timelineFrame) % CONTROL_FRAMES;
        for (let frame = 0; frame < frames; frame++) {
          if (frame % CONTROL_FRAMES === firstControl) tap.steer();
          tap.advance();
          const feedback = feedbackRamp.next();
          const directGain = directRamp.next();
          const delayedGain = delayedRamp.next();
          for (let index = 0; index < lines.length; index++) {
            const delayed = tap.read(lines[index]);
            const fed = flushDenormal(channels[index][frame] + feedback * delayed);
            lines[index].write(fed);
            channels[index][frame] = directGain * fed + delayedGain * delayed;
          }
        }
      },
    };
  },
  responseDb({ mode, frequency, amount }, sampleRate) {
    const delayFrames = delayFramesOf(frequency, sampleRate);
    const whole = Math.floor(delayFrames);
    const { feedback, direct, delayed } = GAINS[mode];
    return (frequencyHz) => {
      const angle = (2 * Math.PI * frequencyHz) / sampleRate;
      const [real, imaginary] = [Math.cos, Math.sin].map((wave) => {
        const at = (offset: number): number => wave(angle * (whole + offset));
        return cubicInterpolate(at(-1), at(0), at(1), at(2), delayFrames - whole);
      });
      const heard = Math.hypot(direct(amount) + delayed(amount) * real, delayed(amount) * imaginary);
      return gainToDb(heard / Math.hypot(1 - feedback(amount) * real, feedback(amount) * imaginary));
    };
  },
});
