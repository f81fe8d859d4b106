import { execFileSync } from 'node:child_process';
import type { Section } from '../report.ts';
import {
  CHORDS,
  chordSidebandsDb,
  formantErrorDb,
  grains,
  imageErrorDb,
  judgeHits,
  noiseLevelDb,
  rubberBand,
  studio,
  sungPitchCents,
} from '../stretch.ts';

const FACTORS = [0.5, 0.75, 1.5, 3];
const SEMITONES = [-12, -3, 3, 12];

function figuresOf(stretcher, change) {
  const { timingMs, widthMs, earlyDb, heldShare } = judgeHits(stretcher, change);
  const chordDb = Math.max(
    ...Object.values(CHORDS).map((notes) => chordSidebandsDb(stretcher, change, notes)),
  );
  const last = change.factor
    ? noiseLevelDb(stretcher, change)
    : formantErrorDb(stretcher, { ...change, keepFormants: true });
  const imageDb = imageErrorDb(stretcher, change);
  return [
    ...[timingMs, widthMs].map((ms) => ms.toFixed(1)),
    ...[earlyDb, 100 * heldShare, chordDb].map((figure) => figure.toFixed(0)),
    sungPitchCents(stretcher, change).toFixed(1),
    imageDb < -120 ? 'exact' : imageDb.toFixed(0),
    last.toFixed(1),
  ];
}

const HEADINGS = [
  'By',
  'Timing (ms)',
  'Width (ms)',
  'Early (dB)',
  'Held (%)',
  'Chord (dB)',
  'Pitch (cents)',
  'Image (dB)',
];

export default function stretch(): Section[] {
  const version = execFileSync('sh', ['-c', 'rubberband --version 2>&1'], { encoding: 'utf8' }).trim();
  const rowsOf = (label, change, stretchers) =>
    Object.entries(stretchers).map(([name, stretcher]) => [label, name, ...figuresOf(stretcher, change)]);
  return [
    {
      title: 'Studio stretch',
      method: [
        `Clips in both modes, beside Rubber Band ${version} as \`rubberband -3 --centre-focus\` (R3), at 48 kHz. ` +
          'Lower is better, but Held should be 100, and the change in the level of white noise 0.',
        '- **Timing, width, early:** the worst of 12 bursts of noise at uneven times over a chord. Timing is how far from ' +
          'its due time a tenth of its treble has passed, and width is from there to nine tenths: 0.2 and 2.6 ms in ' +
          'the source. Early is the share that comes more than 2 ms too soon.\n' +
          '- **Held:** how much of the worst note of that chord stays in phase through all the bursts.\n' +
          '- **Chord:** the power more than 2.5 Hz from the notes, for the worse of a close Cmaj7 and a low E major.\n' +
          '- **Pitch:** the RMS error of a synthetic voice that glides over a fifth, with a vibrato of 50 cents at 5.5 Hz.\n' +
          '- **Image:** the right channel is -0.5 times the left, and this is what is left when the two are cancelled.',
        'The studio stretch plays 24 ms on either side of an attack unstretched, and makes up the time within 64 ms. So a ' +
          'hit keeps its energy, a flam is not widened, and a part that is all short hits gets quieter on average as it gets longer. For about 4 s in ' +
          'every 22, a partial may be out of tune by 0.13 Hz, before any transposition, which lets any part of a long file be made by itself.',
      ].join('\n\n'),
      table: [
        ['Length', ...HEADINGS, 'Noise (dB)'],
        ...FACTORS.flatMap((factor) =>
          rowsOf(String(factor), { factor }, { studio, R3: rubberBand, grains }),
        ),
      ],
      plots: [],
    },
    {
      title: 'Transposition',
      method:
        "The same figures for a clip's `semitones`. A hit is played faster or slower, so its width should halve for each " +
        'octave up. Formants is the RMS distance of the harmonics of a vowel at 147 Hz, up to 3 kHz, from its envelope, with ' +
        '`keepFormants` and with `-F`. The `transpose` effect has the same vocoder without its longest window, so notes ' +
        'less than about 60 Hz apart are less steady there.',
      table: [
        ['Semitones', ...HEADINGS, 'Formants (dB)'],
        ...SEMITONES.flatMap((semitones) =>
          rowsOf(String(semitones), { semitones }, { studio, R3: rubberBand }),
        ),
      ],
      plots: [],
    },
  ];
}
