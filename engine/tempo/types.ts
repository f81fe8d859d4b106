// Musical positions count quarter notes from 0, whatever the metre.

export interface Metre {
  beatsPerBar: number;
  /** 4 when the metre counts quarter notes, 8 when it counts eighths. */
  beatUnit: number;
}

/** What it leaves out goes on as it was. A change of metre begins a bar, and so may cut the one before short. */
export interface TempoChange extends Partial<Metre> {
  beat: number;
  bpm?: number;
  /** The tempo glides to `bpm` from where it was last stated, by the same amount on each beat. Otherwise it steps. */
  ramp?: boolean;
  /** Where the ramp ends, if the tempo then steps to `bpm`. A cut through a ramp leaves one. */
  rampBpm?: number;
}

/** Its own fields hold from beat 0. */
export interface Tempo extends Metre {
  /** Quarter notes a minute. */
  bpm: number;
  /** In order, and at most one on a beat. Absent when there are none. */
  changes?: TempoChange[];
}

export const BPM_RANGE = { min: 10, max: 1000 } as const;
export const BEAT_UNITS = [1, 2, 4, 8, 16, 32] as const;
/** Positions that are multiples of its inverse survive being rounded to frames. */
export const TICKS_PER_QUARTER = 960;
