import { SINC_TABLE_COUNT, designSincTables, sincTables } from '../dsp/granular/sinc-tables.ts';
import { semitonesToRatio } from '../dsp/units.ts';
import { WavedeskError } from '../errors.ts';
import { defineInstrument } from './definition.ts';
import { GrainHead, GrainTape, MOST_GRANULAR_FRAMES, SLOWEST_ONE_SHOT } from './sampler/grain-head.ts';
import { MOST_GRANULAR_VOICES, SAMPLER_PARAMS } from './sampler/params.ts';
import { packZones, unpackZones, type Recording } from './sampler/recordings.ts';
import { SamplePlayer, SamplerPatch, TapeHead } from './sampler/voice.ts';
import { isReached } from './voices/layers.ts';
import { filterResponseDb } from './voices/filter.ts';
import { PLAYING_DISPLAY_LENGTH } from './voices/polyphony.ts';
import { SampleWindow } from './voices/sample-reader.ts';

const recordingsIn = (prepared: readonly Float32Array[]): Recording[] =>
  unpackZones(prepared.slice(SINC_TABLE_COUNT));

export const sampler = defineInstrument({
  type: 'sampler',
  label: 'Sampler',
  keywords: 'sample drum machine pads kit slicer granular',
  description:
    'Plays audio files from the keys: as one instrument, as drum pads, as slices of a loop, or as grains.',
  params: SAMPLER_PARAMS,
  presets: {
    'Soft keys': { filter: 'lowpass', cutoff: 12_000, filterVelocity: 48, release: 0.35 },
    Pluck: { decay: 0.6, sustain: 0, release: 0.3 },
    Swell: { attack: 0.8, release: 1.5, velocity: 0.5 },
    'Same length on every key': { mode: 'granular', grainSize: 0.06, density: 60, spray: 0.004, spread: 0 },
    'Frozen cloud': {
      ...{ mode: 'granular', position: 0.25, scan: 0, grainSize: 0.25, density: 30, spray: 0.2, spread: 0.8 },
      ...{ attack: 0.4, release: 1.5 },
    },
  },
  displayLength: PLAYING_DISPLAY_LENGTH,
  prepare({ mode }, context) {
    const packed = packZones(context);
    const frames = unpackZones(packed).reduce((sum, { left }) => sum + left.length, 0);
    if (mode === 'granular' && frames > MOST_GRANULAR_FRAMES)
      throw new WavedeskError(
        `A granular sampler holds at most ${MOST_GRANULAR_FRAMES} frames, and these zones have ${frames}.`,
      );
    return [...designSincTables(), ...packed];
  },
  create(values, { sampleRate }, prepared) {
    sincTables(prepared.slice(0, SINC_TABLE_COUNT));
    const patch = new SamplerPatch(values, sampleRate);
    const recordings = recordingsIn(prepared);
    if (values.mode === 'granular') {
      const tape = new GrainTape(recordings);
      return new SamplePlayer(
        patch,
        recordings,
        MOST_GRANULAR_VOICES,
        (chunk) => new GrainHead(patch, tape, chunk),
      );
    }
    const window = new SampleWindow();
    return new SamplePlayer(patch, recordings, values.voices, (chunk) => new TapeHead(patch, window, chunk));
  },
  responseDb: filterResponseDb,
  tailSeconds({ mode, release, scan, grainSize, semitones }, { prepared, keys }) {
    const oneShots = recordingsIn(prepared).filter((each) => each.isOneShot && isReached(each, keys));
    const seconds = oneShots.map(({ left, sampleRate, lowKey, rootKey }) =>
      mode === 'granular'
        ? left.length / (sampleRate * Math.max(scan, SLOWEST_ONE_SHOT)) + grainSize
        : left.length / (sampleRate * semitonesToRatio(lowKey - rootKey + semitones)),
    );
    return Math.max(release, ...seconds) + 0.002;
  },
});
