import type { Session } from './types.ts';

type Timing = Pick<Session, 'sampleRate' | 'tempo'>;

/** Not a whole number: round each position, never the step, or the grid drifts. */
export function framesPerBeat({ sampleRate, tempo }: Timing): number {
  return ((sampleRate * 60) / tempo.bpm) * (4 / tempo.beatUnit);
}

export function framesPerBar(timing: Timing): number {
  return framesPerBeat(timing) * timing.tempo.beatsPerBar;
}
