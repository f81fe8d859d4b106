import { TICKS_PER_QUARTER, type Metre, type Tempo } from './types.ts';

/** From here to the next, the tempo is steady or one ramp. */
interface Segment {
  readonly beat: number;
  readonly frame: number;
  readonly bpm: number;
  /** In bpm for each beat. */
  readonly slope: number;
}

/** A run of bars in one metre. */
export interface MetreSpan extends Readonly<Metre> {
  readonly beat: number;
  /** Where the next begins, or Infinity. */
  readonly endBeat: number;
  /** The number of its first bar, from 0. */
  readonly bar: number;
  /** Quarter notes in a bar, and in one of the beats that the metre counts. */
  readonly barBeats: number;
  readonly countBeats: number;
}

/** Less than this before a bar line is on it. */
const SLACK_BEATS = 1e-9;

/** The last item that begins at or before a place, or else the first. */
function indexAt<Key extends string>(items: readonly Record<Key, number>[], key: Key, place: number): number {
  let low = 0;
  let high = items.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (items[middle][key] <= place) low = middle;
    else high = middle - 1;
  }
  return low;
}

function metresOf({ changes = [], ...first }: Tempo): MetreSpan[] {
  const stated = changes.filter(({ beatsPerBar, beatUnit }) => (beatsPerBar ?? beatUnit) !== undefined);
  const spans: MetreSpan[] = [];
  for (const [index, change] of [{ ...first, beat: 0 }, ...stated].entries()) {
    const last = spans.at(-1);
    const { beat, beatsPerBar = (last ?? first).beatsPerBar, beatUnit = (last ?? first).beatUnit } = change;
    spans.push({
      beat,
      endBeat: stated[index]?.beat ?? Infinity,
      bar: last ? last.bar + Math.ceil((beat - last.beat) / last.barBeats - SLACK_BEATS) : 0,
      beatsPerBar,
      beatUnit,
      barBeats: (4 * beatsPerBar) / beatUnit,
      countBeats: 4 / beatUnit,
    });
  }
  return spans.filter(({ beat, endBeat }) => endBeat > beat);
}

/**
 * Turns frames into beats and back. Neither is a whole number, so round each position and never a step. Before frame 0
 * the first tempo and metre hold. No method allocates.
 */
export class TempoMap {
  readonly sampleRate: number;
  /** Whether it has one tempo throughout. The metre may still change. */
  readonly isSteady: boolean;
  readonly slowestBpm: number;
  readonly metres: readonly MetreSpan[];
  readonly #framesPerMinute: number;
  readonly #segments: Segment[];

  constructor(tempo: Tempo, sampleRate: number) {
    this.sampleRate = sampleRate;
    this.#framesPerMinute = 60 * sampleRate;
    // The first serves all time before 0, into which no ramp may run back.
    const start = { beat: 0, frame: 0, bpm: tempo.bpm, slope: 0 };
    const segments = (this.#segments = [start, start]);
    for (const { beat, bpm, ramp, rampBpm } of tempo.changes ?? []) {
      if (bpm === undefined) continue;
      let from = segments[segments.length - 1];
      if (ramp && beat > from.beat)
        from = segments[segments.length - 1] = {
          ...from,
          slope: ((rampBpm ?? bpm) - from.bpm) / (beat - from.beat),
        };
      segments.push({ beat, frame: this.#frameIn(from, beat), bpm, slope: 0 });
    }
    this.isSteady = segments.every(({ bpm, slope }) => bpm === tempo.bpm && slope === 0);
    this.slowestBpm = this.slowestBpmFrom(-1);
    this.metres = metresOf(tempo);
  }

  frameAt(beat: number): number {
    return this.#frameIn(this.#segments[indexAt(this.#segments, 'beat', beat)], beat);
  }

  beatAt(frame: number): number {
    const { beat, frame: start, bpm, slope } = this.#segments[indexAt(this.#segments, 'frame', frame)];
    if (slope === 0) return beat + ((frame - start) * bpm) / this.#framesPerMinute;
    return beat + (bpm / slope) * Math.expm1((slope * (frame - start)) / this.#framesPerMinute);
  }

  /** For a whole frame that may have been rounded from a beat: the tick that rounds to it, or else `beatAt`. */
  beatNear(frame: number): number {
    const beat = this.beatAt(frame);
    const tick = Math.round(beat * TICKS_PER_QUARTER) / TICKS_PER_QUARTER;
    return Math.round(this.frameAt(tick)) === frame ? tick : beat;
  }

  bpmAt(frame: number): number {
    const { frame: start, bpm, slope } = this.#segments[indexAt(this.#segments, 'frame', frame)];
    return slope === 0 ? bpm : bpm * Math.exp((slope * (frame - start)) / this.#framesPerMinute);
  }

  bpmAtBeat(beat: number): number {
    const { beat: start, bpm, slope } = this.#segments[indexAt(this.#segments, 'beat', beat)];
    return slope === 0 ? bpm : bpm + slope * (beat - start);
  }

  /** The frame up to which the tempo stays what it is at `frame`: that very frame within a ramp, or Infinity. */
  steadyUntil(frame: number): number {
    const index = indexAt(this.#segments, 'frame', frame);
    if (this.#segments[index].slope !== 0) return frame;
    return index + 1 < this.#segments.length ? this.#segments[index + 1].frame : Infinity;
  }

  slowestBpmFrom(frame: number): number {
    let slowest = this.bpmAt(frame);
    for (let index = indexAt(this.#segments, 'frame', frame) + 1; index < this.#segments.length; index++) {
      const { beat, bpm, slope } = this.#segments[index - 1];
      const next = this.#segments[index];
      slowest = Math.min(slowest, next.bpm, bpm + slope * (next.beat - beat));
    }
    return slowest;
  }

  metreAt(beat: number): MetreSpan {
    return this.metres[indexAt(this.metres, 'beat', beat + SLACK_BEATS)];
  }

  /** The bar that a beat lies in, from 0. */
  barAt(beat: number): number {
    const metre = this.metreAt(beat);
    return metre.bar + Math.floor((beat + SLACK_BEATS - metre.beat) / metre.barBeats);
  }

  /** Where a bar begins. */
  beatOfBar(bar: number): number {
    const metre = this.metres[indexAt(this.metres, 'bar', bar)];
    return metre.beat + (bar - metre.bar) * metre.barBeats;
  }

  #frameIn({ beat: start, frame, bpm, slope }: Segment, beat: number): number {
    if (slope === 0) return frame + (beat - start) * (this.#framesPerMinute / bpm);
    return frame + (this.#framesPerMinute / slope) * Math.log1p((slope * (beat - start)) / bpm);
  }
}

export function steadyTempo(bpm: number, sampleRate: number): TempoMap {
  return new TempoMap({ bpm, beatsPerBar: 4, beatUnit: 4 }, sampleRate);
}

/** A session and a plan are both one. */
export interface Timing {
  readonly sampleRate: number;
  readonly tempo: Tempo;
}

const known = new WeakMap<Tempo, { readonly of: Tempo; readonly map: TempoMap }>();

/** It is made once for each tempo, so ask as often as you like. */
export function tempoMapOf({ sampleRate, tempo }: Timing): TempoMap {
  const found = known.get(tempo);
  // A program may have changed its own session in place.
  if (
    found?.map.sampleRate === sampleRate &&
    found.of.bpm === tempo.bpm &&
    found.of.beatsPerBar === tempo.beatsPerBar &&
    found.of.beatUnit === tempo.beatUnit &&
    found.of.changes === tempo.changes
  )
    return found.map;
  const map = new TempoMap(tempo, sampleRate);
  known.set(tempo, { of: { ...tempo }, map });
  return map;
}
