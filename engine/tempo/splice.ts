// Cutting a tempo map up and joining the pieces. Any part of a ramp is a ramp, so each beat lasts as long as it did.
import { withChanges } from './changes.ts';
import { TempoMap } from './tempo-map.ts';
import type { Metre, Tempo, TempoChange } from './types.ts';

/** A stretch of a tempo map, in beats. It may start before 0, and the last may have no end. */
export interface TempoPiece {
  readonly tempo: Tempo;
  readonly start: number;
  readonly end: number;
}

/** Only beats are asked of these maps, so any rate will do. */
const ANY_RATE = 1;
const ROUNDING_BEATS = 1e-8;

const metreOf = ({ beatsPerBar, beatUnit }: Metre): Metre => ({ beatsPerBar, beatUnit });
const areAlike = (first: Metre, second: Metre): boolean =>
  first.beatsPerBar === second.beatsPerBar && first.beatUnit === second.beatUnit;

/** An end that rounding has put beside a change is on it. */
function onChanges({ tempo, start, end }: TempoPiece): TempoPiece {
  const near = (place: number): number =>
    tempo.changes?.find(({ beat }) => Math.abs(beat - place) < ROUNDING_BEATS)?.beat ?? place;
  return { tempo, start: near(start), end: near(end) };
}

/** The first tempo that is stated at or after a beat, if a ramp leads to it. */
function rampInto({ changes = [] }: Tempo, from: number): TempoChange | undefined {
  const next = changes.find(({ beat, bpm }) => beat >= from && bpm !== undefined);
  return next?.ramp && from > 0 ? next : undefined;
}

/**
 * One piece after another. A seam gets a change only where the tempo or the metre differs, and the metre then changes
 * on the piece's first bar line.
 */
export function strung(pieces: readonly TempoPiece[]): Tempo {
  const maps = new Map<Tempo, TempoMap>();
  const changes: TempoChange[] = [];
  let first: Tempo | undefined;
  let before: { readonly bpm: number; readonly isRamping: boolean; readonly metre: Metre } | undefined;
  let position = 0;
  for (const { tempo, start, end } of pieces.map(onChanges).filter((piece) => piece.end > piece.start)) {
    const map = maps.get(tempo) ?? new TempoMap(tempo, ANY_RATE);
    const within = (tempo.changes ?? []).filter(({ beat }) => beat > start && beat < end);
    const [bpm, shift] = [map.bpmAtBeat(start), position - start];
    maps.set(tempo, map);
    let metre = metreOf(map.metreAt(start));
    first ??= { bpm, ...metre };

    const startsInRamp = (tempo.changes ?? []).find((change) => change.beat > start && change.bpm)?.ramp;
    if (before && (before.isRamping || startsInRamp || before.bpm !== bpm))
      changes.push({ beat: position, bpm, ramp: before.isRamping, rampBpm: before.bpm });
    // A ramp that sets out from beat 0 has no change there to set out from.
    if (start < 0 && end > 0 && startsInRamp) changes.push({ beat: shift, bpm });

    const bar = map.barAt(start);
    const barLine = map.beatOfBar(bar) < start ? map.beatOfBar(bar + 1) : start;
    if (before && barLine >= end) metre = before.metre;
    else if (before && !areAlike(before.metre, metre)) changes.push({ beat: barLine + shift, ...metre });
    for (const change of within) {
      const isMetre = (change.beatsPerBar ?? change.beatUnit) !== undefined;
      if (isMetre) metre = metreOf(map.metreAt(change.beat));
      changes.push({ ...change, ...(isMetre && metre), beat: change.beat + shift });
    }

    position += end - start;
    const ramp = rampInto(tempo, end);
    const lastStated = within.findLast((change) => change.bpm !== undefined)?.bpm ?? bpm;
    const reached = ramp?.beat === end ? (ramp.rampBpm ?? ramp.bpm) : ramp && map.bpmAtBeat(end);
    before = { bpm: reached ?? lastStated, isRamping: (reached ?? lastStated) !== lastStated, metre };
  }
  if (before?.isRamping) changes.push({ beat: position, bpm: before.bpm, ramp: true });
  return withChanges(first ?? pieces[0].tempo, changes);
}
