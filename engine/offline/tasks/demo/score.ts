// Eight bars in A minor. Times are in sixteenth notes, and pitches are MIDI note numbers.
import type { InstrumentName } from './instruments.ts';

export const TEMPO_BPM = 124;
export const STEPS_PER_BAR = 16;
export const BAR_COUNT = 8;

export interface Note {
  readonly instrument: InstrumentName;
  readonly step: number;
  readonly steps: number;
  readonly pitch: number;
  readonly level: number;
  readonly pan: number;
}

const A_MINOR = { root: 33, notes: [57, 60, 64, 67] };
const F_MAJOR = { root: 29, notes: [57, 60, 64, 65] };
const C_MAJOR = { root: 36, notes: [55, 60, 62, 64] };
const G_MAJOR = { root: 31, notes: [55, 59, 62, 64] };
const CHORDS = [A_MINOR, F_MAJOR, C_MAJOR, G_MAJOR, A_MINOR, F_MAJOR, G_MAJOR, A_MINOR];
const LAST_BAR = BAR_COUNT - 1;

/** A bar's rhythm has a character for each step: a digit strikes at that level out of 9, and a dash holds. */
function rhythm(bar: number, pattern: string): Pick<Note, 'step' | 'steps' | 'level'>[] {
  return [...pattern.matchAll(/\d-*/g)].map(({ 0: strike, index }) => ({
    step: bar * STEPS_PER_BAR + index,
    steps: strike.length,
    level: Number(strike[0]) / 9,
  }));
}

const GROOVE = {
  kick: '9...9...9...9...',
  snare: '....9.......9...',
  hat: '32.232.232.232.2',
  openHat: '..3...3...3...3.',
};
const DRUM_BARS: Partial<Record<InstrumentName, string>>[] = [
  { kick: '9.......9.......', hat: '3.4.3.4.3.4.3.4.' },
  { kick: '9.......9.....6.', hat: '3.4.3.4.3.4.3.42' },
  { ...GROOVE, hat: '3242324232423242', openHat: '' },
  { ...GROOVE, snare: '....9.....4.6789' },
  { ...GROOVE, crash: '4' },
  GROOVE,
  { ...GROOVE, snare: '....9..4..6.8.99' },
  { kick: '9', crash: '5' },
];
const DRUM_PANS: Partial<Record<InstrumentName, number>> = { hat: 0.3, openHat: 0.3, crash: -0.35 };

export const DRUMS: Note[] = DRUM_BARS.flatMap((patterns, bar) =>
  (Object.entries(patterns) as [InstrumentName, string][]).flatMap(([instrument, pattern]) =>
    rhythm(bar, pattern).map((strike) => ({
      ...strike,
      instrument,
      steps: 0,
      pitch: 0,
      pan: DRUM_PANS[instrument] ?? 0,
    })),
  ),
);

export const BASS: Note[] = CHORDS.flatMap(({ root }, bar) =>
  rhythm(bar, bar === LAST_BAR ? '9---------' : bar < 2 ? '9-----7-..8---..' : '9-.7-.8-.7-.8-7.').map(
    (strike, index) => {
      return { ...strike, instrument: 'bass', pitch: root + (index === 2 || index === 5 ? 12 : 0), pan: 0 };
    },
  ),
);

function chords(instrument: InstrumentName, pattern: string, semitones: number): Note[] {
  return CHORDS.flatMap(({ notes }, bar) =>
    rhythm(bar, bar === LAST_BAR ? '9-----------' : pattern).flatMap((strike) =>
      notes.map((pitch, voice) => ({
        ...strike,
        instrument,
        pitch: pitch + semitones,
        pan: [-0.6, 0.6, -0.25, 0.25][voice],
      })),
    ),
  );
}

export const KEYS = chords('keys', '9-.6-.8---7-.6-.', 0);
export const PAD = chords('pad', '9---------------', 12);

/** Climbs each chord from the third bar on. The synth plays it, so it is counted in beats and velocities. */
export const ARPEGGIO = {
  beat: 8,
  beats: 20,
  notes: CHORDS.slice(2, LAST_BAR).flatMap(({ notes }, bar) =>
    rhythm(bar, '9.67.68.67.68.67').map(({ step, level }, index) => ({
      beat: step / 4,
      beats: 1 / 4,
      key: notes[index % notes.length] + 12,
      velocity: Math.round(110 * level),
    })),
  ),
};

const TUNE: [bar: number, pattern: string, pitches: number[]][] = [
  [2, '....7-8-9--8--7-', [67, 72, 76, 74, 72]],
  [3, '9-----7-8---7-8-', [74, 71, 67, 71, 74]],
  [4, '9--8--9-8---7-8-', [76, 76, 81, 79, 76, 74]],
  [5, '9--8--9-----7-8-', [72, 74, 76, 69, 72]],
  [6, '9--8--9-8-7-8---', [74, 76, 79, 74, 72, 71]],
  [7, '9---------', [69]],
];

export const LEAD: Note[] = TUNE.flatMap(([bar, pattern, pitches]) =>
  rhythm(bar, pattern).map((strike, index) => ({
    ...strike,
    instrument: 'lead',
    pitch: pitches[index],
    pan: 0,
  })),
);
