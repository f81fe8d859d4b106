import { Oscillator } from '../dsp/generators/oscillator.ts';
import { TimelinePhase } from '../dsp/generators/timeline-phase.ts';
import { Ramp } from '../dsp/ramp.ts';
import { Lag } from '../dsp/smoothing/lag.ts';
import { defineEffect } from './definition.ts';
import { fractionParam, syncParam, syncedSeconds } from './motion-params.ts';
import { choiceParam, dryWetParam, numberParam } from './parameters.ts';

/** A slow square or saw would click, so its edges take this long, or this share of a cycle if that is less. */
const EDGE_SECONDS = 0.008;
const EDGE_CYCLES = 0.08;

export const modulator = defineEffect({
  type: 'modulator',
  label: 'Modulator',
  family: 'Motion',
  description: 'Multiplies the sound by an oscillator: tremolo when slow, bells and robots when fast.',
  params: {
    mode: choiceParam({
      label: 'Mode',
      description:
        'Ring modulation leaves only the sidebands; amplitude modulation keeps the sound between them.',
      options: [
        { value: 'ring', label: 'Ring' },
        { value: 'amplitude', label: 'Amplitude' },
      ],
      default: 'ring',
    }),
    shape: choiceParam({
      label: 'Shape',
      description: "The oscillator's waveform.",
      options: [
        { value: 'sine', label: 'Sine' },
        { value: 'triangle', label: 'Triangle' },
        { value: 'square', label: 'Square' },
        { value: 'saw', label: 'Saw' },
      ],
      default: 'sine',
    }),
    sync: syncParam('Makes one cycle last a note value at the tempo of the session.', 'off'),
    frequency: numberParam({
      label: 'Frequency',
      description: "The oscillator's frequency.",
      unit: 'Hz',
      min: 0.01,
      max: 10_000,
      default: 220,
      taper: 'log',
      when: { sync: ['off'] },
    }),
    depth: fractionParam('Depth', 'How far the gain swings.', 1),
    stereoPhase: numberParam({
      label: 'Stereo phase',
      description: 'How far each channel leads the one before; 180 moves a stereo sound from side to side.',
      unit: 'degrees',
      min: 0,
      max: 360,
      default: 0,
    }),
    mix: dryWetParam(),
  },
  presets: {
    Robot: { frequency: 30 },
    Bell: { frequency: 587, mix: 0.7 },
    Tremolo: { mode: 'amplitude', frequency: 5.5, depth: 0.6 },
    'Auto-pan': { mode: 'amplitude', sync: '1/2', stereoPhase: 180 },
    Chopper: { mode: 'amplitude', shape: 'square', sync: '1/16' },
  },
  create(initial, { sampleRate, channelCount }) {
    const oscillator = new Oscillator({ sampleRate, frequencyHz: 0, shape: initial.shape });
    const hasEdges = initial.shape === 'square' || initial.shape === 'saw';
    const edges = Array.from({ length: channelCount }, () => new Lag({ sampleRate, lagSeconds: 0 }));
    const phase = new TimelinePhase();
    const swing = new Ramp();
    const lead = new Ramp();
    let values = initial;
    let isFresh = true;
    return {
      update(next) {
        values = next;
        swing.moveTo(next.mode === 'ring' ? next.depth : next.depth / 2);
        lead.moveTo(next.stereoPhase / 360);
      },
      reset() {
        phase.reset();
        swing.settle();
        lead.settle();
        isFresh = true;
      },
      process({ channels, frames, timelineFrame, tempoBpm }) {
        const seconds = syncedSeconds(values.sync, tempoBpm, 1 / values.frequency);
        const step = 1 / (seconds * sampleRate);
        phase.setStep(step, timelineFrame);
        for (let index = 0; hasEdges && index < edges.length; index++) {
          edges[index].setTime(Math.min(EDGE_SECONDS, EDGE_CYCLES * seconds));
        }
        for (let frame = 0; frame < frames; frame++) {
          const cycles = phase.at(timelineFrame + frame);
          const amount = swing.next();
          const offset = lead.next();
          for (let index = 0, wave = 0; index < channels.length; index++) {
            if (index === 0 || offset !== 0) wave = oscillator.valueAt(cycles + index * offset, step);
            if (isFresh) edges[index].reset(wave);
            channels[index][frame] *= 1 - amount + amount * edges[index].next(wave);
          }
          isFresh = false;
        }
      },
    };
  },
});
