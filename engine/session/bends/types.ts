// What makes a source's time uneven. They apply in this order: the kit's delay, reversal, the speed curve, which gives
// the *tape*, the warp and the stretch, which give the source's *own* time, and last the pace.
import type { SpeedPoint } from '../../dsp/resample/speed-curve.ts';

export type { SpeedPoint };

/** Pins a frame of the tape. Frame 0 is pinned too, and after the last marker the tape runs as it is. */
export interface WarpMarker {
  source: number;
  /** Where it is heard, before the stretch. */
  at: number;
}

/** How fast a source's own time passes from one of its frames on. It steps and ramps as a change of tempo does. */
export interface PacePoint {
  from: number;
  rate: number;
  ramp?: boolean;
  rampRate?: number;
}

/** One of several recordings of the same sound, which are stretched as one so that their phases stay together. */
export interface KitMember {
  /** Absent for the source's own. */
  file?: string;
  /** How many frames after the earliest it begins. */
  delay: number;
}

export interface Bends {
  kit: KitMember[];
  speedCurve: SpeedPoint[];
  warp: WarpMarker[];
  /** Edits work it out from the tempo map, for a clip that has a `bpm`. */
  pace: PacePoint[];
}

/** Shared by the many clips that have none. */
const NONE = Object.freeze([]) as never[];

export const NO_BENDS: Readonly<Bends> = { kit: NONE, speedCurve: NONE, warp: NONE, pace: NONE };
