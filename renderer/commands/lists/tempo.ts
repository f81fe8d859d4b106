import type { Session, Tempo } from '../../../engine/session/types.ts';
import type { Quantity } from '../../../engine/values/read.ts';
import { notationOf } from '../../controls/notation.ts';
import { askValue } from '../../dialogs/dialogs.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import type { Command, Section } from '../table.ts';

export const TEMPO_FIELDS = {
  bpm: { label: 'Tempo', unit: 'bpm', min: 10, max: 1000 },
  beatsPerBar: { label: 'Beats in a bar', unit: '', min: 1, max: 64, integer: true },
} as const satisfies Partial<Record<keyof Tempo, Quantity & { label: string }>>;

function commandFor(field: keyof typeof TEMPO_FIELDS, keywords: string): Command {
  const { label, ...quantity } = TEMPO_FIELDS[field];
  return {
    id: `tempo.${field}`,
    label: `${label}…`,
    keywords,
    async run({ tempo }: Session): Promise<void> {
      const question = { title: label, label, value: tempo[field], action: 'Set' };
      const value = await askValue({ ...question, notation: notationOf(quantity) });
      if (value !== null) await host.edit({ type: 'setTempo', changes: { [field]: value } });
    },
  };
}

export const tempoCommands: Section[] = [
  {
    menu: 'Transport',
    commands: [commandFor('bpm', 'bpm'), commandFor('beatsPerBar', 'time signature metre meter')],
  },
];
