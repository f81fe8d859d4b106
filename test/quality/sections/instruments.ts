import { SYNTH_WAVES, compareWithFluidSynth, samplerErrorDb, synthAliasingDb } from '../instruments.ts';

const PARTS = [
  [21, 47],
  [48, 71],
  [72, 108],
  [109, 127],
];
const SEMITONES = [-12, 1, 7, 19];
const keysIn = ([lowest, highest]) =>
  Array.from({ length: highest - lowest + 1 }, (_, step) => lowest + step);

function summary(name, gaps) {
  const at = (field, share) =>
    gaps.map((gap) => gap[field]).sort((a, b) => a - b)[Math.round(share * (gaps.length - 1))];
  return [
    name,
    ...[0.5, 0.9, 1].map((share) => at('levelDb', share).toFixed(2)),
    at('waveDb', 0.5).toFixed(0),
  ];
}

export default async function instrumentSections() {
  const melodic = [];
  for (let first = 0; first < 128; first += 32) {
    const notes = keysIn([first, first + 31]).map((program) => [
      program,
      48 + ((program * 7) % 30),
      40 + ((program * 29) % 87),
    ]);
    melodic.push(...(await compareWithFluidSynth(notes)));
  }
  const drums = await compareWithFluidSynth(
    keysIn([35, 81]).map((key) => [0, key, 100]),
    { drums: true },
  );
  return [
    {
      title: 'Aliasing in the synth',
      method:
        'Every key is held at 48 kHz. The figure is the power off the harmonics relative to the power on them, over ' +
        'the whole band, in dB, for the worst key of each range. The limit is -90.',
      table: [
        ['Wave', ...PARTS.map(([lowest, highest]) => `Keys ${lowest} to ${highest}`)],
        ...Object.entries(SYNTH_WAVES).map(([name, params]) => [
          name,
          ...PARTS.map((part) =>
            Math.max(...keysIn(part).map((key) => synthAliasingDb(params, key))).toFixed(0),
          ),
        ]),
      ],
      plots: [],
    },
    {
      title: 'Transposing a sample',
      method:
        'A sine in a 44.1 kHz file, played by the sampler at 48 kHz. The figure is all else than the transposed tone, ' +
        'relative to it, in dB. The SoundFont player reads samples in the same way. Above 15 kHz the filter of 16 taps ' +
        'lets images through, and so does a tone that is moved to just over half the sample rate.',
      table: [
        ['Tone (Hz)', ...SEMITONES.map((semitones) => `${semitones} st`)],
        ...[1000, 5000, 10_000, 15_000].map((hz) => [
          `${hz}`,
          ...SEMITONES.map((semitones) =>
            hz * 2 ** (semitones / 12) < 23_000 ? samplerErrorDb(hz, semitones).toFixed(0) : '',
          ),
        ]),
      ],
      plots: [],
    },
    {
      title: 'SoundFonts against FluidSynth',
      method:
        'One note of each sound of the included font, held for 0.6 s, in our player and in FluidSynth without its reverb ' +
        'and chorus. The gap in level is the largest over 100 ms steps of the first second that lie within 30 dB of the ' +
        'loudest. The last column is what is left when 21 ms of one waveform is taken from the other. FluidSynth ' +
        'rounds pitch to whole cents and times to 64 frames, and its interpolation dulls the treble.',
      table: [
        ['Sounds', 'Median gap (dB)', '90th percentile (dB)', 'Largest (dB)', 'Median residue (dB)'],
        summary('128 programs', melodic),
        summary('47 drums', drums),
      ],
      plots: [],
    },
  ];
}
