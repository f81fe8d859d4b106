// Notes are placed in beats, which count quarter notes, so they follow the tempo map. Values are MIDI's own.

export const MAX_KEY = 127;
/** Shorter than a frame at any tempo that is used, so no recording or file needs less. */
export const LEAST_BEATS = 1e-6;

/** From `start` up to, but without, `end`. */
export interface BeatRange {
  start: number;
  end: number;
}

export interface Note {
  /** Unique in its clip. */
  id: number;
  beat: number;
  beats: number;
  /** 60 is middle C, and 69 is 440 Hz. */
  key: number;
  /** From 1 to 127. */
  velocity: number;
}

export const CONTROL_TYPES = ['controller', 'bend', 'pressure', 'key-pressure', 'program'] as const;
export type ControlType = (typeof CONTROL_TYPES)[number];

/** One of the things besides keys that a player moves. */
export interface ControlLane {
  type: ControlType;
  /** The controller, such as 64 for the sustain pedal, or the key that is pressed. Otherwise 0. */
  number: number;
}

/** It holds until the next of its lane. */
export interface NoteControl extends ControlLane {
  beat: number;
  /** From 0 to 127, and for a bend from -8192 to 8191. */
  value: number;
}

/** A window on some notes, as an audio clip is on a file. */
export interface NoteClip {
  /** Unique among all clips and takes, of audio too. */
  id: string;
  name: string;
  beat: number;
  beats: number;
  /** Where among its notes the clip begins. At 0, a note's `beat` counts from the clip's start. */
  offset: number;
  /** On reaching `end` among its notes, the clip goes on from `start`. */
  loop: BeatRange | null;
  mute: boolean;
  /** In order of beat, and then of key. */
  notes: Note[];
  /** In order of beat. */
  controls: NoteControl[];
}

/** What a track is played from. Null is any. */
export interface NoteInput {
  port: string | null;
  /** From 1 to 16. */
  channel: number | null;
}

export interface NoteOutput {
  port: string;
  /** From 1 to 16. */
  channel: number;
}

/** Whether what is recorded joins the notes that are there, or takes their place and leaves them in a take lane. */
export const NOTE_RECORD_MODES = ['overdub', 'takes'] as const;
export type NoteRecordMode = (typeof NOTE_RECORD_MODES)[number];

export type NewNote = Omit<Note, 'id' | 'velocity'> & Partial<Note>;
export type NewNoteControl = Omit<NoteControl, 'number'> & Partial<NoteControl>;
/** Without `beats` it runs to the end of its last note. */
export type NewNoteClip = Partial<Omit<NoteClip, 'notes' | 'controls'>> & {
  notes?: NewNote[];
  controls?: NewNoteControl[];
};
