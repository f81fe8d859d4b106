import {
  GrainCloud,
  MAX_CLOUD_GRAINS,
  MAX_GRAIN_SECONDS,
  MAX_SPRAY_SECONDS,
  cloudReachSeconds,
} from '../dsp/granular/grain-cloud.ts';
import { CELL_FRAMES } from '../dsp/granular/grain-recorder.ts';
import { designSincTables, sincTables } from '../dsp/granular/sinc-tables.ts';
import { defineEffect } from './definition.ts';
import { grainWindowParam, seedParam, semitonesParam } from './motion-params.ts';
import { dryWetParam, numberParam, toggleParam } from './parameters.ts';

const WAVEFORM_BINS = 192;
const GRAIN_STRIDE = 4;
const DRAWINGS_PER_SECOND = 60;

/** Where each figure lies in the effect's `display`. */
export const GRANULAR_DISPLAY = {
  /** The length of the audio shown, in seconds. */
  seconds: 0,
  /** 1 while a sound is held; 0 otherwise, and while a freeze still waits for one. */
  frozen: 1,
  grainCount: 2,
  /** Peak levels from 0 to 1, oldest first. */
  waveform: 3,
  waveformBins: WAVEFORM_BINS,
  /**
   * For each sounding grain: where it plays now (0 at the waveform's start, 1 at its end), the length that
   * it covers in the same measure (negative if reversed), its level (0 to 1) and its pan (-1 to 1).
   */
  grains: 3 + WAVEFORM_BINS,
  grainStride: GRAIN_STRIDE,
} as const;

const DISPLAY_LENGTH = GRANULAR_DISPLAY.grains + MAX_CLOUD_GRAINS * GRAIN_STRIDE;

function draw(display: Float32Array, cloud: GrainCloud, reachFrames: number, sampleRate: number): void {
  const { recorder, mixer } = cloud;
  // Whole cells to a bin, on a fixed grid, so that the waveform scrolls without shimmering.
  const cellsPerBin = Math.ceil(reachFrames / (CELL_FRAMES * WAVEFORM_BINS));
  const firstCell =
    (Math.floor(cloud.newestFrame / (CELL_FRAMES * cellsPerBin)) - WAVEFORM_BINS) * cellsPerBin;
  const shownFrames = WAVEFORM_BINS * cellsPerBin * CELL_FRAMES;
  display[GRANULAR_DISPLAY.seconds] = shownFrames / sampleRate;
  display[GRANULAR_DISPLAY.frozen] = Number(cloud.isFrozen);
  display[GRANULAR_DISPLAY.grainCount] = mixer.activeCount;
  for (let bin = 0, cell = firstCell; bin < WAVEFORM_BINS; bin++) {
    let peak = 0;
    for (let index = 0; index < cellsPerBin; index++) peak = Math.max(peak, recorder.peakOfCell(cell++));
    display[GRANULAR_DISPLAY.waveform + bin] = Math.min(peak, 1);
  }
  for (let index = 0; index < mixer.activeCount; index++) {
    const grain = mixer.grains[index];
    const at = GRANULAR_DISPLAY.grains + index * GRAIN_STRIDE;
    display[at] = Math.min((grain.position - firstCell * CELL_FRAMES) / shownFrames, 1);
    display[at + 1] = (grain.rate * grain.lengthFrames) / shownFrames;
    display[at + 2] = mixer.levelOf(grain);
    display[at + 3] = grain.pan;
  }
}

export const granular = defineEffect({
  type: 'granular',
  label: 'Granular',
  family: 'Granular',
  description: 'Cuts the sound into grains and scatters them in time, pitch and space, or holds it for ever.',
  widens: true,
  displayLength: DISPLAY_LENGTH,
  params: {
    grainSize: numberParam({
      label: 'Size',
      description: 'The length of each grain.',
      unit: 's',
      min: 0.001,
      max: MAX_GRAIN_SECONDS,
      default: 0.15,
      taper: 'log',
      group: 'Grains',
    }),
    density: numberParam({
      label: 'Density',
      description: 'How many grains start each second; about 48 can overlap.',
      unit: '/s',
      min: 0.5,
      max: 1000,
      default: 40,
      taper: 'log',
      group: 'Grains',
    }),
    semitones: { ...semitonesParam('The transposition of each grain.', 0), group: 'Grains' },
    window: { ...grainWindowParam(), group: 'Grains' },
    spray: numberParam({
      label: 'Spray',
      description: 'How far into the past a grain may reach, at random.',
      unit: 's',
      min: 0,
      max: MAX_SPRAY_SECONDS,
      default: 0.1,
      taper: 'square',
      group: 'Scatter',
    }),
    jitter: numberParam({
      label: 'Jitter',
      description: 'How unevenly grains start, from a steady pulse (0) to rain (1).',
      unit: 'fraction',
      min: 0,
      max: 1,
      default: 0.5,
      group: 'Scatter',
    }),
    reverse: numberParam({
      label: 'Reverse',
      description: 'The share of grains that play backwards.',
      unit: 'fraction',
      min: 0,
      max: 1,
      default: 0,
      group: 'Scatter',
    }),
    spread: numberParam({
      label: 'Spread',
      description: 'How far grains scatter from left to right, or around the speakers above two channels.',
      unit: 'fraction',
      min: 0,
      max: 1,
      default: 0.5,
      group: 'Scatter',
    }),
    seed: { ...seedParam(), group: 'Scatter' },
    freeze: toggleParam({
      label: 'Freeze',
      description:
        'Holds the latest sound as a drone; in silence, it waits for the next sound and holds that.',
      default: false,
    }),
    mix: dryWetParam(),
  },
  presets: {
    Cloud: { grainSize: 0.25, density: 60, spray: 0.6, spread: 0.9, reverse: 0.3 },
    Shimmer: { grainSize: 0.2, density: 50, semitones: 12, spray: 0.3, spread: 1, mix: 0.4 },
    Drone: { grainSize: 0.4, density: 40, spread: 0.6, freeze: true },
    Backwards: { grainSize: 0.5, density: 4, spray: 0, jitter: 0, reverse: 1, spread: 0 },
    Raindrops: { grainSize: 0.06, density: 18, spray: 0.8, jitter: 1, spread: 1, window: 'percussive' },
    Undertow: { grainSize: 0.3, density: 25, semitones: -12, spray: 0.15, mix: 0.5 },
  },
  prepare: designSincTables,
  create(values, { sampleRate, channelCount }, prepared) {
    sincTables(prepared);
    const cloud = new GrainCloud(sampleRate, channelCount, values.window, values);
    const display = new Float32Array(DISPLAY_LENGTH);
    let settings = values;
    let framesToDrawing = 0;
    return {
      display,
      update: (next) => cloud.update((settings = next)),
      reset() {
        cloud.reset();
        display.fill(0);
        framesToDrawing = 0;
      },
      process({ channels, frames, timelineFrame }) {
        cloud.process(channels, frames, timelineFrame);
        if ((framesToDrawing -= frames) > 0) return;
        framesToDrawing = Math.round(sampleRate / DRAWINGS_PER_SECOND);
        draw(display, cloud, cloudReachSeconds(settings) * sampleRate, sampleRate);
      },
    };
  },
  // Grains that start in a silence go on to play the sound that ends it.
  memorySeconds: () => Infinity,
  tailSeconds: (values, { sampleRate }) => cloudReachSeconds(values) + CELL_FRAMES / sampleRate,
});
