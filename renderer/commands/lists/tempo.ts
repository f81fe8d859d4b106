import { isStrip, stripsOf } from '../../../engine/session/queries.ts';
import type { Session, Strip, Tempo } from '../../../engine/session/types.ts';
import { tempoMapOf } from '../../../engine/tempo/tempo-map.ts';
import { BEAT_UNITS, BPM_RANGE } from '../../../engine/tempo/types.ts';
import type { Quantity } from '../../../engine/values/read.ts';
import { stripsEdit } from '../../arrange/actions/strips.ts';
import { idsOf } from '../../arrange/actions/targets.ts';
import { beatLattice, nearestLine } from '../../arrange/lattice.ts';
import { editInForce, pointsOf, statedAt } from '../../../engine/session/tempo-points.ts';
import { viewport } from '../../arrange/viewport.svelte.ts';
import { notationOf } from '../../controls/notation.ts';
import { askValue, dialogs } from '../../dialogs/dialogs.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { selectedFaders } from '../../state/strips.ts';
import type { Command, Section } from '../table.ts';

export const TEMPO_FIELDS = {
  bpm: { label: 'Tempo', unit: 'bpm', ...BPM_RANGE },
  beatsPerBar: { label: 'Beats in a bar', unit: '', min: 1, max: 64, integer: true },
} as const satisfies Partial<Record<keyof Tempo, Quantity & { label: string }>>;

export const BEAT_UNIT_OPTIONS = BEAT_UNITS.map((value: number) => ({ value, label: String(value) }));

/** A bar line this near is what was meant. */
const BAR_REACH_PIXELS = 16;

/** Opens the point on the beat that is nearest to a frame, or a new one there. */
export function addTempoChange(session: Session, frame: number): Promise<void> {
  const map = tempoMapOf(session);
  const [bar, count] = (['bar', 'count'] as const).map((unit) =>
    nearestLine(beatLattice(map, { unit, size: 1 }), Math.max(0, frame)),
  );
  const beat = map.beatNear(Math.abs(bar - frame) < BAR_REACH_PIXELS * viewport.framesPerPixel ? bar : count);
  const point = pointsOf(session.tempo).find((other) => other.beat === beat);
  return dialogs.open({ kind: 'tempo', point: point ?? { beat }, isNew: !point });
}

function commandFor(field: keyof typeof TEMPO_FIELDS, keywords: string): Command {
  const { label, ...quantity } = TEMPO_FIELDS[field];
  return {
    id: `tempo.${field}`,
    label: `${label}…`,
    keywords,
    async run(session: Session): Promise<void> {
      const { frame } = playhead;
      const question = { title: label, label, value: statedAt(session, frame)[field], action: 'Set' };
      const value = await askValue({ ...question, notation: notationOf(quantity) });
      if (value !== null) await host.edit(editInForce(session, frame, { [field]: value }));
    },
  };
}

function timebaseCommand(id: string, label: string, stripsIn: (session: Session) => Strip[]): Command {
  const keepBeats = (session: Session): boolean =>
    stripsIn(session).length > 0 && stripsIn(session).every(({ timebase }) => timebase === 'beats');
  return {
    id,
    label,
    keywords: 'timebase tempo musical time',
    enabled: (session: Session) => stripsIn(session).length > 0,
    checked: keepBeats,
    run(session: Session) {
      const timebase = keepBeats(session) ? 'time' : 'beats';
      return host.edit(stripsEdit(`Keep to ${timebase}`, idsOf(stripsIn(session)), { timebase }));
    },
  };
}

export const tempoCommands: Section[] = [
  {
    menu: 'Transport',
    submenu: 'Tempo and metre',
    commands: [
      commandFor('bpm', 'bpm'),
      commandFor('beatsPerBar', 'time signature metre meter'),
      {
        id: 'tempo.addChange',
        label: 'Change the tempo or metre at the playhead…',
        keywords: 'map ramp ritardando accelerando time signature meter',
        keys: ['Alt+T'],
        run: (session) => addTempoChange(session, playhead.frame),
      },
      {
        id: 'tempo.clear',
        label: 'Remove all changes of tempo and metre',
        enabled: ({ tempo }) => tempo.changes !== undefined,
        run: () => host.edit({ type: 'setTempo', changes: { changes: [] } }),
      },
      timebaseCommand('track.keepBeats', 'Selected tracks keep to beats', (session) =>
        selectedFaders(session).filter(isStrip),
      ),
      timebaseCommand('tempo.rulerKeepsBeats', 'Markers and the master keep to beats', ({ master }) => [
        master,
      ]),
      timebaseCommand('tempo.allKeepBeats', 'Everything keeps to beats', stripsOf),
    ],
  },
];
