// Beats as seconds, through a project's changes of tempo.
import { WavedeskError } from '../../errors.ts';
import { childrenOf, numberAt, type XmlElement } from '../xml.ts';

/** The most pieces that a ramp is cut into, where audio has to follow it. */
const RAMP_PIECES = 64;

interface Segment {
  readonly beat: number;
  readonly seconds: number;
  readonly bpm: number;
  /** In bpm for each beat. */
  slope: number;
}

function checked(bpm: number): number {
  if (bpm > 0 && bpm < Infinity) return bpm;
  throw new WavedeskError(`The project's tempo must be above 0, not ${bpm}.`);
}

export class TempoMap {
  readonly #segments: Segment[];

  constructor(bpm: number, automation: XmlElement | undefined) {
    const isInSeconds = automation?.attributes.timeUnit === 'seconds';
    const points = childrenOf(automation, 'RealPoint')
      .map((point) => ({
        time: Math.max(0, numberAt(point, 'time') ?? 0),
        bpm: checked(numberAt(point, 'value') ?? bpm),
        isRamp: point.attributes.interpolation === 'linear',
      }))
      .sort((first, second) => first.time - second.time);
    this.#segments = [{ beat: 0, seconds: 0, bpm: points[0]?.bpm ?? checked(bpm), slope: 0 }];
    for (const [index, point] of points.entries()) {
      const from = this.#segments[index];
      const change = points[index - 1]?.isRamp ? point.bpm - from.bpm : 0;
      const meanBpm = change === 0 ? from.bpm : change / Math.log(point.bpm / from.bpm);
      const beats = isInSeconds ? ((point.time - from.seconds) * meanBpm) / 60 : point.time - from.beat;
      if (beats > 0) from.slope = change / beats;
      this.#segments.push({
        beat: from.beat + beats,
        seconds: from.seconds + (60 * beats) / meanBpm,
        bpm: point.bpm,
        slope: 0,
      });
    }
  }

  get firstBpm(): number {
    return this.#segmentAt('beat', 0).bpm;
  }

  get isSteady(): boolean {
    return this.#segments.every(({ bpm }) => bpm === this.#segments[0].bpm);
  }

  secondsAt(beat: number): number {
    const { seconds, bpm, slope, beat: start } = this.#segmentAt('beat', beat);
    const beats = beat - start;
    return seconds + (slope === 0 ? (60 * beats) / bpm : (60 / slope) * Math.log1p((slope * beats) / bpm));
  }

  beatAt(seconds: number): number {
    const { beat, bpm, slope, seconds: start } = this.#segmentAt('seconds', seconds);
    const minutes = (seconds - start) / 60;
    return beat + (slope === 0 ? minutes * bpm : (bpm / slope) * Math.expm1(slope * minutes));
  }

  /** The beats between two others at which the tempo turns a corner, and enough along each ramp to follow it. */
  cornersBetween(fromBeat: number, toBeat: number): number[] {
    const first = this.#indexAt('beat', fromBeat);
    return this.#segments
      .slice(first, this.#indexAt('beat', toBeat) + 1)
      .flatMap(({ beat, slope }, index) => {
        const beats = slope === 0 ? 0 : this.#segments[first + index + 1].beat - beat;
        const count = Math.min(RAMP_PIECES, Math.ceil(beats)) || 1;
        return Array.from({ length: count }, (_, piece) => beat + (piece * beats) / count);
      })
      .filter((beat) => beat > fromBeat && beat < toBeat);
  }

  #segmentAt(axis: 'beat' | 'seconds', position: number): Segment {
    return this.#segments[this.#indexAt(axis, position)];
  }

  #indexAt(axis: 'beat' | 'seconds', position: number): number {
    let low = 0;
    for (let high = this.#segments.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (this.#segments[middle][axis] <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

/** The time of one timeline, which counts in beats or in seconds from its own zero. */
export class Clock {
  readonly unit: 'beats' | 'seconds';
  readonly #tempo: TempoMap;
  /** Where its zero lies in the project, in its own unit. */
  readonly #origin: number;

  constructor(tempo: TempoMap, unit: 'beats' | 'seconds' = 'beats', origin = 0) {
    this.unit = unit;
    this.#tempo = tempo;
    this.#origin = origin;
  }

  /** Whether equal steps of its time take equally long. */
  get isEven(): boolean {
    return this.unit === 'seconds' || this.#tempo.isSteady;
  }

  secondsAt(time: number): number {
    return this.unit === 'seconds' ? this.#origin + time : this.#tempo.secondsAt(this.#origin + time);
  }

  timeAt(seconds: number): number {
    return (this.unit === 'seconds' ? seconds : this.#tempo.beatAt(seconds)) - this.#origin;
  }

  cornersBetween(from: number, to: number): number[] {
    if (this.isEven) return [];
    return this.#tempo
      .cornersBetween(this.#origin + from, this.#origin + to)
      .map((beat) => beat - this.#origin);
  }

  /** A clock that shows `time` at the project's `seconds`. A unit that is not stated is inherited. */
  setTo(time: number, seconds: number, statedUnit?: string): Clock {
    const unit = statedUnit === 'beats' || statedUnit === 'seconds' ? statedUnit : this.unit;
    return new Clock(this.#tempo, unit, new Clock(this.#tempo, unit).timeAt(seconds) - time);
  }

  /** The same zero, in the unit that a timeline states. */
  within(timeline: XmlElement): Clock {
    const { timeUnit = this.unit } = timeline.attributes;
    return timeUnit === this.unit ? this : this.setTo(0, this.secondsAt(0), timeUnit);
  }
}
