import type { Edit, StripChanges } from '../../../engine/session/edits/types.ts';
import { fadersOf } from '../../../engine/session/queries.ts';
import type { Fader, Session } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import { selectStrip } from '../../state/strips.ts';
import { layout } from '../layout.svelte.ts';
import { viewport } from '../viewport.svelte.ts';
import { idsOf, together } from './targets.ts';

export function stripsEdit(label: string, strips: readonly string[], changes: StripChanges): Edit {
  return together(
    label,
    strips.map((strip) => ({ type: 'setStrip', strip, changes })),
  );
}

export function goToStrip(id: string): void {
  selectStrip(id);
  viewport.revealRow(layout.rowOf(id));
}

/** Makes an edit that adds a strip, and selects that strip. */
export async function addStrip(before: Session, edit: Edit): Promise<boolean> {
  const known = new Set(idsOf(fadersOf(before)));
  const added =
    (await host.edit(edit)) && host.session && fadersOf(host.session).find(({ id }) => !known.has(id));
  if (added) goToStrip(added.id);
  return Boolean(added);
}

/** Adds the lane if the strip lacks it. */
export async function showAutomation(fader: Fader, param: string): Promise<void> {
  layout.setAutomationShown(fader.id, true);
  if (!fader.automation.some((lane) => lane.param === param)) {
    await host.edit({ type: 'setAutomation', strip: fader.id, param, points: [] });
  }
  viewport.revealRow(
    layout.rows.find(
      (row) => row.kind === 'automation' && row.fader.id === fader.id && row.lane.param === param,
    ),
  );
}
