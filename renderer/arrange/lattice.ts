// Rows of lines along the timeline: evenly spaced in time, or on the bars and beats of a tempo map.
import type { MetreSpan, TempoMap } from '../../engine/tempo/tempo-map.ts';

/** Frames need not be whole. */
export interface Lattice {
  /** The last line at or before a frame. */
  floor(frame: number): number;
  /** The first line after a frame. */
  after(frame: number): number;
}

/** So many bars, beats of the metre, or quarter notes. */
export interface BeatStep {
  readonly unit: 'bar' | 'count' | 'quarter';
  readonly size: number;
}

/** Less than this before a line is on it. */
const SLACK_FRAMES = 1e-3;

export function evenLattice(stepFrames: number): Lattice {
  const lineAt = (frame: number): number => Math.floor((frame + SLACK_FRAMES) / stepFrames);
  return { floor: (frame) => lineAt(frame) * stepFrames, after: (frame) => (lineAt(frame) + 1) * stepFrames };
}

export function quartersIn({ unit, size }: BeatStep, metre: MetreSpan): number {
  return size * { bar: metre.barBeats, count: metre.countBeats, quarter: 1 }[unit];
}

/** Steps within a bar start again with each metre. */
export function beatLattice(map: TempoMap, step: BeatStep): Lattice {
  function line(frame: number, later: 0 | 1): number {
    const beat = map.beatAt(frame + SLACK_FRAMES);
    if (step.unit === 'bar')
      return map.frameAt(map.beatOfBar((Math.floor(map.barAt(beat) / step.size) + later) * step.size));
    const metre = map.metreAt(beat);
    const quarters = quartersIn(step, metre);
    const steps = Math.floor(Math.max(beat - metre.beat, Math.min(0, beat)) / quarters) + later;
    return map.frameAt(Math.min(metre.endBeat, metre.beat + steps * quarters));
  }
  return { floor: (frame) => line(frame, 0), after: (frame) => line(frame, 1) };
}

export function nearestLine(lattice: Lattice, frame: number): number {
  const [before, after] = [lattice.floor(frame), lattice.after(frame)];
  return Math.round(frame - before < after - frame ? before : after);
}
