import { designSincTables, sincTables } from '../dsp/granular/sinc-tables.ts';
import { fileParam, numberParam, toggleParam } from '../effects/parameters.ts';
import { defineInstrument } from './definition.ts';
import { unpackPreset, type Region } from './soundfont/packed.ts';
import { FontPlayer, ringSeconds } from './soundfont/player.ts';
import { isReached } from './voices/layers.ts';
import { levelParam, semitonesParam, voicesParam } from './voices/params.ts';
import { PLAYING_DISPLAY_LENGTH } from './voices/polyphony.ts';

const number = { group: 'Sound', min: 0, max: 127, default: 0, integer: true, structural: true };

/** What `prepare` makes is the programs, then a packed preset for each, and then the sinc tables. */
function presetsIn([programs, ...rest]: readonly Float32Array[]): Map<number, Region[]> {
  return new Map(Array.from(programs ?? [], (program, index) => [program, unpackPreset(rest[index])]));
}

export const soundfont = defineInstrument({
  type: 'soundfont',
  label: 'SoundFont',
  keywords: 'general midi gm sf2 sf3 piano drums strings orchestra',
  description:
    'Plays the General MIDI instruments and drum kits that are included, or those of any SF2 or SF3 file.',
  params: {
    file: fileParam({
      label: 'Font',
      description: 'An SF2 or SF3 file. With none, the General MIDI font plays.',
      group: 'Sound',
    }),
    program: numberParam({
      ...number,
      label: 'Program',
      description: 'The sound or the kit, counted from 0, until a program change in a clip picks another.',
    }),
    bank: numberParam({
      ...number,
      label: 'Bank',
      description: 'The bank that programs are taken from. Bank 0 stands in for what it lacks.',
      when: { drums: [false] },
    }),
    drums: toggleParam({
      label: 'Drums',
      description: 'Plays the drum kits, as MIDI channel 10 does.',
      group: 'Sound',
      default: false,
      structural: true,
    }),
    semitones: semitonesParam('Playing', 'Pitch', 'Retunes every sample.', 12),
    gainDb: levelParam('Playing'),
    voices: {
      ...voicesParam(),
      description:
        'The most samples that sound at once. One more fades out the oldest, a released one first.',
      default: 64,
    },
  },
  presets: {
    'Drum kit': { drums: true },
    'Drum machine': { drums: true, program: 25 },
    'Brush kit': { drums: true, program: 40 },
    'Electric piano': { program: 4 },
    Organ: { program: 16 },
    'Nylon guitar': { program: 24 },
    'Upright bass': { program: 32 },
    'Electric bass': { program: 33 },
    Strings: { program: 48 },
    Choir: { program: 52 },
    Brass: { program: 61 },
    Flute: { program: 73 },
  },
  displayLength: PLAYING_DISPLAY_LENGTH,
  // Its files are its presets, each named by its program.
  prepare(_, { files = {}, readAudio }) {
    const programs = Object.keys(files);
    const presets = programs.map((program) => readAudio(program, Infinity)[0]);
    return [Float32Array.from(programs, Number), ...presets, ...designSincTables()];
  },
  create(values, { sampleRate }, prepared) {
    const presets = presetsIn(prepared);
    if (presets.size > 0) sincTables(prepared.slice(1 + presets.size));
    return new FontPlayer(values, sampleRate, presets);
  },
  tailSeconds: (_, { prepared, keys }) =>
    [...presetsIn(prepared).values()]
      .flat()
      .filter((region) => isReached(region, keys))
      .reduce((most, region) => Math.max(most, ringSeconds(region)), 0) + 0.012,
});
