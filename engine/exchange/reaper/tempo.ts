// REAPER's tempo envelope. Each point is `PT SECONDS BPM SHAPE METRE`.
import type { Tempo } from '../../tempo/types.ts';
import { checkedBpm, meanBpmOf, onTick, tempoFrom, type MetrePoint, type TempoPoint } from '../tempo.ts';
import { find, findAll, numberIn, numbersOf, type Chunk } from './chunks.ts';

const LINEAR = 0;
/** A metre is its unit times this, plus its count. */
const METRE_BASE = 65_536;
const RAMP_ERROR_SECONDS = 0.001;
const MOST_PIECES = 32;

/**
 * REAPER's ramps are straight in time, and ours in beats. Each becomes a few of ours, which are a little higher so that
 * they hold the same beats in the same time, and between their ends stray by less than a millisecond.
 */
function rampPoints(beat: number, seconds: number, from: number, to: number): TempoPoint[] {
  const strayingSeconds = 0.01 * seconds * Math.log(to / from) ** 2;
  const count = Math.min(MOST_PIECES, Math.ceil(Math.cbrt((4 * strayingSeconds) / RAMP_ERROR_SECONDS)));
  const bpmAt = (piece: number): number => from + ((to - from) * piece) / count;
  const beatAt = (piece: number): number =>
    onTick(beat + (((seconds * piece) / count) * (from + bpmAt(piece))) / 120);
  return Array.from({ length: count }, (_, piece) => {
    const [start, end] = [bpmAt(piece), bpmAt(piece + 1)];
    const lift = (start + end) / 2 / meanBpmOf(start, end);
    return [
      { beat: beatAt(piece), bpm: start * lift, isRamp: true },
      { beat: beatAt(piece + 1), bpm: end * lift, isRamp: false },
    ];
  }).flat();
}

export function readTempo(lines: readonly Chunk[]): Tempo {
  const setting = numbersOf(lines);
  const stated = findAll(find(lines, 'TEMPOENVEX')?.children ?? [], 'PT')
    .map((line) => ({
      seconds: Math.max(0, numberIn(line, 0)),
      bpm: checkedBpm(numberIn(line, 1)),
      isRamp: line.words.length > 2 && numberIn(line, 2) === LINEAR,
      metre: numberIn(line, 3),
    }))
    .sort((first, second) => first.seconds - second.seconds);
  const all = [{ seconds: 0, bpm: setting('TEMPO', 0, 120), isRamp: false, metre: 0 }, ...stated];
  const points: TempoPoint[] = [];
  const metres: MetrePoint[] = [
    { beat: 0, beatsPerBar: setting('TEMPO', 1, 4), beatUnit: setting('TEMPO', 2, 4) },
  ];
  let beat = 0;
  for (const [index, { bpm, isRamp, metre, ...point }] of all.entries()) {
    const next = all[index + 1] ?? point;
    const [seconds, endBpm] = [next.seconds - point.seconds, (isRamp && next.bpm) || bpm];
    if (metre > METRE_BASE)
      metres.push({ beat, beatsPerBar: metre % METRE_BASE, beatUnit: Math.floor(metre / METRE_BASE) });
    points.push(
      ...(endBpm !== bpm && seconds > 0
        ? rampPoints(beat, seconds, bpm, endBpm)
        : [{ beat, bpm, isRamp: false }]),
    );
    beat = onTick(beat + (seconds * (bpm + endBpm)) / 120);
  }
  return tempoFrom(points, metres);
}
