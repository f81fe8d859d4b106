// A project's tempo map, and beats as seconds through it.
import { TempoMap } from '../../tempo/tempo-map.ts';
import type { Tempo } from '../../tempo/types.ts';
import { checkedBpm, meanBpmOf, onTick, tempoFrom, type MetrePoint, type TempoPoint } from '../tempo.ts';
import { child, childrenOf, numberAt, type XmlElement } from '../xml.ts';

/** Where audio has to follow a ramp, that is cut into pieces of this length, or else into this many. */
const RAMP_PIECES = { beats: 0.25, most: 256 };

const inOrder = (points: XmlElement[]): { point: XmlElement; time: number }[] =>
  points
    .map((point) => ({ point, time: Math.max(0, numberAt(point, 'time') ?? 0) }))
    .sort((first, second) => first.time - second.time);

function tempoPointsOf(automation: XmlElement | undefined, firstBpm: number): TempoPoint[] {
  const stated = inOrder(childrenOf(automation, 'RealPoint'));
  const points: TempoPoint[] = [];
  for (const [index, { point, time }] of stated.entries()) {
    const bpm = checkedBpm(numberAt(point, 'value') ?? firstBpm);
    const from = points.at(-1) ?? { beat: 0, bpm, isRamp: false };
    const minutes = (time - (stated[index - 1]?.time ?? 0)) / 60;
    const beat =
      automation?.attributes.timeUnit === 'seconds'
        ? Math.max(from.beat, onTick(from.beat + minutes * meanBpmOf(from.bpm, from.isRamp ? bpm : from.bpm)))
        : time;
    points.push({ beat, bpm, isRamp: point.attributes.interpolation === 'linear' });
  }
  return points.length > 0 ? points : [{ beat: 0, bpm: checkedBpm(firstBpm), isRamp: false }];
}

export function readTempo(transport: XmlElement | undefined, arrangement: XmlElement | undefined): Tempo {
  const metreOf = (node: XmlElement | undefined, beat: number): MetrePoint => ({
    beat,
    beatsPerBar: numberAt(node, 'numerator') ?? 4,
    beatUnit: numberAt(node, 'denominator') ?? 4,
  });
  const points = tempoPointsOf(
    child(arrangement, 'TempoAutomation'),
    numberAt(child(transport, 'Tempo'), 'value') ?? 120,
  );
  const first = [metreOf(child(transport, 'TimeSignature'), 0)];
  const automation = child(arrangement, 'TimeSignatureAutomation');
  const bySeconds = automation?.attributes.timeUnit === 'seconds' && new SongTime(tempoFrom(points, first));
  const metres = inOrder(childrenOf(automation, 'TimeSignaturePoint')).map(({ point, time }) =>
    metreOf(point, bySeconds ? onTick(bySeconds.beatAt(time)) : time),
  );
  return tempoFrom(points, metres.length > 0 ? metres : first);
}

/** A tempo map whose frames are seconds. */
export class SongTime extends TempoMap {
  readonly #stated: readonly { readonly beat: number; readonly ramp?: boolean }[];

  constructor(tempo: Tempo) {
    super(tempo, 1);
    this.#stated = [{ beat: 0 }, ...(tempo.changes ?? []).filter(({ bpm }) => bpm !== undefined)];
  }

  /** The beats between two others at which the tempo turns a corner, and enough along each ramp to follow it. */
  cornersBetween(fromBeat: number, toBeat: number): number[] {
    return this.#stated.flatMap(({ beat, ramp }, index) => {
      const start = Math.max(fromBeat, ramp ? this.#stated[index - 1].beat : beat);
      const end = Math.min(toBeat, beat);
      if (end < start) return [];
      const count = Math.min(RAMP_PIECES.most, Math.ceil((end - start) / RAMP_PIECES.beats)) || 1;
      return Array.from(
        { length: count },
        (_, piece) => start + ((piece + 1) * (end - start)) / count,
      ).filter((corner) => corner > fromBeat && corner < toBeat);
    });
  }
}

/** The time of one timeline, which counts in beats or in seconds from its own zero. */
export class Clock {
  readonly unit: 'beats' | 'seconds';
  readonly #tempo: SongTime;
  /** Where its zero lies in the project, in its own unit. */
  readonly #origin: number;

  constructor(tempo: SongTime, unit: 'beats' | 'seconds' = 'beats', origin = 0) {
    this.unit = unit;
    this.#tempo = tempo;
    this.#origin = origin;
  }

  /** Whether equal steps of its time take equally long. */
  get isEven(): boolean {
    return this.unit === 'seconds' || this.#tempo.isSteady;
  }

  secondsAt(time: number): number {
    return this.unit === 'seconds' ? this.#origin + time : this.#tempo.frameAt(this.#origin + time);
  }

  /** The beat of the song. */
  beatAt(time: number): number {
    return this.unit === 'beats' ? this.#origin + time : this.#tempo.beatAt(this.#origin + time);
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
