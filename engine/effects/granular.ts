import { MAX_GRAIN_SECONDS, MAX_SCATTER_SEMITONES, MAX_SPRAY_SECONDS } from '../dsp/granular/cloud.ts';
import { CELL_FRAMES } from '../dsp/granular/grain-recorder.ts';
import { cloudReachSeconds } from '../dsp/granular/live-cloud.ts';
import { SINC_TABLE_COUNT, designSincTables, sincTables } from '../dsp/granular/sinc-tables.ts';
import { WavedeskError } from '../errors.ts';
import { defineEffect } from './definition.ts';
import { GRANULAR_DISPLAY_LENGTH, outlineOf } from './granular-display.ts';
import { granulateFile, granulateTrack } from './granular-processors.ts';
import {
  fractionParam,
  grainWindowParam,
  seedParam,
  semitonesParam,
  syncParam,
  syncedSeconds,
} from './motion-params.ts';
import { choiceParam, dryWetParam, fileParam, numberParam, toggleParam } from './parameters.ts';
import { SCALES, scaleOption } from './tune.ts';

/** The file is held in memory. */
const MAX_FILE_MINUTES = 6;
const INTERVALS = { off: [], octaves: [0], fifths: [0, 7], ...SCALES } as const;
const WITH_A_FILE = { group: 'File', unless: { file: [''] } };
const WITH_A_LOOP = { ...WITH_A_FILE, when: { loop: [true] } };

export const granular = defineEffect({
  type: 'granular',
  label: 'Granular',
  family: 'Granular',
  description:
    'Cuts the track or a file into grains and scatters them in time, pitch and space, or holds it for ever.',
  keywords: 'granulator granulate grain cloud texture freeze drone scrub',
  widens: true,
  displayLength: GRANULAR_DISPLAY_LENGTH,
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
      when: { sync: ['off'] },
    }),
    sync: {
      ...syncParam(
        'Starts a grain on each of these notes, following the tempo; jitter makes it late.',
        'off',
      ),
      group: 'Grains',
    },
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
    pitchScatter: numberParam({
      label: 'Detune',
      description: 'How far the pitch of each grain may stray, either way.',
      unit: 'st',
      min: 0,
      max: MAX_SCATTER_SEMITONES,
      default: 0,
      taper: 'square',
      group: 'Scatter',
    }),
    scale: choiceParam({
      label: 'Scale',
      description: "Holds that straying to a scale, whose first note is the grains' own pitch.",
      options: (Object.keys(INTERVALS) as (keyof typeof INTERVALS)[]).map(scaleOption),
      default: 'off',
      group: 'Scatter',
    }),
    seed: { ...seedParam(), group: 'Scatter' },
    freeze: toggleParam({
      label: 'Freeze',
      description:
        'Holds the latest sound as a drone; in silence, it waits for the next sound and holds that.',
      default: false,
      when: { file: [''] },
    }),
    compensate: toggleParam({
      label: 'Hold peaks',
      description: `Keeps overlapping and panned grains from peaking above their source, for ${2 * CELL_FRAMES} frames of latency.`,
      default: false,
      structural: true,
      group: 'Grains',
    }),
    file: fileParam({
      label: 'Sound',
      description: `An audio file of up to ${MAX_FILE_MINUTES} minutes to play in place of the track, for as long as the timeline runs.`,
      group: 'File',
    }),
    position: {
      ...fractionParam('Position', 'Where the scan is as the timeline starts.', 0),
      ...WITH_A_FILE,
    },
    scan: numberParam({
      label: 'Scan',
      description:
        'How fast the file is passed through: 1 is its own speed, 0 stands still, and less goes back.',
      min: -4,
      max: 4,
      default: 1,
      ...WITH_A_FILE,
    }),
    loop: toggleParam({
      label: 'Loop',
      description: 'The scan goes round the loop. Off, the grains stop where the file does.',
      default: true,
      ...WITH_A_FILE,
    }),
    loopStart: { ...fractionParam('From', 'Where in the file the loop starts.', 0), ...WITH_A_LOOP },
    loopEnd: { ...fractionParam('To', 'Where in the file the loop ends.', 1), ...WITH_A_LOOP },
    mix: dryWetParam(),
  },
  whenAdded: { compensate: true },
  presets: {
    Cloud: { grainSize: 0.25, density: 60, spray: 0.6, spread: 0.9, reverse: 0.3 },
    Shimmer: { grainSize: 0.2, density: 50, semitones: 12, spray: 0.3, spread: 1, mix: 0.4 },
    Drone: { grainSize: 0.4, density: 40, spread: 0.6, freeze: true },
    Backwards: { grainSize: 0.5, density: 4, spray: 0, jitter: 0, reverse: 1, spread: 0 },
    Raindrops: { grainSize: 0.06, density: 18, spray: 0.8, jitter: 1, spread: 1, window: 'percussive' },
    Undertow: { grainSize: 0.3, density: 25, semitones: -12, spray: 0.15, mix: 0.5 },
    Arpeggio: {
      grainSize: 0.18,
      sync: '1/16',
      jitter: 0,
      pitchScatter: 12,
      scale: 'minor-pentatonic',
      window: 'percussive',
    },
    Choir: { grainSize: 0.3, density: 50, pitchScatter: 0.25, spread: 1 },
    'Slow scan of a file': { grainSize: 0.2, density: 50, scan: 0.1, spray: 0.05, spread: 0.7 },
  },
  prepare({ file }, { sampleRate, readAudio }) {
    const maxFrames = MAX_FILE_MINUTES * 60 * sampleRate;
    const sound = file === '' ? [] : readAudio(file, maxFrames + 1);
    if (!sound[0]?.length) return designSincTables();
    if (sound[0].length > maxFrames)
      throw new WavedeskError(
        `Granular plays files of up to ${MAX_FILE_MINUTES} minutes, and "${file}" is longer.`,
      );
    return [...designSincTables(), outlineOf(sound), ...sound];
  },
  create(values, context, prepared) {
    sincTables(prepared);
    const { window, scale, sync, compensate } = values;
    const gridBeats = syncedSeconds(sync, 60, 0);
    const options = { ...context, window, scale: INTERVALS[scale], gridBeats, holdsPeaks: compensate };
    const sound = prepared.slice(SINC_TABLE_COUNT);
    return sound.length > 0 ? granulateFile(options, values, sound) : granulateTrack(options, values);
  },
  isEndless: ({ file, freeze }) => file !== '' || freeze,
  // Grains that start in a silence go on to play the sound that ends it.
  memorySeconds: () => Infinity,
  tailSeconds: (values, { sampleRate }) =>
    values.file === '' ? cloudReachSeconds(values) + CELL_FRAMES / sampleRate : 0,
});
