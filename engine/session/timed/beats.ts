// How a thing that is placed in beats follows operations on time, which are given in frames.
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import type { FrameRange } from '../types.ts';
import type { Place, Timed } from './kind.ts';

/** The operations of `Timed`, with every range in beats. `closing` and the other helpers serve these as well. */
export type TimedInBeats<Value, Owner = unknown> = Pick<
  Timed<Value, Owner>,
  'close' | 'open' | 'copy' | 'paste'
>;

/** It keeps its beats through a change of rate or of tempo. */
export function inBeats<Value, Owner>(kind: TimedInBeats<Value, Owner>): Timed<Value, Owner> {
  const beatsOf = <Range extends FrameRange>(range: Range, { session }: Place<Owner>): Range => {
    const map = tempoMapOf(session);
    return { ...range, start: map.beatNear(range.start), end: map.beatNear(range.end) };
  };
  return {
    rescale: (value) => value,
    close: (value, gaps, place) =>
      kind.close(
        value,
        gaps.map((gap) => beatsOf(gap, place)),
        place,
      ),
    open: (value, gap, place) => kind.open(value, beatsOf(gap, place), place),
    copy: (value, range, place) => kind.copy(value, beatsOf(range, place), place),
    paste: (value, copied, landing, place) => kind.paste(value, copied, beatsOf(landing, place), place),
  };
}
