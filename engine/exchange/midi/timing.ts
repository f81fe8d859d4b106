// A MIDI file's ticks as beats, and its tempo map as ours.
import { WavedeskError } from '../../errors.ts';
import { LIMITS } from '../../session/schema.ts';
import { BEAT_UNITS, BPM_RANGE, type Metre, type Tempo } from '../../tempo/types.ts';
import type { Report } from '../report.ts';
import { tempoFrom } from '../tempo.ts';
import { META_TYPES, MICROSECONDS_PER_MINUTE, isMeta, type MidiEvent, type MidiFile } from './file.ts';

/** What the standard assumes until a file says otherwise. */
const UNSTATED: Tempo = { bpm: 120, beatsPerBar: 4, beatUnit: 4 };

export interface FileTiming {
  readonly tempo: Tempo;
  beatAt(tick: number): number;
}

/** A file holds whole microseconds a beat, so 96.99995 was 97 to whoever wrote it. */
function bpmOf(bytes: Buffer, report: Report): number {
  const microseconds = bytes.readUIntBE(0, 3);
  const exact = MICROSECONDS_PER_MINUTE / microseconds;
  const round = Math.round(exact * 10) / 10;
  const bpm = Math.round(MICROSECONDS_PER_MINUTE / round) === microseconds ? round : exact;
  return report.within(bpm, BPM_RANGE, 'A tempo', `${round} bpm`);
}

function metreOf([beatsPerBar, power]: Buffer, report: Report): Metre | null {
  const beatUnit = BEAT_UNITS.at(power);
  if (beatUnit && beatsPerBar >= 1 && beatsPerBar <= 64) return { beatsPerBar, beatUnit };
  report.add('A metre that a session cannot have was left out', `${beatsPerBar}/${2 ** power}`);
  return null;
}

/** Where ticks count seconds, the tempo decides which beat each falls on. */
function beatsOfSeconds(
  ticksPerSecond: number,
  tempos: readonly { tick: number; bpm: number }[],
): FileTiming['beatAt'] {
  const spans = [{ tick: 0, beat: 0, bpm: UNSTATED.bpm }];
  const beatIn = ({ tick: start, beat, bpm }: (typeof spans)[number], tick: number): number =>
    beat + ((tick - start) * bpm) / (60 * ticksPerSecond);
  for (const { tick, bpm } of tempos) spans.push({ tick, bpm, beat: beatIn(spans[spans.length - 1], tick) });
  return (tick) => beatIn(spans.findLast((span) => span.tick <= tick) ?? spans[0], tick);
}

/** Changes count in whichever track they are. Those that change nothing are left out. */
export function timingOf({ tracks, division }: MidiFile, report: Report): FileTiming {
  const stated = (type: number, leastBytes: number): Required<MidiEvent>[] =>
    tracks
      .flatMap((events) => events.filter((event) => isMeta(event, type)))
      .flatMap(({ bytes, ...event }) => (bytes && bytes.length >= leastBytes ? { ...event, bytes } : []))
      .sort((first, second) => first.tick - second.tick);
  const tempos = stated(META_TYPES.tempo, 3)
    .map(({ tick, bytes }) => ({ tick, bpm: bpmOf(bytes, report) }))
    .filter(({ bpm }, index, all) => bpm !== (all[index - 1] ?? UNSTATED).bpm);
  const metres = stated(META_TYPES.metre, 2).flatMap(({ tick, bytes }) => {
    const metre = metreOf(bytes, report);
    return metre ? { tick, ...metre } : [];
  });
  if (tempos.length + metres.length > LIMITS.tempoChanges)
    throw new WavedeskError(`it is over the limit of ${LIMITS.tempoChanges} changes of tempo and metre`);
  const beatAt =
    'ticksPerQuarter' in division
      ? (tick: number): number => tick / division.ticksPerQuarter
      : beatsOfSeconds(division.ticksPerSecond, tempos);

  const inBeats = <Point extends { tick: number }>({
    tick,
    ...point
  }: Point): Omit<Point, 'tick'> & { beat: number } => ({ ...point, beat: beatAt(tick) });
  const { bpm, beatsPerBar, beatUnit } = UNSTATED;
  const points = [{ tick: 0, bpm }, ...tempos].map((point) => ({ ...inBeats(point), isRamp: false }));
  return { tempo: tempoFrom(points, [{ tick: 0, beatsPerBar, beatUnit }, ...metres].map(inBeats)), beatAt };
}
