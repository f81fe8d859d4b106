// A tempo's list of changes, kept in order.
import type { Tempo, TempoChange } from './types.ts';

function tidied({ beat, bpm, ramp, rampBpm = bpm, beatsPerBar, beatUnit }: TempoChange): TempoChange {
  return {
    beat,
    ...(bpm !== undefined && { bpm }),
    ...(bpm !== undefined && ramp && { ramp, ...(rampBpm !== bpm && { rampBpm }) }),
    ...(beatsPerBar !== undefined && { beatsPerBar }),
    ...(beatUnit !== undefined && { beatUnit }),
  };
}

/**
 * The tempo with these changes in place of its own, in any order. Those on one beat become one, in which the later
 * wins, and those on beat 0 become the first tempo and metre.
 */
export function withChanges(tempo: Tempo, given: readonly TempoChange[]): Tempo {
  const merged: TempoChange[] = [tidied({ ...tempo, beat: 0 })];
  for (const change of given.map(tidied).sort((first, second) => first.beat - second.beat)) {
    const last = merged[merged.length - 1];
    if (change.beat > last.beat) merged.push(change);
    else
      merged[merged.length - 1] = tidied({
        ...last,
        ...(change.bpm && { ramp: false, rampBpm: undefined }),
        ...change,
      });
  }
  const { bpm = tempo.bpm, beatsPerBar = tempo.beatsPerBar, beatUnit = tempo.beatUnit } = merged[0];
  const changes = merged.slice(1).filter((change) => Object.keys(change).length > 1);
  return { bpm, beatsPerBar, beatUnit, ...(changes.length > 0 && { changes }) };
}
