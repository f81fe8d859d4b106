// How a thing that is placed in beats follows operations on time, which are given in frames.
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import type { FrameRange } from '../types.ts';
import type { Place, Room, Timed } from './kind.ts';

/** The operations of `Timed`, with every range in beats. `closing` and the other helpers serve these as well. */
export type TimedInBeats<Value, Owner = unknown> = Pick<
  Timed<Value, Owner>,
  'close' | 'open' | 'copy' | 'paste'
>;

function beatsOf({ start, end }: FrameRange, { session }: Place<unknown>): FrameRange {
  const map = tempoMapOf(session);
  return { start: map.beatNear(start), end: map.beatNear(end) };
}

function beatsOfRoom({ start, beats }: Room, { session }: Place<unknown>): Room {
  const beat = tempoMapOf(session).beatNear(start);
  return { start: beat, end: beat + beats, beats };
}

/** It keeps its beats through a change of rate or of tempo. */
export function inBeats<Value, Owner>(kind: TimedInBeats<Value, Owner>): Timed<Value, Owner> {
  return {
    rescale: (value) => value,
    close: (value, gaps, place) =>
      kind.close(
        value,
        gaps.map((gap) => beatsOf(gap, place)),
        place,
      ),
    open: (value, gap, place) => kind.open(value, beatsOfRoom(gap, place), place),
    copy: (value, range, place) => kind.copy(value, beatsOf(range, place), place),
    paste: (value, copied, landing, place) =>
      kind.paste(value, copied, { ...landing, ...beatsOfRoom(landing, place) }, place),
    recount(value, room, place) {
      const [{ end: had }, { end: wanted }] = [beatsOf(room, place), beatsOfRoom(room, place)];
      if (wanted > had) return kind.open(value, { start: had, end: wanted, beats: wanted - had }, place);
      return wanted < had ? kind.close(value, [{ start: wanted, end: had }], place) : value;
    },
  };
}
