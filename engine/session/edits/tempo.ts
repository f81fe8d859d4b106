// Edits of the tempo map. All that keeps to beats goes along.
import { WavedeskError } from '../../errors.ts';
import { withChanges } from '../../tempo/changes.ts';
import type { TempoChange } from '../../tempo/types.ts';
import { merged } from '../defaults.ts';
import * as part from '../schema.ts';
import { atTempo } from '../timed/list.ts';
import type { Session, Tempo } from '../types.ts';
import { fields } from '../validation.ts';
import { defineEdit } from './define.ts';

function changeOn({ changes = [] }: Tempo, beat: number): TempoChange {
  const found = changes.find((change) => change.beat === beat);
  if (!found) throw new WavedeskError(`There is no change of tempo or metre on beat ${beat}.`);
  return found;
}

function changesBut(tempo: Tempo, beat: number | undefined): TempoChange[] {
  const gone = beat === undefined ? null : changeOn(tempo, beat);
  return (tempo.changes ?? []).filter((change) => change !== gone);
}

const nounOf = (change: Pick<TempoChange, 'bpm'> | undefined): string =>
  change?.bpm === undefined ? 'metre' : 'tempo';

function retime(draft: Session, base: Session, tempo: Tempo, changes: readonly TempoChange[]): void {
  Object.assign(draft, atTempo(base, withChanges(tempo, changes)));
}

export const tempoEdits = {
  /** The first tempo and metre. A list of `changes` among them replaces all the later ones. */
  setTempo: defineEdit({
    fields: fields({ changes: part.tempo }),
    label: ({ changes }) => (changes.changes ? 'Change tempo map' : `Change ${nounOf(changes)}`),
    apply(draft, { changes }, base) {
      const tempo = merged(base.tempo, changes);
      retime(draft, base, tempo, tempo.changes ?? []);
    },
    example: (draw) => ({ changes: { bpm: 60 + draw.upTo(100) } }),
  }),

  /** Adds a change, in place of the one on the beat `replaces`. It merges with any other that is on its own beat. */
  setTempoChange: defineEdit({
    fields: fields({ change: part.tempoChange }, { replaces: part.beat }),
    label({ change, replaces }) {
      if (replaces === undefined) return `Add ${nounOf(change)} change`;
      return replaces === change.beat ? `Change ${nounOf(change)}` : `Move ${nounOf(change)} change`;
    },
    apply: (draft, { change, replaces }, base) =>
      retime(draft, base, base.tempo, [...changesBut(base.tempo, replaces), change]),
    example: (draw) => ({
      change: {
        beat: (1 + draw.upTo(8)) / 16,
        ...(draw.upTo(4) > 0 ? { bpm: 80 + draw.upTo(80), ramp: draw.maybe() } : { beatsPerBar: 3 }),
      },
      replaces: draw.upTo(4) === 0 ? draw.session.tempo.changes?.[0].beat : undefined,
    }),
  }),

  removeTempoChange: defineEdit({
    fields: fields({ beat: part.beat }),
    label: ({ beat }, { tempo }) =>
      `Delete ${nounOf(tempo.changes?.find((change) => change.beat === beat))} change`,
    apply: (draft, { beat }, base) => retime(draft, base, base.tempo, changesBut(base.tempo, beat)),
    example: (draw) => ({ beat: draw.pick(draw.session.tempo.changes ?? []).beat }),
  }),
};
