// A Standard MIDI File as its bytes have it: tracks of events, each at a tick.

export const META = 0xff;
export const SYSTEM_EXCLUSIVE = 0xf0;
/** Begins bytes that are sent as they are, such as the rest of a system exclusive message. */
export const ESCAPE = 0xf7;

export const META_TYPES = {
  text: 0x01,
  copyright: 0x02,
  trackName: 0x03,
  lyric: 0x05,
  marker: 0x06,
  cue: 0x07,
  port: 0x21,
  endOfTrack: 0x2f,
  tempo: 0x51,
  metre: 0x58,
  keySignature: 0x59,
} as const;

/** Counted from 0, as in a status byte. */
export const DRUM_CHANNEL = 9;
export const MICROSECONDS_PER_MINUTE = 60e6;
export const MIDI_EXTENSIONS = ['mid', 'midi', 'kar', 'smf', 'rmi'] as const;

export const MIDI_LIMITS = { fileBytes: 32 * 2 ** 20, events: 2_000_000 } as const;

export interface MidiEvent {
  readonly tick: number;
  readonly status: number;
  /** For a meta event, its type. */
  readonly data1: number;
  readonly data2: number;
  /** Those of a meta event or a system exclusive message. */
  readonly bytes?: Buffer;
}

export interface MidiFile {
  /** In type 2 the tracks follow one another. Otherwise they play together. */
  readonly type: number;
  readonly division: { readonly ticksPerQuarter: number } | { readonly ticksPerSecond: number };
  readonly tracks: readonly (readonly MidiEvent[])[];
}

export const isMeta = ({ status, data1 }: MidiEvent, type: number): boolean =>
  status === META && data1 === type;

/** A program change and channel pressure have one. */
export const hasTwoDataBytes = (status: number): boolean => status < 0xc0 || status >= 0xe0;
