// What the commands on selected tracks, buses and VCAs share.
import type { StripChanges } from '../../../engine/session/edits/types.ts';
import { MASTER_ID, type Fader, type Session } from '../../../engine/session/types.ts';
import { stripsEdit } from '../../arrange/actions/strips.ts';
import { idsOf } from '../../arrange/actions/targets.ts';
import { host } from '../../host/host.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectedFaders } from '../../state/strips.ts';

export const hasFader = (session: Session): boolean => selectedFaders(session).length > 0;
export const hasTrack = (): boolean => selection.tracks.length > 0;
export const isNotMaster = (session: Session): boolean => hasFader(session) && selection.strip !== MASTER_ID;
export const allSelected =
  (test: (fader: Fader) => boolean) =>
  (session: Session): boolean =>
    hasFader(session) && selectedFaders(session).every(test);

/** Makes one change to all that are selected. `label` names the undo step if there are several. */
export function set(session: Session, label: string, changes: StripChanges): Promise<boolean> {
  return host.edit(stripsEdit(label, idsOf(selectedFaders(session)), changes));
}
