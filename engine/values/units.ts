import type { Unit } from '../effects/parameters.ts';

/** The units of effect parameters, and those that other settings need. `frames` also takes any time. */
export type ValueUnit = Unit | '×' | 'dBTP' | 'LUFS' | 'LU' | 'bpm' | 'kbit/s' | 'frames' | 'pan';

interface Notation {
  /** What may follow a number, in lower case and without spaces, and what it multiplies the number by. */
  readonly suffixes: Readonly<Record<string, number>>;
  /** Ends the sentence "It must be …". */
  readonly example: string;
  write(value: number): string;
}

const PERCENT = 0.01;

const named = (factor: number, names: string): Record<string, number> =>
  Object.fromEntries(names.split(' ').map((name) => [name, factor]));

export const SECONDS: Readonly<Record<string, number>> = {
  ...named(3600, 'h hr hour hours'),
  ...named(60, 'm min mins minute minutes'),
  ...named(1, 's sec secs second seconds'),
  ...named(1e-3, 'ms msec'),
  ...named(1e-6, 'us μs'),
};

const figure = (value: number): string => String(Number(value.toPrecision(9))).replace('-', '−');

function simple(symbol: string, example: string, suffixes: Notation['suffixes']): Notation {
  return { suffixes, example, write: (value) => figure(value) + symbol };
}

export const NOTATIONS: Readonly<Record<ValueUnit, Notation>> = {
  '': simple('', 'a number', { k: 1000 }),
  '×': simple('×', 'a factor, such as 1.5 or 150%', { '%': PERCENT, x: 1, '×': 1 }),
  dBTP: simple(' dBTP', 'a level, such as −1 dBTP', named(1, 'db dbfs dbtp')),
  dB: simple(' dB', 'a level, such as −6 dB', named(1, 'db dbfs dbtp')),
  LUFS: simple(' LUFS', 'a loudness, such as −14 LUFS', named(1, 'lufs lkfs db')),
  LU: simple(' LU', 'a difference of loudness, such as 3 LU', named(1, 'lu db')),
  Hz: simple(' Hz', 'a frequency, such as 440 Hz or 44.1k', { hz: 1, k: 1000, khz: 1000 }),
  s: {
    suffixes: SECONDS,
    example: 'a time, such as 30 ms, 1.5 s or 1:30',
    write: (value) =>
      value !== 0 && Math.abs(value) < 1 ? `${figure(value * 1000)} ms` : `${figure(value)} s`,
  },
  frames: simple(' frames', 'a count of frames, or a time such as 30 ms, 1.5 s or 1:30', {
    ...named(1, 'frame frames sample samples smp'),
    k: 1000,
  }),
  st: simple(' st', 'an interval, such as 7 st or −30 cents', {
    ...named(1, 'st semitone semitones'),
    ...named(PERCENT, 'c ct cent cents'),
    ...named(12, 'oct octave octaves'),
  }),
  ratio: simple(':1', 'a ratio, such as 4:1', { ':1': 1 }),
  fraction: {
    suffixes: { '%': PERCENT },
    example: 'a percentage, such as 35%',
    write: (value) => `${figure(value * 100)}%`,
  },
  pan: {
    suffixes: { '%': PERCENT },
    example: 'a place between the speakers, such as L 30, C or R',
    write: (value) => (value === 0 ? 'C' : `${value < 0 ? 'L' : 'R'} ${figure(Math.abs(value) * 100)}`),
  },
  bits: simple(' bits', 'a number of bits', named(1, 'bit bits -bit')),
  cm: simple(' cm', 'a length, such as 17 cm', { cm: 1, mm: 0.1, m: 100 }),
  degrees: simple('°', 'an angle, such as 90°', named(1, '° deg degree degrees')),
  '/s': simple('/s', 'a rate, such as 20/s', named(1, '/s hz')),
  bpm: simple(' bpm', 'a tempo, such as 120 bpm', { bpm: 1 }),
  'kbit/s': simple(' kbit/s', 'a bit rate, such as 192k', named(1, 'k kbps kb/s kbit kbit/s')),
};

/** A value as a message gives it: with its unit, and not rounded for show. `readValue` reads it back. */
export const writeValue = (value: number, unit: ValueUnit): string => NOTATIONS[unit].write(value);
