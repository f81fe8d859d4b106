// The metre's own beats and bars, in frames.
import { tempoMapOf, type Timing } from '../tempo/tempo-map.ts';

/** At the tempo and metre of a frame. Not a whole number: round each position, never the step. */
export function framesPerBeat(timing: Timing, frame: number): number {
  const map = tempoMapOf(timing);
  return (
    ((timing.sampleRate * 60) / map.bpmAtBeat(map.beatNear(frame))) *
    map.metreAt(map.beatNear(frame)).countBeats
  );
}

export function beatsPerBarAt(timing: Timing, frame: number): number {
  const map = tempoMapOf(timing);
  return map.metreAt(map.beatNear(frame)).beatsPerBar;
}

/** A count-in keeps the tempo and the metre of the frame that it leads to. */
export function countInFrames(timing: Timing, frame: number, bars: number): number {
  return Math.round(bars * beatsPerBarAt(timing, frame) * framesPerBeat(timing, frame));
}

/** How many bars lie before a frame, with the fraction of the one that it is in. */
export function barsAt(timing: Timing, frame: number): number {
  const map = tempoMapOf(timing);
  const beat = map.beatNear(frame);
  const bar = map.barAt(beat);
  return bar + (beat - map.beatOfBar(bar)) / (map.beatOfBar(bar + 1) - map.beatOfBar(bar));
}

export function frameOfBars(timing: Timing, bars: number): number {
  const map = tempoMapOf(timing);
  const [start, end] = [0, 1].map((later) => map.beatOfBar(Math.floor(bars) + later));
  return Math.round(map.frameAt(start + (bars - Math.floor(bars)) * (end - start)));
}
